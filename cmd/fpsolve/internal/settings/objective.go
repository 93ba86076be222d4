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

// setObjective sets the built-in function or the formula that --objective names. The latter takes its limit where it is 0/0 between
// the walls, since a point mass there would otherwise have no weight.
func (r *Reader) setObjective(p *fp.Problem) error {
	text, err := r.objectiveFormula()
	if err != nil {
		return err
	}
	f, err := formula.OfX("objective", text, r.constants...)
	if err != nil {
		return misspeltObjective(text, err)
	}
	if p.Structure.Objective, err = formula.FeaturesOfXYT("objective", text, r.constants...); err != nil {
		return err
	}
	if builtIn, _ := r.builtInOfX(); builtIn != nil {
		p.Objective = builtIn.Terms()[0]
		if least := builtIn.Minimizer[0]; p.Domain[0] <= least && least <= p.Domain[1] {
			p.Minimizer = &least
		}
		return nil
	}
	box, ofXY := limit.Box{Left: p.Domain[0], Right: p.Domain[1]}, func(dst, x, _ []float64) { f(dst, x) }
	p.Objective = func(dst, x []float64) {
		f(dst, x)
		box.FillFixed(ofXY, dst, x, x)
	}
	return nil
}

// builtInOfX returns nil if --objective is a formula.
func (r *Reader) builtInOfX() (*objective.Objective, error) {
	if name := strings.TrimSpace(r.Text("objective")); objective.Has(name) {
		return objective.New(name, 1, r.Number("shift"))
	}
	return nil, r.checkShift()
}

// objectiveFormula returns --objective as a formula in x, also if it is a built-in name.
func (r *Reader) objectiveFormula() (string, error) {
	builtIn, err := r.builtInOfX()
	if builtIn != nil {
		return builtIn.Formula(), nil
	}
	return r.Text("objective"), err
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
