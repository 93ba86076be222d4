package fp_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

	"gonum.org/v1/gonum/integrate/quad"
)

func bosons(change func(*fp.Problem)) fp.Problem {
	return problem(func(p *fp.Problem) {
		p.Alpha, p.Mass = 3, 12
		change(p)
	})
}

// Under a drift of size 1 toward the sink, the critical profile is (e^(αr/D) − 1)^(−1/α).
func TestCondensateAtAJumpOrAWall(t *testing.T) {
	const alpha, diffusion, mass = 1.5, 0.5, 5
	critical := func(length float64) float64 {
		return quad.Fixed(func(u float64) float64 { // r = u³ removes the pole
			return 3 * u * u * math.Pow(math.Expm1(alpha*u*u*u/diffusion), -1/alpha)
		}, 0, math.Cbrt(length), 200, nil, 0)
	}
	for sink, holds := range map[float64]float64{0.7: critical(2.2) + critical(1.3), 2: critical(3.5)} {
		p := drifting(func(x float64) float64 { return sign(sink - x) }, func(p *fp.Problem) {
			p.Alpha, p.Beta, p.Sigma2, p.Mass, p.Domain, p.Time = alpha, 1, 2*diffusion, mass, [2]float64{-1.5, 2}, 100
		})
		for _, tol := range []float64{1e-3, 1e-4, 1e-6} {
			r := solve(t, p, fp.Settings{Tol: tol, Times: ends})
			covered(t, fmt.Sprint("the condensate at ", sink), last(r).Condensate, last(r).CondensateError, mass-holds, tol*mass)
			if len(r.Sinks) != 1 || math.Abs(r.Sinks[0].X-sink) > 1e-12 {
				t.Errorf("the sinks are %v", r.Sinks)
			}
		}
	}
}

// While the mean stays where it is, the kernel a(z − x) is the fixed drift −aρ(x − mean).
func TestSinksOfAnInteractionAreFollowed(t *testing.T) {
	linear := func(a float64) fp.Kernel { return fp.KernelOf(func(x, z float64) float64 { return a * (z - x) }) }
	wells := func(slope float64) fp.Coefficient {
		return fp.CoefficientOf(func(x, _ float64) float64 { return slope*x - x*x*x })
	}
	for name, c := range map[string]struct {
		moving, fixed func(*fp.Problem)
		places        []float64
	}{
		"one": {
			func(p *fp.Problem) { p.Initial, p.Interaction = grid.Normal(0.5, 0.3), linear(1.0/12) },
			func(p *fp.Problem) { p.Initial, p.Center = grid.Normal(0.5, 0.3), 0.5 }, []float64{0.5},
		},
		"a mirrored pair": {
			func(p *fp.Problem) { p.Drift, p.Interaction = wells(1), linear(0.03) },
			func(p *fp.Problem) { p.Drift = wells(0.64) }, []float64{-0.8, 0.8},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := fp.Settings{Times: ends}
			moving := solve(t, bosons(c.moving), s)
			if sameBlowup(t, moving, solve(t, bosons(c.fixed), s)); len(moving.Moving) != 2 || len(moving.Moving[1]) != len(c.places) {
				t.Fatalf("the moving condensates are %v", moving.Moving)
			}
			for k, x := range c.places {
				within(t, "the place", moving.Moving[1][k].X, x, 1e-4)
			}
		})
	}
}

func TestRestartFromASinkThatMoves(t *testing.T) {
	p := bosons(func(p *fp.Problem) {
		p.Initial, p.Time = grid.Normal(1, 0.3), 0.05
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return 1 + t - x })
	})
	saved := solve(t, p, fp.Settings{Times: ends}).Snapshots[1]
	later := p
	later.Initial = grid.Cells(saved.Edges, saved.F).WithPointMass(saved.Condensates[0].X, saved.Condensate)
	later.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return 1.05 + t - x })
	p.Time = 0.1
	whole, second := solve(t, p, fp.Settings{Times: ends}), solve(t, later, fp.Settings{Times: ends})
	within(t, "the first condensate", second.Series[0].Condensate, saved.Condensate, 1e-9)
	within(t, "the last", last(second).Condensate, last(whole).Condensate, 1e-3*p.Mass)
}

func switched(after func(x float64) float64) fp.Problem {
	return bosons(func(p *fp.Problem) {
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 {
			if t < 0.5 {
				return -x
			}
			return after(x)
		})
	})
}

func TestRowsUpToASwitchOfTheDriftAreThoseWithoutIt(t *testing.T) {
	want := last(solve(t, bosons(func(p *fp.Problem) { p.Time = 0.5 }), fp.Settings{Times: ends}))
	for name, c := range map[string]struct {
		after func(x float64) float64
		err   error
	}{
		"tighter":  {func(x float64) float64 { return -3 * x }, nil},
		"released": {func(float64) float64 { return 0 }, nil},
		"reversed": {identity, fp.ErrUnfollowed},
		"shifted":  {func(x float64) float64 { return 1 - x }, fp.ErrUnfollowed},
	} {
		r, err := fp.Solve(t.Context(), switched(c.after), fp.Settings{Times: []float64{0.5}})
		if !errors.Is(err, c.err) || r.Converged != (err == nil) || err != nil && len(r.Series) != 2 {
			t.Fatalf("%s: %v with %d rows", name, err, len(r.Series))
		}
		within(t, name+": the condensate", r.Series[1].Condensate, want.Condensate, r.Series[1].CondensateError+want.CondensateError)
	}
}

// α = 1.5 is too small for a condensate under −x, and enough at a jump.
func TestSinkMayChangeItsKind(t *testing.T) {
	toJump := func(x float64) float64 { return -sign(x) }
	p := switched(toJump)
	p.Alpha, p.Mass, p.Sigma2, p.Time = 1.5, 4, 0.5, 30
	got := last(solve(t, p, fp.Settings{Times: ends}))
	p.Varying.Drift, p.Drift = nil, fp.CoefficientOf(func(x, _ float64) float64 { return toJump(x) })
	want := last(solve(t, p, fp.Settings{Times: ends}))
	within(t, "the condensate", got.Condensate, want.Condensate, got.CondensateError+want.CondensateError)
}

// The sinks move so slowly that the first blow-up is that of the fixed problem.
func TestTwoSinksThatMoveEndTheRun(t *testing.T) {
	start := func(p *fp.Problem) { p.Initial, p.Time = grid.Normal(0.1, 0.8), 0.2 }
	fixed := solve(t, bosons(func(p *fp.Problem) {
		start(p)
		p.Drift = fp.CoefficientOf(func(x, _ float64) float64 { return x - x*x*x })
	}), fp.Settings{Tol: 1e-3, Times: ends})
	r, err := fp.Solve(t.Context(), bosons(func(p *fp.Problem) {
		start(p)
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return x - x*x*x + 1e-3*t })
	}), fp.Settings{Tol: 1e-3})
	if !errors.Is(err, fp.ErrUnfollowed) || r.Converged || r.Blowup == nil {
		t.Fatalf("got %v", err)
	}
	within(t, "T*", r.Blowup.Time, fixed.Blowup.Time, r.Blowup.Error+fixed.Blowup.Error)
}
