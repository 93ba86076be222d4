package fp_test

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"fpsolve/fp"
	"fpsolve/grid"
)

func bowl(at, offset float64) fp.Function {
	return fp.FunctionOf(func(x float64) float64 { return (x-at)*(x-at) + offset })
}

// With a linear drift and F = x² the density stays Gaussian, and c = mean/(1 + 2γ·variance).
func TestGaussianFollowsItsConsensusPoint(t *testing.T) {
	for _, c := range []struct{ gamma, offset float64 }{{0, 0}, {2, 0}, {50, 1e6}, {1e15, 0}, {1e15, 1e6}} {
		p := problem(func(p *fp.Problem) {
			p.Beta, p.Initial, p.Objective, p.Gamma = 0, grid.Normal(0.5, math.Sqrt(0.125)), bowl(0, c.offset), c.gamma
			p.Minimizer = new(0.0)
		})
		share := 1 / (1 + c.gamma/4)
		for _, row := range solve(t, p, fp.Settings{}).Series {
			mean := 0.5 * math.Exp((share-1)*row.T)
			within(t, "centre", row.Center, share*mean, row.CenterError)
			within(t, "V", row.V, mean*mean+0.125, row.VError+1e-11) // the walls cut that much off
		}
	}
}

func TestHugeGammaIsAFixedCentre(t *testing.T) {
	for name, change := range map[string]func(*fp.Problem){
		"through blow-up":        func(p *fp.Problem) { p.Mass, p.Alpha, p.Eta, p.Time = 12, 3, 0.125, 0.3 },
		"from outside the data":  func(p *fp.Problem) { p.Initial = grid.Uniform(1, 2) },
		"cbo through blow-up":    func(p *fp.Problem) { p.Model, p.Mass, p.Time = fp.CBO, 12, 0.2 },
		"at a wall":              func(p *fp.Problem) { p.Domain = [2]float64{0.3, 2} },
		"with a condensate left": func(p *fp.Problem) { p.Mass, p.Alpha, p.Domain, p.Time = 6, 3, [2]float64{0, 2}, 0.2 },
	} {
		t.Run(name, func(t *testing.T) {
			p := problem(change)
			p.Center = 0.3
			want := solve(t, p, fp.Settings{Tol: 1e-3, Times: ends})
			p.Objective = bowl(0.3, 0)
			for _, p.Gamma = range []float64{1e11, 1e15} { // the centre is followed, and held still
				got := solve(t, p, fp.Settings{Tol: 1e-3, Times: ends})
				a, b := last(got), last(want)
				within(t, "centre", a.Center, 0.3, a.CenterError+1/math.Sqrt(p.Gamma))
				within(t, "V", a.V, b.V, a.VError+b.VError)
				within(t, "condensate", a.Condensate, b.Condensate, a.CondensateError+b.CondensateError)
				if want.Blowup != nil {
					within(t, "blow-up time", got.Blowup.Time, want.Blowup.Time, got.Blowup.Error+want.Blowup.Error)
				}
			}
		})
	}
}

func TestConsensusPointJumpsBetweenWells(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Objective, p.Initial, p.Time = fp.FunctionOf(wells), grid.Normal(2, 0.08), 0.3 })
	rows := solve(t, p, fp.Settings{Tol: 1e-2}).Series
	within(t, "first centre", rows[0].Center, 1, 0.1)
	within(t, "last centre", rows[100].Center, 0, 0.01)
}

func TestWeightIsZeroWhereTheObjectiveIsNot(t *testing.T) {
	for _, elsewhere := range []float64{math.NaN(), math.Inf(1)} {
		p := problem(func(p *fp.Problem) { p.Gamma, p.Time, p.Minimizer = 0, 0.01, new(0.0) })
		p.Objective = fp.FunctionOf(func(x float64) float64 {
			if x < 1 {
				return elsewhere
			}
			return 0
		})
		first := solve(t, p, fp.Settings{Times: ends}).Series[0]
		within(t, "centre", first.Center, 2, first.CenterError)

		p.Initial = grid.Uniform(-1, 0)
		if _, err := fp.Solve(t.Context(), p, fp.Settings{}); err == nil || !strings.Contains(err.Error(), "wherever there is mass at t = 0") {
			t.Errorf("got %v", err)
		}
	}
}

func TestFindMinimizer(t *testing.T) {
	for _, c := range []struct {
		f      func(float64) float64
		want   float64
		unique bool
	}{
		{func(x float64) float64 { return wells(x - 0.731) }, 0.731, true},
		{func(x float64) float64 { return 1e6 + (x-0.3)*(x-0.3) }, 0.3, true},
		{func(x float64) float64 { return math.Sqrt(x - 1.1) }, 1.1, true},
		{func(x float64) float64 { return -x }, 3, true},
		{func(x float64) float64 { return math.Abs((x - 1) * (x + 2.2)) }, 1, false},
		{func(float64) float64 { return 7 }, 0, false},
	} {
		got, unique, err := problem(func(p *fp.Problem) { p.Objective = fp.FunctionOf(c.f) }).FindMinimizer()
		if err != nil || unique != c.unique || math.Abs(got-c.want) > 1e-6 {
			t.Errorf("got %v, %v, %v; want %v, %v", got, unique, err, c.want, c.unique)
		}
	}
}

// At this γ all weights on an early mesh underflow, which leaves no centre to build the next mesh about.
func TestAWeightTooNarrowForTheMeshDoesNotPanic(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Domain, p.Initial, p.Time = 0, [2]float64{-6, 9}, grid.Uniform(0.2, 0.65), 2.04
		p.Objective, p.Gamma = fp.FunctionOf(func(x float64) float64 { return (x + 0.13) * (x + 0.13) }), 1.2e12
	})
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	result, _ := fp.Solve(ctx, p, fp.Settings{Tol: 3e-6, Times: []float64{1e-9}, Threads: 1})
	if result != nil {
		checkInvariants(t, p, result)
	}
}
