package particle

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// The values of V are exact where the name says so. The others come from an independent finite-volume code on
// thousands of cells, extrapolated.
func TestStableSchemeFollowsTheEquation(t *testing.T) {
	bell := grid.Normal(0, 0.5)
	for name, c := range map[string]struct {
		change func(*fp.Problem)
		want   float64
	}{
		"exact Ornstein–Uhlenbeck": {func(p *fp.Problem) { p.Beta, p.Initial = 0, grid.Normal(1, 0.2) }, 0.125 + 0.915*math.Exp(-2)},
		"exact α = 0 from a delta": {func(p *fp.Problem) { p.Alpha, p.Initial = 0, grid.Delta(1) }, 0.0625 + 0.9375*math.Exp(-4)},
		"exact from a delta at 0":  {func(p *fp.Problem) { p.Beta, p.Center, p.Initial = 0, 0.1, grid.Delta(0) }, 0.125 - 0.115*math.Exp(-2)},
		"exact walls":              {func(p *fp.Problem) { p.Beta, p.Lambda, p.Sigma2, p.Initial = 0, 1e-9, 100, grid.Delta(3) }, 3},
		"exact linear cbo": {func(p *fp.Problem) { p.Model, p.Beta, p.Initial = fp.CBO, 0, grid.Uniform(-0.5, 0.5) },
			math.Exp(-1.75) / 12},
		"exact Student": {func(p *fp.Problem) {
			p.Beta, p.Domain, p.Initial = 0, [2]float64{-60, 60}, grid.Normal(1, 0.5)
			p.H = fp.CoefficientOf(func(_, y float64) float64 { return math.Sqrt(1 + y*y) })
		}, 1./7 + (1.25-1./7)*math.Exp(-1.75)},
		"before blow-up": {func(p *fp.Problem) { p.Mass, p.Time = 12, 0.05 }, 21.0843},
		"after blow-up":  {func(p *fp.Problem) { p.Mass = 12 }, 0.894589},
		"bell":           {func(p *fp.Problem) { p.Alpha, p.Mass, p.Initial = 3, 3, bell }, 0.187275},
		"η":              {func(p *fp.Problem) { p.Alpha, p.Eta, p.Mass, p.Initial = 3, 0.125, 6, bell }, 0.215583},
		"η by formula": {func(p *fp.Problem) {
			p.Alpha, p.H, p.K, p.Mass, p.Initial, p.Time = 3, power(0.125), power(0.75), 6, bell, 0.5
		}, 0.397772},
		"cbo":            {func(p *fp.Problem) { p.Model, p.Mass, p.Time = fp.CBO, 12, 0.5 }, 3.58162},
		"cbo by formula": {func(p *fp.Problem) { p.H, p.Mass, p.Time = power(1), 12, 0.5 }, 3.58162},
		"moving condensate": {func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Initial, p.Domain, p.Time = 3, 3, grid.Normal(0.7, 0.4), [2]float64{-6, 6}, 0.5
			p.Objective, p.Gamma = wells, 2
		}, 0.397761},
		"moving near a wall": {func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Domain, p.Gamma = 1, 2, [2]float64{-1, 1}, 20
			p.Objective = fp.FunctionOf(func(x float64) float64 { return (x - 0.9) * (x - 0.9) })
		}, 0.207166},
	} {
		for _, mollifier := range []Mollifier{Box, Gaussian} {
			row := simulate(t, problem(c.change), Settings{Particles: 40_000, Bins: 101, Mollifier: mollifier, Times: []float64{}}).last()
			if !(math.Abs(row.V-c.want) <= 0.015*c.want+3*row.VError) {
				t.Errorf("%s, %s: V = %v ± %v, want %v", name, mollifier, row.V, row.VError, c.want)
			}
		}
	}
}

func TestCBOIsFollowedThroughFourOrdersOfMagnitude(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Model, p.Mass, p.Time = fp.CBO, 12, 5 })
	r := simulate(t, p, Settings{Particles: 400_000, Bins: 101, Times: []float64{}})
	const want = 0.000504376 // from 36; the source is that of the test above
	if row := r.last(); !(math.Abs(row.V-want) <= 3*row.VError) || !(row.VError <= 0.1*want) {
		t.Errorf("V = %v ± %v, want %v", row.V, row.VError, want)
	}
}

// Nearly all the mass is in the bins at the centre, which moves by far less than their width in a step. The equation's centre
// comes from package fp, and has the error 7e-6.
func TestANarrowPeakFollowsAMovingCenter(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Model, p.Alpha, p.Mass, p.Time = fp.CBO, 0.25, 12, 2.5
		p.Objective = fp.FunctionOf(func(x float64) float64 { return square(x-0.73) - 10*math.Cos(2*math.Pi*(x-0.73)) })
	})
	if got := simulate(t, p, Settings{Particles: 50_000, Times: []float64{}}).last().Center; !(math.Abs(got-0.728028) < 6e-5) {
		t.Errorf("the centre is %v, want 0.728028", got)
	}
}

// Without noise or crowding, a step of Euler's method multiplies y by 1 − λΔt.
func TestPaperSchemeIsEulersMethodAndHitsRowsWithoutSlivers(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Sigma2, p.Beta, p.Time = 0, 0, 15 })
	r := simulate(t, p, Settings{Particles: 100, Scheme: Paper})
	if want := r.Series[0].V * math.Pow(0.995, 6000); r.Steps != 3000 || len(r.Series) != 101 || !(math.Abs(r.last().V/want-1) <= 1e-10) {
		t.Errorf("%d steps and %d rows to V = %v, want 3000 and 101 to %v", r.Steps, len(r.Series), r.last().V, want)
	}
}

// A delta stays in one bin of width 0.5, where f = 8 and β K f^α = 64 K: the steps are 1/(64 K).
func TestPaperSchemeLimitsItsStep(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Sigma2, p.Alpha, p.Mass, p.Center, p.Initial = 0, 2, 4, 0.25, grid.Delta(0.25) })
	s := Settings{Particles: 10, Bins: 12, Dt: 1, Scheme: Paper, Times: []float64{}}
	plain := simulate(t, p, s)
	p.K = fp.CoefficientOf(func(_, _ float64) float64 { return 3 })
	if tripled := simulate(t, p, s); plain.Steps != 64 || tripled.Steps != 192 {
		t.Errorf("%d and %d steps, want 64 and 192", plain.Steps, tripled.Steps)
	}
}

func TestPaperSchemeTreatsFormulasAsPresets(t *testing.T) {
	s := Settings{Particles: 5000, Scheme: Paper, Times: []float64{}}
	preset := simulate(t, problem(func(p *fp.Problem) { p.Model, p.Time = fp.CBO, 0.2 }), s).last()
	custom := simulate(t, problem(func(p *fp.Problem) { p.H, p.Time = power(1), 0.2 }), s).last()
	if !(math.Abs(custom.V/preset.V-1) <= 1e-10) {
		t.Errorf("V = %v, want %v", custom.V, preset.V)
	}
}

// The closed-form steady state has V = 0.60739, to which Euler's method adds about 1%.
func TestPaperSchemeReachesASubcriticalSteadyState(t *testing.T) {
	p := problem(func(p *fp.Problem) { mild(p); p.Time = 4 })
	for _, mollifier := range []Mollifier{Box, Gaussian} {
		if v := simulate(t, p, Settings{Scheme: Paper, Mollifier: mollifier}).last().V; !(math.Abs(v/0.613-1) <= 0.02) {
			t.Errorf("%s: V = %v", mollifier, v)
		}
	}
}
