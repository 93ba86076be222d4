package fp_test

import (
	"errors"
	"math"
	"testing"

	"fpsolve/fp"
)

func TestValidateSamplesGamma(t *testing.T) {
	p := fp.DefaultProblem()
	p.Objective, p.Stops = fp.FunctionOf(math.Abs), []float64{0.30001, 2}
	for name, c := range map[string]struct {
		gamma func(t float64) float64
		valid bool
	}{
		"negative only after the end": {func(t float64) float64 { return 1 - t }, true},
		"negative":                    {func(t float64) float64 { return 0.9 - t }, false},
		"infinite at the end":         {func(t float64) float64 { return 1 / (1 - t) }, false},
		"infinite at a stop":          {func(t float64) float64 { return 1 / math.Abs(t-0.30001) }, false},
	} {
		p.Varying.Gamma = c.gamma
		err := p.Validate()
		if input, refused := errors.AsType[*fp.InputError](err); refused == c.valid || refused && input.Name != "gamma" {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
