package semidiscrete_test

import (
	"math"
	"testing"

	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/solvertest"
)

// On Kuramoto's flat state the first mode has the rate K/2 − D, and a drift only turns it.
func TestGrowthHasKuramotosRate(t *testing.T) {
	for _, c := range []struct{ coupling, drift float64 }{{4, 0}, {1.2, 0}, {0.6, 0}, {4, 1}} {
		q, unknowns := solvertest.Equation(t, solvertest.Model(t, solvertest.Kuramoto(t, c.coupling, 1e-9),
			solvertest.Drift(func(_, _ float64) float64 { return c.drift })), 200, false)
		var growth semidiscrete.Growth
		got, err := growth.Rate(q, q.Point(unknowns, 0), 0.3)
		if err != nil {
			t.Fatal(err)
		}
		if want := c.coupling/2 - 0.5; want > 0 {
			solvertest.Within(t, "the rate", got, want, want/100)
		} else if got > 1e-6 || math.IsNaN(got) {
			t.Errorf("a stable state has the rate %v", got)
		}
	}
}
