package observe_test

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
)

// No mesh of 400 cells holds these data or functions to twelve digits.
func TestFirstSampleIntegratesTheDataThemselves(t *testing.T) {
	for name, c := range map[string]struct {
		data grid.Density
		φ    func(x float64) float64
		want float64
	}{
		"a kink on a point mass": {grid.Delta(1), func(x float64) float64 { return 2 + math.Abs(x-1) }, 2},
		"narrow data":            {grid.Normal(0.7, 1e-3), func(x float64) float64 { return math.Cos(1e3 * (x - 0.7)) }, math.Exp(-0.5)},
		"a jump within the data": {grid.Uniform(0.2, 1.2), func(x float64) float64 { return math.Floor(3 * x) }, 1.6},
		"a root":                 {grid.Uniform(0, 1), func(x float64) float64 { return math.Sqrt(math.Abs(x)) }, 2.0 / 3},
	} {
		m := solvertest.Model(t, solvertest.Initial(t, c.data), func(m *model.Model) { m.Mass = 3 })
		got := sample(t, m, func(dst, x, _ []float64, _ float64) {
			for i, x := range x {
				dst[i] = c.φ(x)
			}
		}).Observed[0]
		solvertest.Within(t, name, got.Value, 3*c.want, 1e-11)
	}
}
