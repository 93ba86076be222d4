package compare

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"fpsolve/fp"
)

func TestVerdicts(t *testing.T) {
	const student, normal = 5.8409, 2.5758 // from tables: 99%, for 3 and for infinitely many degrees of freedom
	nan := math.NaN()
	for name, c := range map[string]struct {
		m        measurement
		sampling float64
		want     Verdict
	}{
		"just within":           {measurement{particles: 0.098, betweenRuns: 0.01, solverError: 0.01}, 0.01 * student, Agree},
		"just beyond":           {measurement{particles: -0.099, betweenRuns: 0.01, solverError: 0.01}, 0.01 * student, Disagree},
		"wide interval":         {measurement{betweenRuns: 0.016}, 0.016 * student, Inconclusive},
		"own variance":          {measurement{betweenRuns: 0.016, withinSwarm: 0.02}, 0.02 * normal, Agree},
		"runs scatter too much": {measurement{betweenRuns: 0.016, withinSwarm: 0.004}, 0.016 * student, Inconclusive},
		"missed tail":           {measurement{particles: -0.3, betweenRuns: 0.01, ifEqual: 0.2}, 0.2 * normal, Inconclusive},
		"poor solver":           {measurement{betweenRuns: 0.001, solverError: 0.1}, 0.001 * student, Inconclusive},
		"no solver estimate":    {measurement{particles: 0.05, solverError: nan}, 0, Disagree},
		"no value":              {measurement{particles: nan}, 0, Inconclusive},
	} {
		c.m.scale = 1
		if got := c.m.judge(Settings{}.WithDefaults()); got.Verdict != c.want || !(math.Abs(got.Sampling-c.sampling) <= 1e-5) {
			t.Errorf("%s: got %+v, want %s and the interval %v", name, got, c.want, c.sampling)
		}
	}
}

func TestIntervalCoversTheMean(t *testing.T) {
	const trials = 4000
	source, missed := rand.New(rand.NewPCG(1, 2)), 0.0
	for range trials {
		var m measurement
		m.overRuns([]float64{source.NormFloat64(), source.NormFloat64(), source.NormFloat64(), source.NormFloat64()})
		if _, halfWidth := m.interval(4); math.Abs(m.particles) > halfWidth {
			missed++
		}
	}
	if share := missed / trials; share < 0.005 || share > 0.015 {
		t.Errorf("missed in %v of the trials", share)
	}
}

// The W₁ distance between a distribution and a shifted copy is the shift.
func TestDistanceOfAShift(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shift := rapid.Float64Range(-5, 5).Draw(t, "shift")
		f := rapid.SliceOfN(rapid.Float64Range(0.01, 9), 4, 4).Draw(t, "f")
		at := func(x float64) distribution {
			return newDistribution(fp.Snapshot{Edges: []float64{x - 1, x, x + 0.1, x + 2}, F: f[:3], Center: x + 0.5, Condensate: f[3]}, 0)
		}
		r := newRuler(at(0), at(shift))
		if got := r.distance(r.cumulative(at(0)), r.cumulative(at(shift))); !(math.Abs(got-math.Abs(shift)) <= 1e-12) {
			t.Fatalf("got %v", got)
		}
	})
}

func TestACheckThatAllowsWhatItMeasuresHasNoPower(t *testing.T) {
	for size, want := range map[float64]bool{0.01: true, 0.1: false} {
		m := measurement{size: size, scale: size, reference: 1, betweenRuns: 0.003}
		if got := m.judge(Settings{}.WithDefaults()); got.Powerless != want || got.Verdict != Agree {
			t.Errorf("size %v: got %+v", size, got)
		}
	}
}
