package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// Once the plateau is gone, f = e^t (z^(−1/2) − 1)/τ with z = |y| e^t and τ = e^t − 1. All of it has come from the corner.
func TestFanWithoutNoiseAtLongTimes(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Sigma2, p.Alpha, p.Mass, p.Initial, p.Time = 0, 1, 6, grid.Uniform(-1, 1), 8 })
	shrunk, τ := math.Exp(-p.Time), math.Expm1(p.Time)
	r := solve(t, p, fp.Settings{Times: ends, Points: []float64{shrunk / 4, 2 * shrunk}})
	end, f, want := last(r), r.Profiles[1], 2*shrunk*shrunk/(15*τ)
	covered(t, "V", end.V, end.VError, want, 1e-4*want)
	covered(t, "the condensate", end.Condensate, end.CondensateError, 6-2/τ, 6e-4)
	covered(t, "f in the fan", f.F[0], f.FError[0], 1/(shrunk*τ), 2e-4)
	if f.F[1] != 0 || end.Min != 0 {
		t.Errorf("beyond the fan f is %v, and its least value %v", f.F[1], end.Min)
	}
}

func TestLinearDriftCarriesJumpsAndPointMasses(t *testing.T) {
	for first, initial := range map[float64]grid.Density{1: grid.Delta(1), 7.0 / 12: grid.Uniform(0.5, 1)} {
		p := problem(func(p *fp.Problem) { p.Sigma2, p.Alpha, p.Initial = 0, 0, initial }) // which doubles the drift
		end := last(solve(t, p, fp.Settings{}))
		covered(t, "V", end.V, end.VError, first*math.Exp(-4), 1e-4*end.V)
	}
}

func TestMassArrivesAtAWallWhenItsCharacteristicDoes(t *testing.T) {
	p := drifting(func(x float64) float64 { return 1 + x }, func(p *fp.Problem) {
		p.Sigma2, p.Domain, p.Time = 0, [2]float64{0, 1}, 0.8
		p.Initial = grid.Points([]float64{0.2, 0.4, 0.6}, []float64{0, 1, 0})
	})
	r := solve(t, p, fp.Settings{Tol: 1e-2, Times: ends})
	covered(t, "T*", r.Blowup.Time, r.Blowup.Error, math.Log(2/1.6), 1e-2)
	covered(t, "the condensate", last(r).Condensate, last(r).CondensateError, 1, 1e-2)
}

func TestMassGathersWhereTheDriftEnds(t *testing.T) {
	p := drifting(func(x float64) float64 { return max(-sign(x), 0) }, func(p *fp.Problem) { p.Sigma2, p.Initial = 0, grid.Normal(0, 0.3) })
	end := last(solve(t, p, fp.Settings{Times: ends}))
	covered(t, "the condensate", end.Condensate, end.CondensateError, math.Erf(1/0.3/math.Sqrt2)/2, 1e-4)
}
