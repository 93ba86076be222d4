package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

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
