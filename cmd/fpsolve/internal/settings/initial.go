package settings

import (
	"cmp"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

// setInitial sets the problem's initial data, its domain and its mass. A data file can decide the last two.
func (r *Reader) setInitial(p *fp.Problem) error {
	var err error
	if text := r.Text("initial"); text != "" {
		if p.Initial, err = r.initialDensity(text); err != nil {
			return err
		}
	}
	p.Domain, err = r.interval("domain")
	p.Mass = r.Number("mass")
	return err
}

func (r *Reader) initialDensity(text string) (grid.Density, error) {
	density, err := parseInitial(text)
	_, missing := os.Stat(text)
	switch {
	case err == nil && missing == nil:
		r.Warnf("--initial %s is read as an expression; for the file of that name write ./%s", text, text)
	case missing == nil:
		return r.densityFromFile(text)
	case err != nil && looksLikePath(text):
		err = &check.Error{Name: "initial", Value: option.Quote(text), Want: "must be a file that can be read (" + errors.Unwrap(missing).Error() + ")"}
	case err != nil && isWord(text):
		err = &check.Error{Name: "initial", Value: option.Quote(text), Want: "must be " + initialForms}
	}
	return density, err
}

const initialForms = "uniform, uniform(a,b), normal(mean,sd), delta(x), a formula in x, or a file or result folder that exists"

// IsInitialExpression reports whether text is a shape or a formula. Such a text is never taken for a file's name.
func IsInitialExpression(text string) bool {
	_, err := parseInitial(text)
	return err == nil
}

func looksLikePath(text string) bool {
	extensions := []string{".csv", ".tsv", ".txt", ".dat", ".npy", ".mat", ".xlsx"}
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(text))) || filepath.IsAbs(text) ||
		strings.HasPrefix(text, "./") || strings.HasPrefix(text, "../")
}

// parseInitial reads a named shape or a formula.
func parseInitial(text string) (grid.Density, error) {
	name, list, hasArguments := strings.Cut(strings.TrimSpace(text), "(")
	name = strings.ToLower(strings.TrimSpace(name))
	if name == "uniform" && !hasArguments {
		return grid.Density{}, nil
	}
	if name != "uniform" && name != "normal" && name != "delta" {
		f, err := formula.OfX("initial", text)
		return grid.Func(func(x float64) float64 { return valueAt(f, x) }), err
	}
	list, closed := strings.CutSuffix(list, ")")
	a := constants(list)
	switch {
	case closed && name == "uniform" && len(a) == 2:
		return grid.Uniform(a[0], a[1]), nil
	case closed && name == "normal" && len(a) == 2:
		return grid.Normal(a[0], a[1]), nil
	case closed && name == "delta" && len(a) == 1:
		return grid.Delta(a[0]), nil
	}
	return grid.Density{}, &check.Error{Name: "initial", Value: option.Quote(text),
		Want: "must be uniform(a,b), normal(mean,sd) or delta(x) alone, with numbers as arguments; write a mixture as a formula in x"}
}

// constants evaluates a list of formulas without x, such as "0, 1/3". It returns nil if one is anything else.
func constants(list string) []float64 {
	var values []float64
	for _, item := range option.SplitList(list) {
		f, err := formula.OfX("initial", item)
		if err != nil || cmp.Compare(valueAt(f, math.Pi), valueAt(f, -math.E)) != 0 {
			return nil
		}
		values = append(values, valueAt(f, 0))
	}
	return values
}

func valueAt(f fp.Function, x float64) float64 {
	point := []float64{x}
	f(point, point)
	return point[0]
}
