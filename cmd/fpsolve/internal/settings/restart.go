package settings

import (
	"fmt"
	"path/filepath"
	"strings"

	"fpsolve/cmd/fpsolve/internal/inputs"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
)

// densityFromFile reads initial data. They bring their own mass, and a result brings its walls too.
func (r *Reader) densityFromFile(p *fp.Problem, path string) error {
	initial, err := r.Inputs.Density(path)
	if err != nil {
		return err
	}
	r.Warnings = append(r.Warnings, initial.Warnings...)
	r.Reading = initial.Reading
	if !r.Given("mass") || r.Get("mass") == OwnMass {
		r.Set("mass", initial.Mass)
	}
	if isResult := len(initial.Files) > 1; isResult {
		r.Fill("domain", initial.Span[:])
		r.warnOfDefaults(filepath.Dir(initial.Files[0]))
	}
	p.Initial, p.InitialError = initial.Density, initial.Error
	return nil
}

// warnOfDefaults tells a user who goes on from a result that its equation does not come along.
func (r *Reader) warnOfDefaults(dir string) {
	file, err := inputs.ReadCase(dir)
	if err != nil {
		return
	}
	equation := option.Without(problemFlags(), "mass", "domain", "initial", "sigma", "minimizer")
	for _, key := range file.Keys() {
		if _, ok := option.Find(equation, key); !ok {
			file.Drop(key)
		}
	}
	before := option.New(equation)
	if before.Load(file) != nil {
		return
	}
	var changed []string
	for _, name := range option.Names(equation) {
		if value := before.Get(name); before.Given(name) && r.Source(name) == option.FromDefault && value != r.Get(name) &&
			!(name == "center" && r.Has("objective")) {
			changed = append(changed, fmt.Sprintf("%s = %v", name, value))
		}
	}
	if changed != nil {
		r.Warnf("%s was computed with %s, which this run is not given; to keep its equation, give %s as the case file too",
			dir, strings.Join(changed, ", "), dir)
	}
}
