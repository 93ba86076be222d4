package compare

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/particle"
)

func problem(change func(*fp.Problem)) fp.Problem {
	p := fp.DefaultProblem()
	change(&p)
	return p
}

func bell(p *fp.Problem)  { p.Alpha, p.Mass, p.Initial, p.Time = 3, 3, grid.Normal(0, 0.5), 2 }
func quiet(p *fp.Problem) { p.Initial = grid.Normal(0.5, 0.5) }
func cbo(p *fp.Problem)   { p.Model, p.Alpha, p.Mass, p.Time = fp.CBO, 1, 12, 4 }

func small(particles int) Settings {
	return Settings{PDE: fp.Settings{Tol: 3e-3}, Particles: particle.Settings{Particles: particles, Bins: 101, Seed: 1}}
}

func run(t *testing.T, p fp.Problem, s Settings) *Result {
	t.Helper()
	r, err := Run(context.Background(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *Result) final(name Quantity) Check {
	for _, c := range slices.Backward(r.Checks) {
		if c.Name == name {
			return c
		}
	}
	return Check{}
}

func (r *Result) names() (names []Quantity) {
	for _, c := range r.Checks {
		names = append(names, c.Name)
	}
	return slices.Compact(names)
}

func TestMethodsAgree(t *testing.T) {
	kq := []Quantity{Variance, DecayRate, Wasserstein, CentralMass, BlowupTime, SteadyDistance}
	for name, c := range map[string]struct {
		change    func(*fp.Problem)
		particles int
		checks    []Quantity
		limit     float64 // T* from an independent code, or exact for cbo
	}{
		"bell":  {bell, 20_000, kq, 0.13675},
		"paper": {func(p *fp.Problem) { p.Mass = 12 }, 20_000, kq, 0.20393},
		"η":     {func(p *fp.Problem) { bell(p); p.Eta, p.Mass, p.Time = 0.125, 6, 1 }, 20_000, kq, 0.157149},
		"cbo":   {func(p *fp.Problem) { cbo(p); p.Time = 2 }, 100_000, kq[:5], math.Log(1+1.25/2) / 1.25},
		"moving": {func(p *fp.Problem) {
			p.Initial, p.Gamma, p.Time = grid.Normal(0.7, 0.4), 2, 2
			p.Objective = fp.FunctionOf(func(x float64) float64 { return x*x + 2.5*(1-math.Cos(2*math.Pi*x)) })
		}, 20_000, []Quantity{Variance, DecayRate, Center, Wasserstein, CentralMass}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			r := run(t, problem(c.change), small(c.particles))
			if r.Verdict != Agree || !slices.Equal(r.names(), c.checks) {
				t.Errorf("%s: %+v", r.Verdict, r.Checks)
			}
			if (r.Blowup == nil) != (c.limit == 0) || r.Blowup != nil && !(math.Abs(r.Blowup.Limit/c.limit-1) <= 0.01) {
				t.Errorf("blow-up %+v, want the limit %v", r.Blowup, c.limit)
			}
		})
	}
}

func TestPaperSchemeDisagreesAfterBlowup(t *testing.T) {
	s := small(1000)
	s.Particles.Scheme, s.Particles.Bins = particle.Paper, 61
	r := run(t, problem(bell), s)
	if v := r.final(Variance); r.Verdict != Disagree || v.Verdict != Disagree || v.Particles > 0.7*v.PDE {
		t.Errorf("%s, with %+v", r.Verdict, v)
	}
}

// Each kind of check must notice swarms of a slightly different problem.
func TestEveryCheckCanFail(t *testing.T) {
	parabola := func(least float64) fp.Function {
		return fp.FunctionOf(func(x float64) float64 { return (x - least) * (x - least) })
	}
	for _, objective := range []fp.Function{nil, parabola(0)} {
		c, err := newComparison(problem(func(p *fp.Problem) { p.Mass, p.Time, p.Objective = 12, 0.3, objective }), small(20_000))
		if err == nil {
			err = c.solve(context.Background())
		}
		if err != nil {
			t.Fatal(err)
		}
		if c.problem.Lambda = 0.6; objective != nil {
			c.problem.Objective = parabola(0.2)
		}
		if c.runs, err = c.simulate(context.Background(), c.settings.Particles, 0, 1); err != nil {
			t.Fatal(err)
		}
		c.problem.Lambda = 1
		checks, _ := c.checks()
		for _, name := range (&Result{Checks: checks}).names() {
			if !slices.ContainsFunc(checks, func(c Check) bool { return c.Name == name && c.Verdict == Disagree }) {
				t.Errorf("%s does not disagree", name)
			}
		}
	}
}

func TestSmallSwarmsAreInconclusiveAndTheAdviceSettlesIt(t *testing.T) {
	p := problem(func(p *fp.Problem) { quiet(p); p.Beta = 0 })
	r := run(t, p, small(100))
	advised := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "would settle it") })
	if r.Verdict != Inconclusive || r.Particles != 100 || !advised {
		t.Fatalf("%s with %d particles: %q", r.Verdict, r.Particles, r.Warnings)
	}
	if again := run(t, p, small(int(particlesNeeded(r.Checks)))); again.Verdict != Agree {
		t.Errorf("%s with %d particles", again.Verdict, again.Particles)
	}
}

func TestDefaultSwarmsGrowUntilTheyAgree(t *testing.T) {
	s := small(0)
	s.RTol, s.Particles.Bins = 0.04, 51
	r := run(t, problem(cbo), s)
	if v := r.final(Variance); r.Verdict != Agree || r.Particles <= 100_000 || v.T != 4 || v.Sampling > 3*v.Tolerance {
		t.Errorf("%s with %d particles, and %+v", r.Verdict, r.Particles, v)
	}
}

func TestThreadsDoNotChangeTheChecks(t *testing.T) {
	s, shares := small(9000), []float64{}
	s.Threads, s.Times = 1, []float64{0.3}
	want := run(t, problem(quiet), s)
	s.Threads, s.Observer = 3, func(share float64) { shares = append(shares, share) }
	got := run(t, problem(quiet), s)
	if !reflect.DeepEqual(got.Runs, want.Runs) || got.Checks[0].T != 0.3 || got.Checks[0].Allowed != want.Checks[0].Allowed {
		t.Errorf("got %+v, want %+v", got.Checks, want.Checks)
	}
	if !slices.IsSorted(shares) || !(math.Abs(shares[len(shares)-1]-1) <= 1e-9) {
		t.Errorf("progress went %v", shares)
	}
}

func TestStudyFindsTheSamplingRate(t *testing.T) {
	study, err := Refine(context.Background(), problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 0.5 }), small(32_000))
	if err != nil {
		t.Fatal(err)
	}
	if !(math.Abs(study.SamplingRate+0.5) <= 0.12) || !(study.BinsRate < -0.5) || len(study.ByParticles) != 4 || len(study.ByBins) != 4 {
		t.Errorf("%+v", study)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for name, s := range map[string]Settings{
		"runs": {Runs: -1}, "rtol": {RTol: math.NaN()}, "at": {Times: []float64{2}},
		"tol": {PDE: fp.Settings{Tol: -1}}, "bins": {Particles: particle.Settings{Bins: -1}},
	} {
		r, err := Run(context.Background(), fp.DefaultProblem(), s)
		if input := (*fp.InputError)(nil); r != nil || !errors.As(err, &input) || input.Name != name {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestInterruptionIsNeverAgreement(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s := small(100_000)
	s.Observer = func(float64) { cancel() }
	r, err := Run(ctx, problem(quiet), s)
	if !errors.Is(err, context.Canceled) || r.Verdict != Inconclusive || r.PDE == nil {
		t.Errorf("got %+v and %v", r, err)
	}
}

// By the final time the centre is far nearer to the minimiser than the swarm is wide.
func TestASmallErrorOfTheCenterIsFound(t *testing.T) {
	parabola := func(least float64) fp.Function {
		return fp.FunctionOf(func(x float64) float64 { return (x - least) * (x - least) })
	}
	c, err := newComparison(problem(func(p *fp.Problem) { quiet(p); p.Beta, p.Objective = 0, parabola(0) }), small(20_000))
	if err == nil {
		err = c.solve(t.Context())
	}
	if err == nil {
		c.problem.Objective = parabola(0.015)
		c.runs, err = c.simulate(t.Context(), c.settings.Particles, 0, 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := c.judge(c.center(1)); got.Verdict != Disagree {
		t.Errorf("got %+v", got)
	}
}

// The swarm's centre ends about 2e-4 from the equation's, well within the lump. One that is pushed out of it is still found.
func TestAnUnresolvedLumpIsInconclusive(t *testing.T) {
	c, err := newComparison(problem(func(p *fp.Problem) {
		p.Model, p.Alpha, p.Mass, p.Time = fp.CBO, 0.25, 12, 5
		p.Objective = fp.FunctionOf(func(x float64) float64 { return (x-0.73)*(x-0.73) - 10*math.Cos(2*math.Pi*(x-0.73)) })
	}), Settings{PDE: fp.Settings{Tol: 1e-5}, Particles: small(20_000).Particles, Runs: 8})
	if err == nil {
		err = c.solve(t.Context())
	}
	if err == nil {
		c.runs, err = c.simulate(t.Context(), c.settings.Particles, 0, 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []Verdict{Inconclusive, Disagree} {
		checks, _ := c.checks()
		if got := (&Result{Checks: checks}).final(Center); got.Verdict != want {
			t.Errorf("got %+v, want %s", got, want)
		}
		for _, run := range c.runs {
			run.Series[len(run.Series)-1].Center += 0.02
		}
	}
}
