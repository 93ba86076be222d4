package settings

import (
	"fmt"
	"path/filepath"
	"strings"

	"fpsolve/cmd/fpsolve/internal/inputs"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

// densityFromFile reads initial data. They bring their own mass, and a result brings its walls too.
func (r *Reader) densityFromFile(p *fp.Problem, path string) error {
	initial, err := r.Inputs.Density(path)
	if err != nil {
		return err
	}
	r.Warnings = append(r.Warnings, initial.Warnings...)
	r.Reading = initial.Reading
	mass := initial.Mass
	switch hasSummary := len(initial.Files) > 1; {
	case hasSummary && initial.Radial != p.Radial:
		want := fmt.Sprintf("is a result %s, which cannot start a run %s", spaceOf(initial.Radial), spaceOf(p.Radial))
		if p.Radial == 0 {
			want += fmt.Sprintf("; give --radial %d", initial.Radial)
		}
		return &check.Error{Name: "initial", Value: option.Quote(path), Want: want}
	case hasSummary:
		r.Fill("domain", initial.Span[:])
		r.warnOfDefaults(filepath.Dir(initial.Files[0]))
		if (p.Varies() || p.Varying.Gamma != nil) && initial.Time > 0 {
			r.Warnf("t in the formulas starts again at 0; to go on from where %s ended, write t+%v for it", path, initial.Time)
		}
	case p.Radial != 0 && initial.IsResult:
		return &check.Error{Name: "initial", Value: option.Quote(path), Want: "must lie beside its summary.json, which has its dimension; give the result's folder"}
	case p.Radial != 0:
		if mass, err = initial.MassIn(p.Radial); err != nil {
			return err
		}
	}
	// The case file of a result has the mass that it began with, to which the rest must not be scaled up.
	goesOn := initial.Absorbed > 0 && r.Source("mass") < r.Source("initial")
	if goesOn || !r.Given("mass") || r.Get("mass") == OwnMass {
		r.Set("mass", mass)
	}
	p.Initial, p.InitialError, p.Restart = initial.Density, initial.Error, initial.Restart
	return nil
}

func spaceOf(radial int) string {
	if radial == 0 {
		return "on a line"
	}
	return fmt.Sprintf("in %d dimensions", radial)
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
		if value := before.Get(name); before.Given(name) && r.Source(name) == option.FromDefault && option.Format(value) != option.Format(r.Get(name)) &&
			!(name == "center" && r.Has("objective")) {
			changed = append(changed, fmt.Sprintf("%s = %v", name, value))
		}
	}
	if changed != nil {
		r.Warnf("%s was computed with %s, which this run is not given; to keep its equation, give %s as the case file too",
			dir, strings.Join(changed, ", "), dir)
	}
}
