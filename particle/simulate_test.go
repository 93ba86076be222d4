package particle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/vec"
)

// problem returns the default problem with some changes.
func problem(change func(*fp.Problem)) fp.Problem {
	p := fp.DefaultProblem()
	change(&p)
	return p
}

var wells = fp.FunctionOf(func(x float64) float64 { return x*x + 2.5*(1-math.Cos(2*math.Pi*x)) })

func power(exponent float64) fp.Coefficient {
	return func(dst, _, y []float64) {
		for i := range dst {
			dst[i] = math.Abs(y[i])
		}
		vec.Pow(dst, dst, exponent)
	}
}

func simulate(t testing.TB, p fp.Problem, s Settings) *Result {
	t.Helper()
	r, err := Simulate(context.Background(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *Result) last() Row { return r.Series[len(r.Series)-1] }

func (r *Result) warns(of string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, of) })
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	p := problem(func(p *fp.Problem) { p.Objective, p.Eta, p.Mass, p.Time = wells, 0.125, 6, 0.03 })
	for _, scheme := range []Scheme{Stable, Paper} {
		s := Settings{Particles: 30_001, Scheme: scheme, Threads: 1, Times: []float64{0.01}, Radii: []float64{0.5}}
		want := simulate(t, p, s)
		for _, s.Threads = range []int{2, 5} {
			if !reflect.DeepEqual(simulate(t, p, s), want) {
				t.Errorf("%s: %d threads differ from one", scheme, s.Threads)
			}
		}
		otherSeed, otherRun := s, s
		otherSeed.Seed, otherRun.Run = 1, 1
		if a, b, c := want.last().V, simulate(t, p, otherSeed).last().V, simulate(t, p, otherRun).last().V; a == b || a == c || b == c {
			t.Errorf("%s: seeds and runs repeat each other: %v, %v, %v", scheme, a, b, c)
		}
	}
}

func TestPathsAgreeToRounding(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Objective, p.Gamma, p.Time = wells, 2, 0.01 })
	for _, scheme := range []Scheme{Stable, Paper} {
		var want Row
		for _, path := range vec.Paths() {
			restore := vec.Use(path)
			got := simulate(t, p, Settings{Particles: 5003, Scheme: scheme, Times: []float64{}}).last()
			restore()
			if path == vec.Portable {
				want = got
			}
			if !(math.Abs(got.V-want.V) <= 1e-12) || !(math.Abs(got.Center-want.Center) <= 1e-12) {
				t.Errorf("%s on %v: %+v, want %+v", scheme, path, got, want)
			}
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for name, s := range map[string]Settings{
		"particles": {Particles: 6e8}, "bins": {Bins: -1}, "dt": {Dt: math.NaN()}, "scheme": {Scheme: "euler"},
		"mollifier": {Mollifier: "hat"}, "threads": {Threads: -1}, "at": {Times: []float64{2}},
	} {
		r, err := Simulate(context.Background(), fp.DefaultProblem(), s)
		if input := (*fp.InputError)(nil); r != nil || !errors.As(err, &input) || input.Name != name {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestInterruptionKeepsTheRows(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	r, err := Simulate(ctx, fp.DefaultProblem(), Settings{Observer: func(Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) || len(r.Series) < 2 || len(r.Series) > 50 {
		t.Errorf("got %d rows and %v", len(r.Series), err)
	}
}

func TestObjectiveUndefinedAtEveryParticle(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Objective, p.Initial = fp.FunctionOf(math.Sqrt), grid.Uniform(-2, -1) })
	if _, err := Simulate(context.Background(), p, Settings{Particles: 100}); err == nil || !strings.Contains(err.Error(), "t = 0") {
		t.Errorf("got %v", err)
	}
}

func TestWarnsOfTooFewParticles(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Time = 0.01 })
	for particles, want := range map[int]bool{1000: true, 100_000: false} {
		if r := simulate(t, p, Settings{Particles: particles, Times: []float64{}}); r.warns("too few") != want {
			t.Errorf("%d particles: %q", particles, r.Warnings)
		}
	}
}

func TestMemoryIsTwelveBytesAParticleAndNoneAStep(t *testing.T) {
	allocated := func(particles int, time float64) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		simulate(t, problem(func(p *fp.Problem) { p.Time = time }), Settings{Particles: particles, Dt: 0.001, Times: []float64{}, Threads: 1})
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if each := allocated(1e6, 0.001) / 1e6; each > 13 {
		t.Errorf("%v bytes a particle", each)
	}
	if more := allocated(1000, 2) - allocated(1000, 0.001); more > 8000 {
		t.Errorf("2000 steps allocate %v bytes", more)
	}
}

func randomProblem(t *rapid.T) fp.Problem {
	pick := func(name string, values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, name) }
	p := fp.Problem{
		Model:  rapid.SampledFrom([]fp.Model{fp.KQ, fp.CBO, fp.Custom}).Draw(t, "model"),
		Lambda: pick("lambda", 1, 5), Sigma2: pick("sigma2", 0.25, 0, 1e-6, 100), Alpha: pick("alpha", 2.25, 0, 0.25, 10),
		Beta: pick("beta", 1, 0), Mass: pick("mass", 1, 1e-6, 12, 1e6), Domain: [2]float64{pick("left", -3, 0), 2},
		Center: pick("center", 0, 1, 2), Gamma: pick("gamma", 2, 0, 1e15), Time: 0.02,
		Initial: rapid.SampledFrom([]grid.Density{{}, grid.Delta(1), grid.Delta(2), grid.Normal(1, 0.01)}).Draw(t, "initial"),
	}
	switch p.Model {
	case fp.KQ:
		p.Eta = pick("eta", 0, 0.125, 0.49)
	case fp.Custom:
		p.H, p.K = power(pick("H", 0, 0.5, 2)), power(pick("K", 0, 1))
	}
	if rapid.Bool().Draw(t, "moving") {
		p.Objective = wells
	}
	return p
}

func randomSettings(t *rapid.T) Settings {
	return Settings{
		Particles: rapid.SampledFrom([]int{300, 1, 2}).Draw(t, "particles"),
		Bins:      rapid.SampledFrom([]int{20, 1, 2, 7}).Draw(t, "bins"),
		Mollifier: rapid.SampledFrom([]Mollifier{Box, Gaussian}).Draw(t, "mollifier"),
		Times:     []float64{0.005},
	}
}

// The examples are seeded, because their cost varies widely.
func TestInvariantsOnRandomProblems(t *testing.T) {
	for seed := range 195 {
		p := rapid.Custom(randomProblem).Example(seed)
		if seed >= 150 { // the noise vanishes at the walls
			left, exponent := p.Domain[0], []float64{1, 0.5, 2}[seed%3]
			p.Model, p.Eta, p.H = fp.Custom, 0, noiseOf(func(x float64) float64 { return math.Pow((x-left)*(2-x), exponent) })
		}
		r := simulate(t, p, rapid.Custom(randomSettings).Example(seed))
		if row := r.last(); row.T != p.Time || row.Mass != p.Mass || !(row.V >= 0) || !(row.Center >= p.Domain[0] && row.Center <= 2) {
			t.Errorf("example %d: last row %+v", seed, row)
		}
		for _, snapshot := range r.Snapshots {
			mass := 0.0
			for i, f := range snapshot.F {
				mass += f * (snapshot.Edges[i+1] - snapshot.Edges[i])
			}
			ends := [2]float64{snapshot.Edges[0], snapshot.Edges[len(snapshot.F)]}
			if !(math.Abs(mass/p.Mass-1) < 1e-12) || ends != p.Domain || !slices.IsSorted(snapshot.Edges) {
				t.Errorf("example %d: a snapshot has the mass %v on %v", seed, mass, snapshot.Edges)
			}
		}
	}
}

func benchmarkSteps(b *testing.B, p fp.Problem, s Settings) {
	s.Threads, s.Times, s.Dt = 1, []float64{}, 0.001
	p.Time = s.Dt * max(200, 1e8/float64(s.Particles)) // enough steps to outweigh the start
	steps := 0
	for b.Loop() {
		steps += simulate(b, p, s).Steps
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps*s.Particles), "ns/particle-step")
}

func mild(p *fp.Problem) { p.Alpha, p.Mass = 0.25, 12 }

func BenchmarkSize(b *testing.B) {
	for n := 10_000; n <= 1e8; n *= 10 {
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkSteps(b, problem(mild), Settings{Particles: n, Scheme: Paper}) })
	}
}

func BenchmarkStep(b *testing.B) {
	for _, c := range []struct {
		name   string
		change func(*fp.Problem)
	}{
		{"kq", func(*fp.Problem) {}},
		{"eta", func(p *fp.Problem) { p.Eta = 0.125 }},
		{"cbo", func(p *fp.Problem) { p.Model = fp.CBO }},
		{"moving", func(p *fp.Problem) { p.Objective = func(dst, x []float64) { vec.Pow(dst, x, 2) } }},
	} {
		for _, scheme := range []Scheme{Paper, Stable} {
			p := problem(mild)
			c.change(&p)
			b.Run(c.name+"/"+string(scheme), func(b *testing.B) { benchmarkSteps(b, p, Settings{Particles: 1e5, Scheme: scheme}) })
		}
	}
}
