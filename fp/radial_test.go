package fp_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

func radial(d int, radius float64, change func(*fp.Problem)) fp.Problem {
	return problem(func(p *fp.Problem) {
		p.Radial, p.Domain = d, [2]float64{0, radius}
		change(p)
	})
}

func TestGaussianStaysOneInAnyDimension(t *testing.T) {
	variance := 0.125 + (0.64-0.125)*math.Exp(-2)
	for d, points := range map[int][]float64{2: {0, 1, 3}, 3: {0, 1, 3}, 20: {0, 1, 3}, 100: nil} {
		t.Run(fmt.Sprint(d), func(t *testing.T) {
			t.Parallel()
			p := radial(d, 15, func(p *fp.Problem) { p.Beta, p.Initial = 0, grid.Normal(0, 0.8) })
			r, dim := solve(t, p, fp.Settings{Tol: 1e-6, Times: ends, Points: points}), float64(d)
			covered(t, "V", last(r).V, last(r).VError, dim*variance, 1e-6*dim*variance)
			for k, x := range points {
				want := math.Pow(2*math.Pi*variance, -dim/2) * math.Exp(-x*x/2/variance)
				covered(t, fmt.Sprint("f at ", x), r.Profiles[1].F[k], r.Profiles[1].FError[k], want, 1e-6)
			}
		})
	}
}

func TestPointMassLeavesABall(t *testing.T) {
	p := radial(3, 1, func(p *fp.Problem) {
		p.Lambda, p.Sigma2, p.Walls[1], p.Initial, p.Time = 0, 2, fp.Absorb, grid.Delta(0), 0.2
	})
	r, inside, atOrigin := solve(t, p, fp.Settings{Tol: 1e-5, Times: ends, Points: []float64{0}}), 0.0, 0.0
	for n := 1.0; n < 10; n++ {
		decay := math.Exp(-n * n * math.Pi * math.Pi * p.Time)
		inside, atOrigin = inside-2*math.Pow(-1, n)*decay, atOrigin+n*n*math.Pi/2*decay
	}
	covered(t, "the absorbed mass", last(r).AbsorbedRight, last(r).AbsorbedRightError, 1-inside, 1e-5)
	covered(t, "f at the origin", r.Profiles[1].F[0], r.Profiles[1].FError[0], atOrigin, 1e-5)
}

// cbo closes at the origin, with every rate multiplied by d.
func TestCBOBlowsUpOnTimeInAnyDimension(t *testing.T) {
	for _, d := range []int{2, 3, 12, 30} {
		p := radial(d, 5, func(p *fp.Problem) { p.Model, p.Alpha, p.Initial = fp.CBO, 1, grid.Normal(0, 0.38) })
		want := math.Log1p(1.25*math.Pow(2*math.Pi*0.38*0.38, float64(d)/2)) / (1.25 * float64(d))
		p.Time = 1.2 * want
		b := solve(t, p, fp.Settings{Times: ends}).Blowup
		covered(t, fmt.Sprint("T* for d = ", d), b.Time, b.Error, want, 1e-4*want)
	}
}

// The default α is above 2/(d − 2), where the last stage is so quick that a step can pass over it.
func TestBarsHoldThroughAnAbruptBlowup(t *testing.T) {
	p := radial(3, 3, func(p *fp.Problem) { p.Mass = 12 })
	sharp := solve(t, p, fp.Settings{Tol: 1e-7, Times: ends})
	for _, tol := range []float64{1e-3, 1e-4, 3e-5, 1e-5} {
		sameBlowup(t, solve(t, p, fp.Settings{Tol: tol, Times: ends}), sharp)
	}
}

func TestUnderflowAtTheOriginIsOwnedUpTo(t *testing.T) {
	p := radial(100, 6, func(p *fp.Problem) { p.Model, p.Alpha, p.Initial, p.Time = fp.CBO, 1, grid.Normal(0, 0.38), 1e-4 })
	r, err := fp.Solve(t.Context(), p, fp.Settings{Times: ends})
	if !errors.Is(err, fp.ErrTolerance) || !strings.Contains(err.Error(), "underflow") {
		t.Fatalf("got %v", err)
	}
	want := math.Log1p(1.25*math.Pow(2*math.Pi*0.38*0.38, 50)) / 125
	covered(t, "T*", r.Blowup.Time, r.Blowup.Error, want, 0.1*want)
}
