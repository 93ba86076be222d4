package settings

import (
	"fpsolve/internal/feature"
	"fpsolve/internal/formula"
)

// structure returns the finders of the features of all formulas. A built-in objective has none, and is sampled.
func (r *Reader) structure() (s feature.Structure, err error) {
	if s.Coefficients, err = r.finder("drift", "H", "K"); err != nil {
		return s, err
	}
	if s.Observables, err = r.finder("observe"); err != nil {
		return s, err
	}
	if r.Has("interaction") {
		text := r.Text("interaction")
		if s.Interaction, err = formula.FeaturesOfXZ("interaction", text, r.constants...); err != nil {
			return s, err
		}
		if s.Offsets, err = formula.OffsetsOfXZ("interaction", text, r.constants...); err != nil {
			return s, err
		}
		s.Coefficients = feature.Join(s.Coefficients, s.Interaction)
	}
	if r.Has("objective") {
		s.Objective, _ = r.finder("objective") // compiling it reports a mistake
	}
	return s, nil
}

// finder joins those of the formulas in some flags.
func (r *Reader) finder(flags ...string) (feature.Finder, error) {
	var all []feature.Finder
	for _, flag := range flags {
		for _, text := range r.formulas(flag) {
			find, err := formula.FeaturesOfXYT(flag, text, r.constants...)
			if err != nil {
				return nil, err
			}
			all = append(all, find)
		}
	}
	return feature.Join(all...), nil
}

// formulas returns the texts of a flag that takes one or several.
func (r *Reader) formulas(flag string) []string {
	if text := r.Text(flag); text != "" {
		return []string{text}
	}
	return r.Texts(flag)
}
