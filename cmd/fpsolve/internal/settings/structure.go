package settings

import (
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/feature"
	"fpsolve/internal/formula"
)

// setStructure sets the finders of the features of the coefficients and the observables.
func (r *Reader) setStructure(s *feature.Structure) (err error) {
	if s.Coefficients, err = r.finder("drift", "H", "K"); err != nil {
		return err
	}
	if s.Observables, err = r.finder("observe"); err != nil {
		return err
	}
	if r.Has("interaction") {
		text := r.Text("interaction")
		if s.Interaction, err = formula.FeaturesOfXZ("interaction", text, r.constants...); err != nil {
			return err
		}
		if s.Offsets, err = formula.OffsetsOfXZ("interaction", text, r.constants...); err != nil {
			return err
		}
		s.Coefficients = feature.Join(s.Coefficients, s.Interaction)
	}
	return nil
}

// finder joins those of the formulas in some flags.
func (r *Reader) finder(flags ...string) (feature.Finder, error) {
	var all []feature.Finder
	for _, flag := range flags {
		for _, text := range formulasIn(r.Values, flag) {
			find, err := formula.FeaturesOfXYT(flag, text, r.names...)
			if err != nil {
				return nil, err
			}
			all = append(all, find)
		}
	}
	return feature.Join(all...), nil
}

// formulasIn returns the texts of a flag that takes one or several.
func formulasIn(values *option.Values, flag string) []string {
	if text := values.Text(flag); text != "" {
		return []string{text}
	}
	return values.Texts(flag)
}
