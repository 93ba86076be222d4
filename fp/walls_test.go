package fp_test

import (
	"math"
	"strings"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

var bothAbsorb, ring = [2]fp.Wall{fp.Absorb, fp.Absorb}, [2]fp.Wall{fp.Periodic, fp.Periodic}

func TestFirstPassageIsInverseGaussian(t *testing.T) {
	const speed, sigma2 = 1.2, 0.8
	p := drifting(func(float64) float64 { return speed }, func(p *fp.Problem) {
		p.Sigma2, p.Walls[1], p.Domain, p.Initial, p.Time = sigma2, fp.Absorb, [2]float64{-12, 1}, grid.Delta(0), 2
	})
	for _, row := range solve(t, p, fp.Settings{Tol: 1e-6, Times: []float64{0.1, 0.3, 1}}).Series[1:] {
		sd, cdf := math.Sqrt(sigma2*row.T), distuv.UnitNormal.CDF
		passed := cdf((speed*row.T-1)/sd) + math.Exp(2*speed/sigma2)*cdf(-(speed*row.T+1)/sd)
		covered(t, "the absorbed mass", row.AbsorbedRight, row.AbsorbedRightError, passed, 1e-6)
		covered(t, "the outflow", row.OutflowRight, row.OutflowRightError, distuv.UnitNormal.Prob((1-speed*row.T)/sd)/(sd*row.T), 1e-4)
	}
}

// The noise vanishes at both walls, and in the end the domain is empty.
func TestFixationUnderSelectionIsKimuras(t *testing.T) {
	p := drifting(func(x float64) float64 { return 2 * x * (1 - x) }, func(p *fp.Problem) {
		p.H, p.Sigma2 = fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(x * (1 - x)) }), 1
		p.Walls, p.Domain, p.Initial, p.Time = bothAbsorb, [2]float64{0, 1}, grid.Delta(0.3), 30
	})
	end := last(solve(t, p, fp.Settings{Tol: 1e-6}))
	covered(t, "the chance of fixation", end.AbsorbedRight, end.AbsorbedRightError, math.Expm1(-1.2)/math.Expm1(-4), 1e-6)
}

// Escape is so rare that its time is exponential. The mean is the double integral of e^((Φ(y) − Φ(z))/D)/D over z < y.
func TestRareEscapeHasKramersRate(t *testing.T) {
	const diffusion = 0.01
	Φ := func(x float64) float64 { return (x*x*x*x/4 - x*x/2) / diffusion }
	mean := quad.Fixed(func(y float64) float64 {
		return quad.Fixed(func(z float64) float64 { return math.Exp(Φ(y)-Φ(z)) / diffusion }, -2.5, y, 200, nil, 0)
	}, -1, 0.7, 200, nil, 0)
	for _, time := range []float64{1e10, 1e11} {
		p := drifting(func(x float64) float64 { return x - x*x*x }, func(p *fp.Problem) {
			p.Sigma2, p.Walls[1], p.Domain, p.Initial, p.Time = 2*diffusion, fp.Absorb, [2]float64{-2.5, 0.7}, grid.Delta(-1), time
		})
		end := last(solve(t, p, fp.Settings{Times: ends}))
		covered(t, "the mass that has escaped", end.AbsorbedRight, end.AbsorbedRightError, -math.Expm1(-time/mean), 1e-4)
	}
}

// A queue leaves at the greatest rate of f (1 − f).
func TestFermionsLeaveThroughAFan(t *testing.T) {
	p := drifting(func(float64) float64 { return 1 }, func(p *fp.Problem) {
		p.Sigma2, p.Alpha, p.Beta, p.Mass, p.Walls, p.Domain = 0, 1, -1, 3.2, bothAbsorb, [2]float64{0, 4}
	})
	end := last(solve(t, p, fp.Settings{Tol: 1e-3, Times: ends}))
	covered(t, "the absorbed mass", end.AbsorbedRight, end.AbsorbedRightError, 0.25, 4e-3)
}

func TestWallThatKeepsMassIsNamed(t *testing.T) {
	p := drifting(func(x float64) float64 { return -1 / x }, func(p *fp.Problem) { p.Domain, p.Initial = [2]float64{0, 4}, grid.Delta(1) })
	if w := solve(t, p, fp.Settings{Tol: 1e-3, Times: ends}).Warnings; len(w) != 1 || !strings.Contains(w[0], "x = 0 stays") {
		t.Errorf("the warnings are %q", w)
	}
}

func TestCondensateOnTheSeamLeavesBothEndsAlike(t *testing.T) {
	p := drifting(func(x float64) float64 { return -math.Sin(x) }, func(p *fp.Problem) {
		p.Alpha, p.Beta, p.Mass, p.Walls, p.Domain = 3, 1, 6, ring, [2]float64{0, 2 * math.Pi}
	})
	s := solve(t, p, fp.Settings{Times: ends}).Snapshots[1]
	data, err := grid.Cells(s.Edges, s.F).On(0, 2*math.Pi)
	if err != nil {
		t.Fatal(err)
	}
	within(t, "the share of the density near the left wall", data.Between(0, 1), data.Between(2*math.Pi-1, 2*math.Pi), 1e-4)
}

func TestWaveGoesRoundTheRing(t *testing.T) {
	p := drifting(func(float64) float64 { return 1 }, func(p *fp.Problem) {
		p.Sigma2, p.Walls, p.Domain, p.Time = 0.02, ring, [2]float64{0, 1}, 1.25
		p.Initial = grid.Func(func(x float64) float64 { return 1 + 0.5*math.Sin(2*math.Pi*x) })
	})
	profile := solve(t, p, fp.Settings{Tol: 1e-6, Times: ends, Points: []float64{0, 0.1, 0.5, 1}}).Profiles[1]
	for k, x := range profile.X {
		want := 1 + 0.5*math.Sin(2*math.Pi*(x-p.Time))*math.Exp(-0.04*math.Pi*math.Pi*p.Time)
		covered(t, "f", profile.F[k], profile.FError[k], want, 2e-6)
	}
}

func TestCondensateDoesNotDependOnWhereTheRingIsCut(t *testing.T) {
	for name, change := range map[string]func(*fp.Problem){
		"drift": func(p *fp.Problem) { p.Drift = fp.CoefficientOf(func(x, _ float64) float64 { return -math.Sin(x) }) },
		"interaction": func(p *fp.Problem) {
			p.Interaction = fp.KernelOf(func(x, z float64) float64 { return 0.1 * math.Sin(z-x) })
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cutAt := func(seam float64) *fp.Result {
				return solve(t, problem(func(p *fp.Problem) {
					p.Alpha, p.Mass, p.Walls, p.Domain = 3, 12, ring, [2]float64{seam, seam + 2*math.Pi}
					p.Initial = grid.Func(func(x float64) float64 { return 1 + 0.5*math.Sin(x) + 0.3*math.Cos(2*x+1) })
					change(p)
				}), fp.Settings{Times: ends, Observables: moment(math.Cos)})
			}
			a, b := cutAt(0), cutAt(-2)
			sameBlowup(t, a, b)
			first, firstBar := lastObserved(a)
			second, secondBar := lastObserved(b)
			within(t, "∫ cos(x) f", first, second, firstBar+secondBar)
			if places := a.Snapshots[1].Condensates; len(places) != 1 {
				t.Errorf("the condensates are %v", places)
			}
		})
	}
}
