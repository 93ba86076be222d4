package compare

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/grid"
)

func drift(b func(x float64) float64) fp.Coefficient {
	return fp.CoefficientOf(func(x, _ float64) float64 { return b(x) })
}

func firstPassage(p *fp.Problem) {
	p.Beta, p.Sigma2, p.Domain, p.Initial, p.Time = 0, 1, [2]float64{0, 1}, grid.Delta(0.4), 0.4
	p.Drift, p.Walls = drift(func(float64) float64 { return 0.8 }), [2]fp.Wall{fp.Absorb, fp.Absorb}
}

func twoWells(p *fp.Problem) {
	p.Alpha, p.Mass, p.Domain, p.Initial, p.Time = 3, 8, [2]float64{-2, 2}, grid.Normal(0.5, 1), 0.1
	p.Drift = drift(func(x float64) float64 { return x - x*x*x })
}

func seam(p *fp.Problem) {
	p.Alpha, p.Mass, p.Domain, p.Time = 3, 8, [2]float64{-math.Pi, math.Pi}, 0.5
	p.Drift, p.Walls = drift(math.Sin), [2]fp.Wall{fp.Periodic, fp.Periodic}
}

func boseEinstein(p *fp.Problem) {
	p.Radial, p.Alpha, p.Mass, p.Sigma2, p.Domain, p.Initial, p.Time = 3, 1, 80, 2, [2]float64{0, 8}, grid.Normal(0, 1), 0.2
}

func coarse(particles int) Settings {
	s := small(particles)
	s.Observables = []fp.Observable{observable(math.Cos)}
	return s
}

func TestWiderProblemsAgree(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*fp.Problem)
		checks []Quantity // beside those that every problem has
	}{
		"first passage": {firstPassage, []Quantity{CentralMass, AbsorbedLeft, AbsorbedRight, Mass}},
		"all absorbed":  {func(p *fp.Problem) { firstPassage(p); p.Time = 4 }, []Quantity{CentralMass, AbsorbedLeft, AbsorbedRight, Mass}},
		"two sinks":     {twoWells, []Quantity{SinkMass(0), SinkMass(1), BlowupTime}},
		"on the seam":   {seam, []Quantity{SinkMass(0), BlowupTime}},
		"radial":        {boseEinstein, []Quantity{CentralMass, BlowupTime, SteadyDistance}},
		"ten dimensions": {func(p *fp.Problem) {
			p.Radial, p.Alpha, p.Mass, p.Domain, p.Initial, p.Time = 10, 1, 12, [2]float64{0, 3}, grid.Normal(0, 0.4), 0.03
		}, []Quantity{CentralMass, SteadyDistance}}, // it blows up, but in a ball that has hardly a particle
		"moving sink": {func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Time = 3, 12, 0.5
			p.Varying.Drift = func(dst, x, _ []float64, t float64) { drift(func(x float64) float64 { return 2*t - x })(dst, x, x) }
		}, []Quantity{SinkMass(0), BlowupTime}},
		"far from the centre": {func(p *fp.Problem) {
			p.Beta, p.Domain, p.Drift = 0, [2]float64{98, 102}, drift(func(x float64) float64 { return 100 - x })
		}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := run(t, problem(c.change), coarse(30_000))
			if want := slices.Concat([]Quantity{Variance, DecayRate, Wasserstein}, c.checks, []Quantity{Observed(0)}); !slices.Equal(r.names(), want) {
				t.Errorf("the checks are %v, want %v", r.names(), want)
			}
			for _, check := range r.Checks {
				if check.Verdict != Agree {
					t.Errorf("%+v", check)
				}
			}
			if len(r.PDE.Observed) != 1 || len(r.Runs[0].Observed) != 1 {
				t.Errorf("the sides have %d and %d observables, want the one that was given", len(r.PDE.Observed), len(r.Runs[0].Observed))
			}
		})
	}
}

// A linear interaction keeps the mean, and has its sink there.
func TestBlowupIsTimedWhereAnInteractionPutsIt(t *testing.T) {
	r := run(t, problem(func(p *fp.Problem) {
		p.Alpha, p.Mass, p.Initial, p.Time = 3, 4, grid.Normal(1, 0.3), 0.003
		p.Interaction = func(dst, x, z []float64) { floats.SubTo(dst, z, x) }
	}), small(20_000))
	if len(r.Sinks) != 1 || !(math.Abs(r.Sinks[0]-1) <= 0.01) || r.Blowup.X != r.Sinks[0] || !(math.Abs(r.Blowup.Particles/r.Blowup.Limit-1) <= 0.1) {
		t.Errorf("the sinks are %v, and the blow-up is %+v", r.Sinks, r.Blowup)
	}
}

func TestWiderChecksCanFail(t *testing.T) {
	for name, c := range map[string]struct {
		change, swarms func(*fp.Problem)
		failing        []Quantity
	}{
		"first passage": {firstPassage, func(p *fp.Problem) { p.Sigma2 = 0.9 }, []Quantity{Variance, DecayRate, AbsorbedLeft, AbsorbedRight, Mass, Observed(0)}},
		"two sinks":     {twoWells, func(p *fp.Problem) { p.Initial = grid.Normal(0.2, 1) }, []Quantity{Wasserstein, SinkMass(0), SinkMass(1), BlowupTime}},
		"on the seam":   {seam, func(p *fp.Problem) { p.Beta = 0.4 }, []Quantity{Wasserstein, SinkMass(0), BlowupTime}},
		"radial":        {boseEinstein, func(p *fp.Problem) { p.Beta = 0.7 }, []Quantity{Variance, Wasserstein, CentralMass, BlowupTime}},
	} {
		made, err := newComparison(problem(c.change), coarse(10_000))
		if err == nil {
			err = made.solve(context.Background())
		}
		if c.swarms(&made.problem); err == nil {
			made.runs, err = made.simulate(context.Background(), made.settings.Particles, 0, 1)
		}
		if err != nil {
			t.Fatal(err)
		}
		made.problem = problem(c.change)
		checks, _ := made.checks()
		for _, quantity := range c.failing {
			if !slices.ContainsFunc(checks, func(c Check) bool { return c.Name == quantity && c.Verdict == Disagree }) {
				t.Errorf("%s: %s does not disagree", name, quantity)
			}
		}
	}
}

func TestAJumpAtACondensateIsNoDisagreement(t *testing.T) {
	s := small(10_000)
	s.PDE.Tol, s.Observables = 0.03, []fp.Observable{indicator(0, 9)}
	r := run(t, problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 0.5 }), s)
	explained := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "jumps at a condensate") })
	if got := r.final(Observed(0)); got.Verdict != Inconclusive || !explained {
		t.Errorf("got %+v with %q", got, r.Warnings)
	}
}

func TestDistanceOnARingGoesByWayOfTheSeam(t *testing.T) {
	at := func(x float64) distribution {
		return newDistribution(fp.Snapshot{Edges: []float64{0, 10}, F: []float64{0}, Condensates: []grid.PointMass{{X: x, Mass: 2}}}, 0)
	}
	for _, c := range []struct{ x, z, want float64 }{{1, 4, 3}, {1, 9.5, 1.5}, {0, 10, 0}} {
		r := newRuler(at(c.x), at(c.z))
		if got := r.distanceOnRing(r.cumulative(at(c.x)), r.cumulative(at(c.z))); !(math.Abs(got-c.want) <= 1e-12) {
			t.Errorf("from %v to %v: got %v, want %v", c.x, c.z, got, c.want)
		}
	}
}
