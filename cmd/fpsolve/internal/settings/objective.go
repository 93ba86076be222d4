package settings

import (
	"fmt"
	"strings"
	"unicode"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
	"fpsolve/internal/limit"
	"fpsolve/internal/objective"
)

// objectiveOfX returns the built-in function or the formula that text names. The latter takes its limit where it is 0/0 between the
// walls, since a point mass there would otherwise have no weight.
func (r *Reader) objectiveOfX(text string, walls [2]float64) (fp.Function, error) {
	if name := strings.TrimSpace(text); objective.Has(name) {
		builtIn, err := objective.New(name, 1, 0)
		if err != nil {
			return nil, err
		}
		return builtIn.Terms()[0], nil
	}
	f, err := formula.OfX("objective", text, r.constants...)
	if err != nil {
		return nil, misspeltObjective(text, err)
	}
	box, ofXY := limit.Box{Left: walls[0], Right: walls[1]}, func(dst, x, _ []float64) { f(dst, x) }
	return func(dst, x []float64) {
		f(dst, x)
		box.FillFixed(ofXY, dst, x, x)
	}, nil
}

// misspeltObjective replaces the complaint about a formula that was meant as a name.
func misspeltObjective(text string, err error) error {
	if err == nil || !isWord(text) {
		return err
	}
	want := fmt.Sprintf("must be a formula or one of %s; the nearest is %s",
		strings.Join(objective.Names(), ", "), option.Nearest(text, objective.Names()))
	return &check.Error{Name: "objective", Value: option.Quote(text), Want: want}
}

// isWord reports whether a text that is no valid formula looks like a name.
func isWord(text string) bool {
	return len(text) >= 3 && unicode.IsLetter(rune(text[0])) && unicode.IsLetter(rune(text[1])) && !strings.ContainsAny(text, "+*^() ")
}

func (r *Reader) checkShift() error {
	if objective.Has(strings.TrimSpace(r.Text("objective"))) {
		r.Fill("shift", 0.0)
		return nil
	}
	return check.That(r.Number("shift") == 0, "shift", r.Number("shift"), "moves only a built-in objective; write a shift into yours")
}
