package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/grid"
)

// densityFromFile reads initial data. They bring their own mass, and a result brings its walls too.
func (r *request) densityFromFile(path string) (grid.Density, error) {
	initial, err := r.inputs.density(path)
	if err != nil {
		return grid.Density{}, err
	}
	r.warnings = append(r.warnings, initial.Warnings...)
	r.Fill("mass", initial.Mass)
	if isResult := len(initial.Files) > 1; isResult {
		r.Fill("domain", initial.Span[:])
		r.warnOfDefaults(filepath.Dir(initial.Files[0]))
	}
	return initial.Density, nil
}

// warnOfDefaults tells a user who goes on from a result that its equation does not come along.
func (r *request) warnOfDefaults(dir string) {
	file, err := readCase(dir)
	if err != nil {
		return
	}
	author := findCommand(file.Command)
	if author == nil {
		return
	}
	before := option.New(author.flags)
	if before.Load(file) != nil {
		return
	}
	var changed []string
	for _, name := range option.Names(without(problemFlags(), "mass", "domain", "initial", "sigma", "minimizer")) {
		if value := before.Get(name); before.Given(name) && r.Source(name) == option.FromDefault && value != r.Get(name) &&
			!(name == "center" && r.Has("objective")) {
			changed = append(changed, fmt.Sprintf("%s = %v", name, value))
		}
	}
	if changed != nil {
		r.warnf("%s was computed with %s, which this run is not given; to keep its equation, give %s as the case file too",
			dir, strings.Join(changed, ", "), dir)
	}
}
