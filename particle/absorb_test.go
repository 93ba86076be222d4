package particle

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"fpsolve/fp"
	"fpsolve/grid"
)

func TestAbsorbedMassMeetsExactAnswers(t *testing.T) {
	normal, ball := distuv.UnitNormal.CDF, 1.0
	for n := 1.0; n < 20; n++ {
		ball += 2 * math.Cos(n*math.Pi) * math.Exp(-n*n*math.Pi*math.Pi*0.15)
	}
	for name, c := range map[string]struct {
		change      func(*fp.Problem)
		left, right float64
	}{
		"inverse Gaussian": {func(p *fp.Problem) { p.Drift, p.Domain[0], p.Walls[0] = constant(1.2), -12, fp.Reflect },
			0, normal(0.2) + math.Exp(2.4)*normal(-2.2)},
		"gambler's ruin": {func(p *fp.Problem) { p.Drift, p.Initial, p.Time = constant(0.8), grid.Delta(0.4), 3 },
			1 - math.Expm1(-0.64)/math.Expm1(-1.6), math.Expm1(-0.64) / math.Expm1(-1.6)},
		"without noise":   {func(p *fp.Problem) { p.Drift, p.Sigma2, p.Initial = constant(-0.3), 0, grid.Density{} }, 0.3, 0},
		"out of a ball":   {func(p *fp.Problem) { p.Radial, p.Walls[0], p.Time = 3, fp.Reflect, 0.3 }, 0, ball},
		"between spheres": {func(p *fp.Problem) { p.Radial, p.Domain[0], p.Initial, p.Time = 3, 0.25, grid.Delta(0.5), 2 }, 1. / 3, 2. / 3},
		"at a pole": {func(p *fp.Problem) {
			p.Drift, p.Domain[1], p.Walls[1], p.Initial = drift(func(x float64) float64 { return 0.2 / x }), 10, fp.Reflect, grid.Delta(0.3)
		}, mathext.GammaIncRegComp(0.3, 0.045), 0},
		"Feller's branching": {func(p *fp.Problem) {
			p.H, p.Domain[1], p.Walls[1], p.Initial = noiseOf(identity), 30, fp.Reflect, grid.Delta(0.5)
		}, math.Exp(-1), 0},
	} {
		p := problem(func(p *fp.Problem) {
			p.Lambda, p.Beta, p.Sigma2, p.Domain, p.Initial, p.Walls = 0, 0, 1, [2]float64{0, 1}, grid.Delta(0), [2]fp.Wall{fp.Absorb, fp.Absorb}
			c.change(p)
		})
		// Few bins make long steps, at which a walk that missed the crossings within them would be far off.
		row := simulate(t, p, Settings{Particles: 60_000, Bins: 21, Times: []float64{}}).last()
		if !(math.Abs(row.AbsorbedLeft-c.left) <= 3.5*row.AbsorbedLeftError) || !(math.Abs(row.AbsorbedRight-c.right) <= 3.5*row.AbsorbedRightError) ||
			!(math.Abs(row.Mass+row.AbsorbedLeft+row.AbsorbedRight-1) <= 1e-12) {
			t.Errorf("%s: got %+v, want %v and %v", name, row, c.left, c.right)
		}
	}
}

func TestOutflowIsTheFirstPassageDensity(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Sigma2, p.Drift, p.Domain, p.Initial, p.Walls[1] = 0, 1, constant(1.2), [2]float64{-12, 1}, grid.Delta(0), fp.Absorb
	})
	for _, row := range simulate(t, p, Settings{Particles: 200_000, Times: []float64{0.3}}).Series[1:] {
		want := math.Exp(-square(1-1.2*row.T)/(2*row.T)) / math.Sqrt(2*math.Pi*math.Pow(row.T, 3))
		if !(math.Abs(row.OutflowRight-want) <= 3.5*row.OutflowRightError) || !(row.OutflowRightError <= 0.05*want) || row.OutflowLeft != 0 {
			t.Errorf("got %+v, want %v", row, want)
		}
	}
}
