package optimize

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"fpsolve/internal/vec"
)

// densityByDefinition sums the mollifier over all particles, in the coordinates that the method looks at.
func densityByDefinition(s Settings, points [][]float64, i, j int) (f float64) {
	width := standardSide / float64(s.Bins)
	for _, other := range points {
		share := s.Mass / float64(len(points))
		for k, x := range points[i] {
			switch {
			case s.Method == SLCBO && k != j:
			case s.Mollifier == Gaussian:
				variance := width * width / (2 * math.Pi)
				share *= math.Exp(-(x-other[k])*(x-other[k])/(2*variance)) / math.Sqrt(2*math.Pi*variance)
			case math.Floor((x+3)/width) == math.Floor((other[k]+3)/width):
				share /= width
			default:
				share = 0
			}
		}
		f += share
	}
	return f
}

// stepByDefinition is one noiseless step of the paper's algorithm, in plain loops.
func stepByDefinition(s Settings, points [][]float64) (moved [][]float64) {
	center, total, dt := make([]float64, 2), 0.0, s.Dt
	pulls := make([][2]float64, len(points))
	for i, x := range points {
		weight := math.Exp(-s.Gamma * bowl(x))
		total += weight
		for j := range x {
			if center[j] += weight * x[j]; s.Method != CBO {
				pulls[i][j] = s.Beta * math.Pow(densityByDefinition(s, points, i, j), s.Alpha)
				dt = min(dt, 1/pulls[i][j])
			}
		}
	}
	for i, x := range points {
		moved = append(moved, slices.Clone(x))
		for j := range x {
			moved[i][j] -= dt * s.Lambda * (x[j] - center[j]/total) * (1 + pulls[i][j])
		}
	}
	return moved
}

func TestStepsFollowTheirDefinition(t *testing.T) {
	s := PaperSettings()
	s.Lambda, s.Sigma2, s.Alpha, s.Beta, s.Mass, s.Gamma, s.Bins, s.Boundary = 0.6, 0, 1.3, 2, 5, 0.7, 7, Open
	for i := range 61 {
		s.Start = append(s.Start, []float64{5 * math.Sin(float64(i*i)), 2 * math.Cos(float64(i))})
	}
	s.Particles = len(s.Start)
	for _, path := range vec.Paths() {
		defer vec.Use(path)()
		for _, s.Dt = range []float64{0.01, 5} { // the second is shortened
			for _, s.Method = range []Method{SLCBO, CBO, Full, "gaussian"} {
				if s.Mollifier = Box; s.Method == "gaussian" {
					s.Method, s.Mollifier = Full, Gaussian
				}
				w := stepped(t, Problem{Dim: 2, Objective: ObjectiveOf(bowl)}, s, 2)
				for i, want := range stepByDefinition(s, stepByDefinition(s, s.Start)) {
					if !(math.Hypot(w.columns[0][i]-want[0], w.columns[1][i]-want[1]) < 1e-11) {
						t.Fatalf("%v %s %s, dt %v: particle %d is not at %v", path, s.Method, s.Mollifier, s.Dt, i, want)
					}
				}
			}
		}
	}
}

func started(p Problem, s Settings) *search {
	r := newSearch(newSearcher(p, s.WithDefaults()), runsWithHistory)
	r.afterIteration = func() {}
	return r
}

func stepped(t *testing.T, p Problem, s Settings, steps int) *swarm {
	r := started(p, s)
	for range steps {
		if err := r.iterate(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return r.strategy.(*axial).swarm
}

// With γ = 0 the centre is the mean, and each step multiplies the variance by (1 − λΔt)² + σ²Δt.
func TestNoiseHasTheRightSize(t *testing.T) {
	s := PaperSettings()
	s.Method, s.Sigma2, s.Gamma, s.Particles, s.Boundary = CBO, 0.5, 0, 50_000, Open
	got, _ := stepped(t, builtin(t, "sphere", 4, 0), s, 20).variance(nil)
	if want := 4 * 3 * math.Pow(0.95*0.95+0.025, 20); !(math.Abs(got/want-1) < 0.03) {
		t.Errorf("variance %v, want %v", got, want)
	}
}

func TestAnEpochEvaluatesEachParticleOnce(t *testing.T) {
	s := DefaultSettings()
	s.Method, s.Particles, s.Batch = SLCBO, 12, 4
	var want, seen []float64
	for i := range s.Particles {
		want, s.Start = append(want, float64(i)/8), append(s.Start, []float64{float64(i) / 8})
	}
	stepped(t, Problem{Dim: 1, Objective: ObjectiveOf(func(x []float64) float64 { seen = append(seen, x[0]); return 0 })}, s, 3)
	if slices.Equal(seen, want) || !slices.Equal(slices.Sorted(slices.Values(seen)), want) {
		t.Errorf("evaluated %v", seen)
	}
}

func TestSchedules(t *testing.T) {
	s := Settings{Schedule: Geometric, GammaGrowth: 2}
	g := weigher{gamma: 1, weights: make([]float64, 3)}
	for _, gamma := range []float64{1, 2, 4} {
		if w := g.weigh(&s, []float64{1e6, 1e6 + 1, math.Inf(1)}, 1e6); !(math.Abs(w[1]-1/(1+math.Exp(gamma))) < 1e-15) || w[2] != 0 {
			t.Errorf("at γ = %v the weights are %v", gamma, w)
		}
	}
	// Two weights in the ratio 1 : 3 have the effective size 1.6.
	s = Settings{Schedule: ESS, EffectiveShare: 0.8}
	for _, gap := range []float64{1e-200, 1, 1e200} {
		if w := g.weigh(&s, []float64{0, gap, math.Inf(1)}, 0); !(math.Abs(w[1]-0.25) < 1e-3) {
			t.Errorf("with a gap of %v the weights are %v", gap, w)
		}
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	for _, method := range axialMethods {
		s := PaperSettings()
		s.Method = method
		r := started(Problem{Dim: 20, Objective: func(dst []float64, x [][]float64) error { copy(dst, x[0]); return nil }}, s)
		if n := testing.AllocsPerRun(50, func() { _ = r.iterate(t.Context()) }); n != 0 {
			t.Errorf("%s: %v allocations an iteration", method, n)
		}
	}
}

func BenchmarkRastrigin(b *testing.B) {
	for _, c := range []struct {
		method Method
		bins   int
	}{{CBO, 0}, {SLCBO, 2001}, {SLCBO, 200_001}, {Full, 0}} {
		b.Run(fmt.Sprintf("%s/bins=%d", c.method, c.bins), func(b *testing.B) {
			p, s := builtin(b, "rastrigin", 20, 0), PaperSettings()
			s.Method, s.Bins, s.Gamma, s.StopVariance = c.method, c.bins, 50, 0
			for b.Loop() {
				mustMinimize(b, p, s)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*s.MaxIterations*s.Particles*p.Dim), "ns/coordinate-step")
		})
	}
}
