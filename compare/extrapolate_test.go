package compare

import (
	"math"
	"testing"

	"fpsolve/fp"
)

// T* is from an independent code, or exact for cbo.
func TestParticlesAloneFindTheBlowupTime(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*fp.Problem)
		want   float64
	}{
		"bell": {func(p *fp.Problem) { bell(p); p.Time = 0.2 }, 0.13675},
		"cbo":  {func(p *fp.Problem) { p.Model, p.Mass, p.Time = fp.CBO, 12, 0.2 }, math.Log1p(1.25/math.Pow(2, 2.25)) / (2.25 * 1.25)},
	} {
		s := small(20_000)
		s.Runs, s.RTol = 2, 0.1
		b, err := FindBlowup(t.Context(), problem(c.change), s)
		if err != nil || b == nil || !(math.Abs(b.Time-c.want) <= min(b.Error, 0.03*c.want) && b.Error <= 0.1*c.want) {
			t.Errorf("%s: got %+v and %v, want %v", name, b, err, c.want)
		}
	}
}

func TestParticlesFindNoBlowupWhereThereIsNone(t *testing.T) {
	for name, change := range map[string]func(*fp.Problem){
		"subcritical": quiet,
		"too early":   func(p *fp.Problem) { p.Mass, p.Time = 12, 0.1 },
		"linear":      func(p *fp.Problem) { cbo(p); p.Beta = 0 },
		"a lump":      func(p *fp.Problem) { cbo(p); p.Objective = fp.FunctionOf(math.Cosh) },
	} {
		if b, err := FindBlowup(t.Context(), problem(change), small(20_000)); b != nil || err != nil {
			t.Errorf("%s: got %+v and %v", name, b, err)
		}
	}
}

// The times are 4 − r^power, whereas the extrapolation assumes the power 2.
func TestExtrapolationCoversAnotherOrder(t *testing.T) {
	for _, power := range []float64{-0.5, 0.3, 1, 2, 3} {
		var levels []Filling
		for _, radius := range []float64{0.2, 0.1, 0.05} {
			time := 4 - math.Pow(radius, power)
			levels = append(levels, Filling{Radius: radius, times: []float64{time - 1e-6, time + 1e-6}})
		}
		time, uncertainty := extrapolate([3]Filling(levels), 2)
		if power < 0 != math.IsNaN(time) || power > 0 && !(math.Abs(time-4) <= uncertainty) || power == 2 && !(math.Abs(time-4) < 1e-12) {
			t.Errorf("power %v: got %v ± %v", power, time, uncertainty)
		}
	}
}

// These are the paper's case with σ² = 0.01, over T*. They happen to fit the order 2, with the limit 0.9.
func TestExtrapolationRefusesTimesFarFromTheirLimit(t *testing.T) {
	var levels [3]Filling
	for k, time := range []float64{0.2487, 0.7335, 0.8574} {
		levels[k] = Filling{Radius: math.Exp2(-float64(k)), times: []float64{time - 1e-4, time + 1e-4}}
	}
	if time, uncertainty := extrapolate(levels, 2); !math.IsNaN(time) {
		t.Errorf("got %v ± %v", time, uncertainty)
	}
}
