package particle

import (
	"math"
	"reflect"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"fpsolve/fp"
	"fpsolve/grid"
)

func noiseOf(h2 func(x float64) float64) fp.Coefficient {
	return fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(h2(x)) })
}

func below(limit float64) func(x float64) float64 {
	return func(x float64) float64 {
		if x < limit {
			return 1
		}
		return 0
	}
}

func observableOf(phi func(x float64) float64) fp.Observable {
	return observable(func(x, _, _ float64) float64 { return phi(x) })
}

// With β = 0 and H² = h₀ + h₁x + h₂x², the first two moments obey closed linear equations. A centre that moves with
// γ = 0 is the mean, which stays as it is. With α = 0 the rate is λ(1 + β).
func TestMomentsAtWallsWithoutNoise(t *testing.T) {
	for name, c := range map[string]struct {
		h                             [3]float64
		domain                        [2]float64
		lambda, sigma2, center, start float64
		beta                          float64
		moving                        bool
	}{
		"left":               {[3]float64{0, 1, 0}, [2]float64{0, 20}, 1, 1, 0.1, 0.3, 0, false},
		"right and steep":    {[3]float64{100, -50, 0}, [2]float64{-30, 2}, 0.5, 0.02, 1.8, 1.5, 0, false},
		"seldom reached":     {[3]float64{0, 1, 0}, [2]float64{0, 6}, 2, 0.2, 0.3, 0, 0, false},
		"centre on the wall": {[3]float64{0, 1, 0}, [2]float64{0, 20}, 0.5, 0.5, 0, 0.5, 0, false},
		"both":               {[3]float64{0, 1, -1}, [2]float64{0, 1}, 0.1, 2, 0.7, 0.1, 0, false},
		"both, from a wall":  {[3]float64{1, 0, -1. / 9}, [2]float64{-3, 3}, 0.5, 9, -1, 3, 0, false},
		"α = 0":              {[3]float64{0, 1, -1}, [2]float64{0, 1}, 0.1, 1, 0.2, 0.6, 2, false},
		"moving":             {[3]float64{0, 1, -1}, [2]float64{0, 1}, 0.3, 1, 0.2, 0.2, 0, true},
		"geometric":          {[3]float64{0, 0, 1}, [2]float64{0, 200}, 0.5, 0.3, 0.2, 1, 0, false},
	} {
		p := fp.Problem{
			Lambda: c.lambda, Sigma2: c.sigma2, Beta: c.beta, Mass: 1, Domain: c.domain, Center: c.center, Minimizer: &c.center,
			Initial: grid.Delta(c.start), Time: 1, H: noiseOf(func(x float64) float64 { return c.h[0] + x*(c.h[1]+x*c.h[2]) }),
		}
		if c.moving {
			p.Objective = wells
		}
		rate := c.lambda * (1 + c.beta)
		var flow mat.Dense
		flow.Exp(mat.NewDense(3, 3, []float64{
			0, 0, 0,
			rate * c.center, -rate, 0,
			c.sigma2 * c.h[0], 2*rate*c.center + c.sigma2*c.h[1], c.sigma2*c.h[2] - 2*rate,
		}))
		moment := func(i int) float64 { return flow.At(i, 0) + c.start*(flow.At(i, 1)+c.start*flow.At(i, 2)) }
		mean, v := moment(1), moment(2)-2*c.center*moment(1)+c.center*c.center
		const particles = 20_000
		for seed := range uint64(2) {
			row := simulate(t, p, Settings{Particles: particles, Bins: 101, Seed: seed, Times: []float64{}}).last()
			if !(math.Abs(row.V-v) < 0.01*v+3*row.VError && math.Abs(row.Mean-mean) < 4*math.Sqrt(v/particles)) {
				t.Errorf("%s, seed %d: V = %v ± %v and the mean is %v, want %v and %v", name, seed, row.V, row.VError, row.Mean, v, mean)
			}
		}
	}
}

// From the wall, the square-root process has the gamma law of shape 2λc/σ² and scale σ²(1 − e^(−λt))/(2λ).
func TestTheSwarmPilesUpAtTheWallAsTheSquareRootProcessDoes(t *testing.T) {
	p := fp.Problem{Lambda: 1, Sigma2: 1, Center: 0.1, Mass: 1, Domain: [2]float64{0, 20}, Initial: grid.Delta(0), Time: 1, H: noiseOf(math.Abs)}
	s, limits := Settings{Particles: 40_000, Times: []float64{}}, []float64{1e-8, 1e-4, 0.02, 0.5}
	for _, limit := range limits {
		s.Observables = append(s.Observables, observableOf(below(limit)))
	}
	for i, got := range simulate(t, p, s).Observed {
		if want := mathext.GammaIncReg(0.2, -2*limits[i]/math.Expm1(-1)); !(math.Abs(got.Value[1]-want) <= 0.02*want+3*got.StandardError[1]) {
			t.Errorf("the mass below %v is %v, want %v", limits[i], got.Value[1], want)
		}
	}
}

func TestSteadyStatesAtWallsWithoutNoise(t *testing.T) {
	for name, c := range map[string]steadyCase{
		"powers below 1":     {left: 0.9, right: 0.5, lambda: 0.5, center: 0.3, alpha: 1, peak: 1},
		"powers above 1":     {left: 1.5, right: 2, lambda: 0.5, center: 0.3, alpha: 1, peak: 1},
		"f levels off":       {left: 1, right: 1, lambda: 0.4, center: 0.4, alpha: 1, beta: 1, peak: 0.3},
		"K vanishes as well": {left: 1, lambda: 1, center: 0.1, alpha: 2, beta: 1, kPower: 2, peak: 1},
	} {
		p := c.problem(3 / c.lambda)
		mean := c.integrate(func(x float64) float64 { return x }) / p.Mass
		v := c.integrate(func(x float64) float64 { return (x - c.center) * (x - c.center) })
		p.Initial = grid.Uniform(0, 2*mean)
		const particles = 20_000
		row := simulate(t, p, Settings{Particles: particles, Bins: 101, Times: []float64{}}).last()
		if !(math.Abs(row.V-v) < 0.01*v+3*row.VError && math.Abs(row.Mean-mean) < 0.01*mean+3*math.Sqrt(v/p.Mass/particles)) {
			t.Errorf("%s: V = %v ± %v and the mean is %v, want %v and %v", name, row.V, row.VError, row.Mean, v, mean)
		}
	}
}

func TestThreadsDoNotChangeTheStepAtAWall(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	p := steadyCase{left: 1, right: 0.5, lambda: 0.3, center: 0.4, alpha: 1, beta: 1, peak: 0.3}.problem(0.02)
	s := Settings{Particles: 20_001, Bins: 51, Threads: 1, Times: []float64{}}
	want := simulate(t, p, s)
	if s.Threads = 3; !reflect.DeepEqual(simulate(t, p, s), want) {
		t.Error("three threads differ from one")
	}
}

func TestWarnsOfWallsThatTheSchemeDoesNotFit(t *testing.T) {
	for _, c := range []struct {
		scheme       Scheme
		left, center float64
		want         bool
	}{{Stable, 0, 0.1, false}, {Paper, 0, 0.1, true}, {Stable, 1e-4, 0.1, true}, {Stable, 1e-4, 3, false}} {
		p := fp.Problem{
			Lambda: 1, Sigma2: 0.5, Center: c.center, Mass: 1, Domain: [2]float64{c.left, 6}, Initial: grid.Delta(c.center),
			Time: 0.5, H: noiseOf(math.Abs),
		}
		if r := simulate(t, p, Settings{Particles: 1000, Scheme: c.scheme, Times: []float64{}}); r.warns("at the wall") != c.want {
			t.Errorf("%+v: %q", c, r.Warnings)
		}
	}
}
