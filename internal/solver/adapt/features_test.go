package adapt_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/solvertest"
)

func observed(t *testing.T, p fp.Problem, φ func(x float64) float64) (value, bar float64) {
	t.Helper()
	observable := fp.Observable(fp.FieldOf(func(x, _, _ float64) float64 { return φ(x) }))
	result, err := fp.Solve(t.Context(), p, fp.Settings{Times: []float64{}, Observables: []fp.Observable{observable}, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return result.Observed[0].Value[1], result.Observed[0].Error[1]
}

// Flat data show no error on any mesh. The steady density is 1/H².
func TestCellsResolveADipThatTheDensityDoesNotShow(t *testing.T) {
	h := func(x float64) float64 { return 1 - 0.95*math.Exp(-math.Pow((x-0.7)/1e-5, 2)) }
	p := with(fp.KQ, 0, 1, 1, grid.Density{}, 3000, drift(func(float64) float64 { return 0 }), func(p *fp.Problem) {
		p.Model, p.H = fp.Custom, fp.CoefficientOf(func(x, _ float64) float64 { return h(x) })
		p.Structure.Coefficients = func(feature.Box) feature.Map {
			return feature.Map{X: feature.Set{Scales: []feature.Scale{{From: 0.6999, To: 0.7001, Length: 5e-6}}}}
		}
	})
	excess := quad.Fixed(func(x float64) float64 { return 1/(h(x)*h(x)) - 1 }, 0.6999, 0.7001, 2000, nil, 0)
	got, bar := observed(t, p, func(x float64) float64 { return x })
	solvertest.Within(t, "the mean", got, 0.7*excess/(6+excess), bar)
}

// A Gaussian stays one. The observable is about 1e-26, and must have the relative accuracy of the bulk.
func TestRareObservableIsFollowedDownItsTail(t *testing.T) {
	p := with(fp.KQ, 0, 1, 0.5, grid.Normal(0.1, 0.3), 1, func(p *fp.Problem) { p.Domain = [2]float64{-8, 8} })
	got, bar := observed(t, p, func(x float64) float64 { return (1 + math.Copysign(1, x-5)) / 2 })
	solvertest.Within(t, "the mass beyond 5", got, math.Erfc((5-0.1/math.E)/math.Sqrt(2*(0.25-0.16*math.Exp(-2))))/2, bar)
}

// Kuramoto's model in the angle 40x, with K/D = 8. Its order parameter solves r = I₁(8r)/I₀(8r).
func TestCellsResolveAWaveBeforeItHasGrown(t *testing.T) {
	p := with(fp.KQ, 0, 1, 1, grid.Func(func(x float64) float64 { return 1 + 1e-6*math.Cos(40*x) }), 1, func(p *fp.Problem) {
		p.Lambda, p.Domain, p.Walls = 0, [2]float64{-math.Pi, math.Pi}, [2]fp.Wall{fp.Periodic, fp.Periodic}
		p.Interaction = fp.KernelOf(func(x, z float64) float64 { return 160 * math.Sin(40*(z-x)) })
	})
	got, bar := observed(t, p, func(x float64) float64 { return math.Cos(40 * x) })
	solvertest.Within(t, "the order parameter", got, 0.9301524962394, bar)
}
