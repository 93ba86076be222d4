package settings

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

// OwnMass is the value of --mass that keeps the mass of the initial data.
const OwnMass = "own"

// setInitial sets the problem's initial data, its domain and its mass. A data file can decide the last two.
func (r *Reader) setInitial(p *fp.Problem) (err error) {
	expression, err := r.readInitial(p)
	if err != nil {
		return err
	}
	if p.Domain, err = r.interval("domain"); err != nil {
		return err
	}
	if expression != nil {
		p.Initial = expression.density()
	}
	if r.Get("mass") == OwnMass {
		mass, err := expression.massOn(p.Domain, p.Radial)
		if err != nil {
			return err
		}
		r.Set("mass", mass)
	}
	p.Mass = r.Number("mass")
	return nil
}

// readInitial returns the expression in --initial, or else puts the data of the file that it names in p.
func (r *Reader) readInitial(p *fp.Problem) (*expression, error) {
	text := cmp.Or(r.Text("initial"), "uniform")
	e, err := parseExpression(text, p.Radial, r.constants...)
	_, missing := os.Stat(text)
	switch {
	case err == nil && missing == nil && r.Has("initial"):
		r.Warnf("--initial %s is read as an expression; for the file of that name write ./%s", text, text)
	case err == nil:
	case missing == nil:
		err = r.densityFromFile(p, text)
	case looksLikePath(text):
		err = &check.Error{Name: "initial", Value: option.Quote(text), Want: "must be a file that can be read (" + errors.Unwrap(missing).Error() + ")"}
	case isWord(text):
		err = &check.Error{Name: "initial", Value: option.Quote(text), Want: "must be " + initialForms}
	}
	return e, err
}

// IsInitialExpression reports whether text is a shape or a formula. Such a text is never taken for a file's name.
func IsInitialExpression(text string) bool {
	_, err := parseExpression(text, 0)
	return err == nil
}

const initialForms = "uniform, uniform(a,b), normal(mean,sd), delta(x), a formula in x, a sum of these, or a file or result folder that exists"

func looksLikePath(text string) bool {
	extensions := []string{".csv", ".tsv", ".txt", ".dat", ".npy", ".mat", ".xlsx"}
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(text))) || filepath.IsAbs(text) ||
		strings.HasPrefix(text, "./") || strings.HasPrefix(text, "../")
}
