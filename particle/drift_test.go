package particle

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"fpsolve/fp"
	"fpsolve/grid"
)

func drift(b func(x float64) float64) fp.Coefficient {
	return fp.CoefficientOf(func(x, _ float64) float64 { return b(x) })
}

// kernel returns k(z − x).
func kernel(k func(float64) float64) fp.Kernel {
	return func(dst, x, z []float64) {
		for i := range dst {
			dst[i] = k(z[i] - x[i])
		}
	}
}

var doubleWell = drift(func(x float64) float64 { return x - x*x*x })

func ring(p *fp.Problem) {
	p.Beta, p.Domain, p.Walls = 0, [2]float64{-math.Pi, math.Pi}, [2]fp.Wall{fp.Periodic, fp.Periodic}
}

func constant(v float64) fp.Coefficient { return drift(func(float64) float64 { return v }) }

func stepped(at, left, right float64) fp.Coefficient {
	return drift(func(x float64) float64 { return right + (left-right)*below(at)(x) })
}

func identity(x float64) float64 { return x }
func square(x float64) float64   { return x * x }

func meanUnder(density, phi func(float64) float64, from, to float64) float64 {
	weighted := func(x float64) float64 { return phi(x) * density(x) }
	return quad.Fixed(weighted, from, to, 200, nil, 0) / quad.Fixed(density, from, to, 200, nil, 0)
}

// exactMean is a problem without crowding, unless change adds it, and the exact mean of φ at its final time.
type exactMean struct {
	change func(*fp.Problem)
	phi    func(float64) float64
	want   float64
}

// checkMeans allows the scheme 1% at 101 bins, beside the sampling error.
func checkMeans(t *testing.T, cases map[string]exactMean) {
	t.Helper()
	for name, c := range cases {
		p := problem(func(p *fp.Problem) { p.Beta = 0; c.change(p) })
		r := simulate(t, p, Settings{Particles: 30_000, Bins: 101, Times: []float64{}, Observables: []fp.Observable{observableOf(c.phi)}})
		got, standardError := r.Observed[0].Value[1]/p.Mass, r.Observed[0].StandardError[1]/p.Mass
		if !(math.Abs(got-c.want) <= 0.01*math.Abs(c.want)+3.5*standardError) || len(r.Warnings) > 0 {
			t.Errorf("%s: got %v ± %v, want %v; %q", name, got, standardError, c.want, r.Warnings)
		}
	}
}

func TestAnyDriftMeetsExactMeans(t *testing.T) {
	varying := func(b func(x, t float64) float64) fp.Field {
		return func(dst, x, _ []float64, t float64) {
			for i := range dst {
				dst[i] = b(x[i], t)
			}
		}
	}
	geometric := func(noise fp.Noise) func(*fp.Problem) {
		return func(p *fp.Problem) {
			p.Model, p.Noise, p.Initial, p.Domain = fp.CBO, noise, grid.Delta(1), [2]float64{-60, 60}
		}
	}
	checkMeans(t, map[string]exactMean{
		"forced": {func(p *fp.Problem) {
			p.Varying.Drift, p.Initial = varying(func(x, t float64) float64 { return math.Sin(2*t) - x }), grid.Delta(0)
		}, identity, (math.Sin(2) - 2*math.Cos(2) + 2/math.E) / 5},
		"switched": {func(p *fp.Problem) {
			p.Varying.Drift, p.Initial = varying(func(_, t float64) float64 { return 40 * (below(0.32)(t) - below(0.3)(t)) }), grid.Delta(0)
		}, identity, 0.8},
		"growing noise": {func(p *fp.Problem) {
			p.Lambda, p.Varying.H, p.Initial = 0, varying(func(_, t float64) float64 { return 1 + t }), grid.Delta(0)
		}, square, 0.25 * 7 / 3},
		"double well": {func(p *fp.Problem) { p.Drift, p.Sigma2, p.Time = doubleWell, 1, 4 },
			square, meanUnder(func(x float64) float64 { return math.Exp(x*x - x*x*x*x/2) }, square, -3, 3)},
		"dry friction":   {func(p *fp.Problem) { p.Drift, p.Initial, p.Time = stepped(0, 1, -1), grid.Delta(0), 2 }, math.Abs, 0.125},
		"against a wall": {func(p *fp.Problem) { p.Drift, p.Initial, p.Time = constant(1), grid.Delta(3), 2 }, func(x float64) float64 { return 3 - x }, 0.125},
		"Stratonovich":   {geometric(fp.Stratonovich), identity, math.Exp(-1 + 0.125)},
		"Fick":           {geometric(fp.Fick), identity, math.Exp(-1 + 0.25)},
		// The second moment of geometric Brownian motion.
		"cbo's noise": {func(p *fp.Problem) {
			p.Model, p.Sigma2, p.Time, p.Initial, p.Domain = fp.CBO, 0.1, 5, grid.Uniform(0, 1), [2]float64{-60, 60}
			p.Drift = drift(func(x float64) float64 { return -x })
		}, square, math.Exp(-9.5) / 3},
		"round a ring": {func(p *fp.Problem) { ring(p); p.Drift, p.Initial = constant(7), grid.Delta(2) }, math.Cos, math.Cos(9) * math.Exp(-0.125)},
		"Fermi–Dirac": {func(p *fp.Problem) { // with f = ½ at x = ±1
			p.Alpha, p.Beta, p.Time, p.Mass = 1, -1, 6, quad.Fixed(fermiDirac, -3, 3, 200, nil, 0)
		}, square, meanUnder(fermiDirac, square, -3, 3)},
	})
}

func fermiDirac(x float64) float64 { return 1 / (1 + math.Exp(4*(x*x-1))) }

// From a start on the jump, the chance of each side goes like H^(2s−1), where s is 0, ½ or 1 for the three senses.
func TestJumpsOfHMeetExactMeans(t *testing.T) {
	onJump := func(noise fp.Noise) func(*fp.Problem) {
		return func(p *fp.Problem) {
			p.Lambda, p.H, p.Noise, p.Initial, p.Time = 0, stepped(0.3, 1, 3), noise, grid.Delta(0.3), 0.1
		}
	}
	// Itô's steady state is e^(−Φ)/H², with Φ continuous.
	left := quad.Fixed(func(x float64) float64 { return math.Exp(-4 * (x*x - 0.09)) }, -3, 0.3, 200, nil, 0)
	right := quad.Fixed(func(x float64) float64 { return math.Exp(-(x*x - 0.09)) / 4 }, 0.3, 3, 200, nil, 0)
	checkMeans(t, map[string]exactMean{
		"Itô":               {onJump(fp.Ito), below(0.3), 0.75},
		"Stratonovich":      {onJump(fp.Stratonovich), below(0.3), 0.5},
		"Fick":              {onJump(fp.Fick), below(0.3), 0.25},
		"the paper's drift": {func(p *fp.Problem) { p.H, p.Initial, p.Time = stepped(0.3, 1, 2), grid.Delta(0), 5 }, below(0.3), left / (left + right)},
		// Fick's noise leaves a uniform density as it is.
		"at the seam": {func(p *fp.Problem) { ring(p); p.Drift, p.H, p.Noise = constant(1), stepped(0, 1, 2), fp.Fick }, below(-2), 0.5 - 1/math.Pi},
		"on a sphere": {func(p *fp.Problem) {
			p.Radial, p.Domain, p.Lambda, p.H, p.Noise, p.Time = 3, [2]float64{0, 1}, 0, stepped(0.6, 1, 3), fp.Fick, 0.1
		}, below(0.6), 0.216},
		"a thin layer": {func(p *fp.Problem) {
			p.Domain, p.Lambda, p.Noise, p.Time = [2]float64{-0.5, 0.5}, 0, fp.Fick, 0.1
			p.H = drift(func(x float64) float64 { return 2 + math.Tanh(30*x) })
		}, below(0), 0.5},
	})
}

func TestInteractionsMeetExactMeans(t *testing.T) {
	// Kuramoto's steady state is e^(2Kr cos x/σ²), with r the mean of cos x.
	order := 1.0
	for range 100 {
		order = meanUnder(func(x float64) float64 { return math.Exp(6 * order * math.Cos(x)) }, math.Cos, -math.Pi, math.Pi)
	}
	checkMeans(t, map[string]exactMean{
		"linear": {func(p *fp.Problem) { p.Mass, p.Interaction, p.Initial = 2, kernel(identity), grid.Normal(0.5, 0.4) },
			func(x float64) float64 { return square(x - 0.5) }, 0.0625 + (0.16-0.0625)*math.Exp(-4)},
		"Kuramoto": {func(p *fp.Problem) {
			ring(p)
			p.Sigma2, p.Time, p.Initial, p.Interaction = 1, 2, grid.Delta(math.Pi), kernel(func(d float64) float64 { return 3 * math.Sin(d) })
		}, math.Cos, -order},
		// Each quantile of the uniform density moves at a constant speed, and all meet at t = 1.
		"sticky": {func(p *fp.Problem) { sticky(p); p.Time = 0.5 }, square, 1. / 12},
	})
}

func sticky(p *fp.Problem) {
	p.Beta, p.Sigma2, p.Domain = 0, 0, [2]float64{-1, 1}
	p.Interaction = kernel(func(d float64) float64 { return 1 - 2*below(0)(d) })
}

func TestAClusterDoesNotPushItself(t *testing.T) {
	r := simulate(t, problem(func(p *fp.Problem) { sticky(p); p.Time = 1.2 }), Settings{Particles: 1000, Bins: 21, Times: []float64{}})
	if row := r.last(); !(math.Abs(row.Mean-r.Series[0].Mean) <= 1e-7) || row.V > 1e-4*r.Series[0].V {
		t.Errorf("the mean went from %v to %v, and V is %v", r.Series[0].Mean, row.Mean, row.V)
	}
}

func TestAnInteractionTakesNoMoreValuesThanParticles(t *testing.T) {
	const particles = 400_000
	for _, bins := range []int{101, 1501} {
		var values atomic.Int64
		p := problem(func(p *fp.Problem) {
			p.Beta, p.Time = 0, 1e-6
			p.Interaction = func(dst, x, z []float64) { values.Add(int64(len(dst))); kernel(identity)(dst, x, z) }
		})
		r := simulate(t, p, Settings{Particles: particles, Bins: bins, Times: []float64{}})
		sums := 2*r.Steps + 4 // two in a step, and those of the start
		if got := int(values.Load()); got > sums*min(particles, (bins+2)*(bins+2)) {
			t.Errorf("%d bins: %d values in %d sums", bins, got, sums)
		}
	}
}

// From the origin, the radius over σ√t has the χ distribution.
func TestRadiusIsABesselProcess(t *testing.T) {
	cases := map[string]exactMean{}
	for name, d := range map[string]int{"2": 2, "3": 3, "5": 5, "100": 100} {
		tenth := 0.5 * math.Sqrt(distuv.ChiSquared{K: float64(d)}.Quantile(0.1))
		cases[name] = exactMean{func(p *fp.Problem) {
			p.Radial, p.Domain, p.Lambda, p.Initial, p.Time = d, [2]float64{0, 10}, 0, grid.Delta(0), 1
		}, below(tenth), 0.1}
	}
	cases["Ornstein–Uhlenbeck"] = exactMean{func(p *fp.Problem) { p.Radial, p.Domain, p.Initial = 20, [2]float64{0, 10}, grid.Normal(0, 0.8) },
		square, 20 * (0.125 + (0.64-0.125)*math.Exp(-2))}
	cases["cbo"] = exactMean{func(p *fp.Problem) {
		p.Radial, p.Domain, p.Model, p.Initial = 3, [2]float64{0, 60}, fp.CBO, grid.Delta(1)
	},
		square, math.Exp(0.75 - 2)}
	checkMeans(t, cases)
}

// With the drift a/x and σ = 1, x²/t from a start at 0 has the χ² distribution with 1 + 2a degrees of freedom.
func TestPolesOfTheDriftMeetExactMeans(t *testing.T) {
	cases := map[string]exactMean{}
	for name, a := range map[string]float64{"attracts": -0.3, "repels a little": 0.2, "repels": 3} {
		third := math.Sqrt(distuv.ChiSquared{K: 1 + 2*a}.Quantile(0.3))
		cases[name] = exactMean{func(p *fp.Problem) {
			p.Drift, p.Sigma2, p.Domain, p.Initial = drift(func(x float64) float64 { return a / x }), 1, [2]float64{0, 10}, grid.Delta(0)
		}, below(third), 0.3}
	}
	cases["both walls"] = exactMean{func(p *fp.Problem) { // the steady state is (1 − x²)^(−¼)
		p.Drift, p.Sigma2, p.Domain, p.Time = drift(func(x float64) float64 { return x / (1 - x*x) / 4 }), 1, [2]float64{-1, 1}, 2
	}, square, 0.4}
	checkMeans(t, cases)
}

// V after blow-up comes from an independent finite-volume code.
func TestCondensatesOfAnyDriftConverge(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*fp.Problem)
		want   float64
	}{
		"by formula": {func(p *fp.Problem) { p.Mass, p.Drift = 12, drift(func(x float64) float64 { return -x }) }, 0.894589},
		// The same problem on each half of a ring, with one of the two sinks on the seam.
		"two on a ring": {func(p *fp.Problem) {
			p.Mass, p.Domain, p.Walls = 24, [2]float64{-6, 6}, [2]fp.Wall{fp.Periodic, fp.Periodic}
			p.Drift = drift(func(x float64) float64 { return -math.Remainder(x, 6) })
		}, 2 * 0.894589},
		"Bose–Einstein": {func(p *fp.Problem) {
			p.Radial, p.Alpha, p.Mass, p.Sigma2, p.Domain, p.Initial = 3, 1, 80, 2, [2]float64{0, 8}, grid.Normal(0, 1)
		}, 91.3524},
	} {
		p, period := problem(c.change), 6.0
		if p.Radial > 0 {
			period = math.Inf(1)
		}
		fromSink := observableOf(func(x float64) float64 { return square(math.Remainder(x, period)) })
		miss := func(bins int) (share, standardError float64) {
			o := simulate(t, p, Settings{Particles: 40_000, Bins: bins, Times: []float64{}, Observables: []fp.Observable{fromSink}}).Observed[0]
			return math.Abs(o.Value[1]/c.want - 1), o.StandardError[1] / c.want
		}
		coarse, _ := miss(15)
		if fine, standardError := miss(101); !(fine < 0.015+3*standardError && fine < max(coarse, 3*standardError)) {
			t.Errorf("%s: V is off by %v at 15 bins, and by %v ± %v at 101", name, coarse, fine, standardError)
		}
	}
}

func TestThePaperSchemeRefusesWhatItHasNoStepFor(t *testing.T) {
	_, err := Simulate(context.Background(), problem(ring), Settings{Scheme: Paper})
	if input := (*fp.InputError)(nil); !errors.As(err, &input) || input.Name != "scheme" {
		t.Errorf("got %v", err)
	}
}

func TestThreadsDoNotChangeAnyDrift(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	p := problem(func(p *fp.Problem) {
		p.Drift, p.Interaction, p.H, p.Mass, p.Time = doubleWell, kernel(math.Sin), stepped(0.3, 1, 2), 0.5, 0.03
		p.Domain, p.Walls = [2]float64{-1.5, 1.5}, [2]fp.Wall{fp.Absorb, fp.Reflect}
	})
	s := Settings{Particles: 13_001, Bins: 41, Threads: 1, Times: []float64{}}
	want := simulate(t, p, s)
	s.Threads = 3
	if got := simulate(t, p, s); got.last() != want.last() || !reflect.DeepEqual(got.Snapshots, want.Snapshots) {
		t.Errorf("got %+v, want %+v", got.last(), want.last())
	}
}

func widened(t *rapid.T) fp.Problem {
	p := randomProblem(t)
	p.Objective, p.Time = nil, 0.005
	p.Drift = rapid.SampledFrom([]fp.Coefficient{nil, doubleWell, constant(-2), stepped(1, 1, -1)}).Draw(t, "drift")
	p.Noise = rapid.SampledFrom([]fp.Noise{fp.Ito, fp.Stratonovich, fp.Fick}).Draw(t, "noise")
	p.Walls = rapid.SampledFrom([][2]fp.Wall{{}, {fp.Reflect, fp.Absorb}, {fp.Absorb, fp.Absorb}, {fp.Periodic, fp.Periodic}}).Draw(t, "walls")
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 1:
		p.Interaction = kernel(math.Sin)
	case 2:
		p.Radial, p.Domain[0], p.Center, p.Walls[0] = rapid.SampledFrom([]int{2, 7}).Draw(t, "d"), 0, 0, fp.Reflect
	case 3:
		p.Model, p.Eta, p.H = fp.Custom, 0, stepped(1, 1, 2)
	case 4:
		p.Beta, p.Mass, p.Initial = -1, 1, grid.Density{}
	}
	return p
}

func TestInvariantsOnRandomWiderProblems(t *testing.T) {
	ran := 0
	for seed := range 60 {
		p := rapid.Custom(widened).Example(seed)
		if p.Validate() != nil {
			continue
		}
		s := rapid.Custom(randomSettings).Example(seed)
		s.Times = []float64{}
		row := simulate(t, p, s).last()
		if ran++; row.T != p.Time || !(math.Abs((row.Mass+row.AbsorbedLeft+row.AbsorbedRight)/p.Mass-1) < 1e-12) || !(row.V >= 0) ||
			row.Mass > 0 && !(row.Mean > p.Domain[0]-1e-12 && row.Mean < 2+1e-12) {
			t.Errorf("example %d: last row %+v", seed, row)
		}
	}
	if ran < 40 {
		t.Errorf("only %d examples were valid", ran)
	}
}

func TestLimitsOfAnyDriftAreNamed(t *testing.T) {
	selfBound := func(shift float64) func(*fp.Problem) {
		return func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Sigma2, p.Initial, p.Time = 3, 4, 0.05, grid.Uniform(-0.6, 0.6), 0.05
			p.Drift, p.Interaction = drift(func(x float64) float64 { return shift - x }), kernel(identity)
		}
	}
	steep := func(wall fp.Wall) func(*fp.Problem) {
		return func(p *fp.Problem) {
			p.Beta, p.Domain[0], p.Walls[0], p.Time = 0, 0, wall, 0.1
			p.Drift = drift(func(x float64) float64 { return 1 / math.Sqrt(x) })
		}
	}
	for warning, changes := range map[string][2]func(*fp.Problem){
		"core could follow":  {selfBound(0), selfBound(0.8)},
		"drift is unbounded": {steep(fp.Reflect), steep(fp.Absorb)},
	} {
		for i, change := range changes {
			if r := simulate(t, problem(change), Settings{Particles: 10_000, Bins: 61, Times: []float64{}}); r.warns(warning) != (i == 1) {
				t.Errorf("%s, case %d: %q", warning, i, r.Warnings)
			}
		}
	}
}
