package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/formula"
)

func formulaData(t *testing.T, text string) (sampled, guided grid.Density) {
	_, rest, err := formula.Mixture("initial", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	sampled = grid.Func(func(x float64) float64 {
		v := []float64{x}
		rest.Eval(v, v)
		return v[0]
	})
	return sampled, sampled.Guided(rest.Features)
}

func TestNarrowInitialDataKeepTheirMass(t *testing.T) {
	for text, c := range map[string]struct {
		mass, peak float64
		radial     int
		breaks     []float64
	}{
		"exp(-x^2)": {math.SqrtPi, 1, 0, nil},
		"exp(-x^2)+1e9*exp(-((x-1.2345)/1e-9)^2)":  {2 * math.SqrtPi, 1e9, 0, []float64{1.2345}},
		"exp(-x^2)+1e9*exp(-(x/1e-9)^2)":           {2 * math.SqrtPi, 1e9, 0, []float64{0}},
		"exp(-x^2)+1e8*(1.2345<x<1.2345+1e-8)":     {math.SqrtPi + 1, 1e8, 0, []float64{1.2345, 1.2345 + 1e-8}},
		"exp(-x^2)+1e8*exp(-((x-2)/1e-8)^2)":       {17 * math.Pi * math.SqrtPi, 1e8, 3, []float64{2}},
		"exp(-x^2)+1e3*exp(-((x-54321)/1e-3)^2)/2": {1.5 * math.SqrtPi, 500, 0, []float64{54321}},
	} {
		sampled, guided := formulaData(t, text)
		domain := [2]float64{-1e6, 1e6}
		if c.radial != 0 {
			domain[0] = 0
		}
		for _, p := range []fp.Problem{{Initial: guided}, {Initial: sampled, Breaks: c.breaks}, {Initial: grid.Mixture(grid.Part{Weight: 1, Density: sampled}), Breaks: c.breaks}} {
			p.Domain, p.Radial = domain, c.radial
			m, err := p.InitialMeasure()
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			within(t, text+": the mass", m.OwnMass(), c.mass, 1e-7*c.mass)
			within(t, text+": the peak", m.Peak()*m.OwnMass(), c.peak, 1e-5*c.peak)
		}
	}
}

// The masses are ζ(3), ζ(2) and Si(1) + cos 1 − 1, times constants.
func TestInitialDataWithoutAValueAtAnEnd(t *testing.T) {
	for text, c := range map[string]struct {
		right, mass float64
		radial      int
	}{
		"1/(exp(x/2)-1)": {100, 64 * math.Pi * 1.2020569031595942, 3},
		"x/(exp(x)-1)":   {50, math.Pi * math.Pi / 6, 0},
		"(1-cos(x))/x^2": {1, 0.946083070367183 + math.Cos(1) - 1, 0},
	} {
		_, guided := formulaData(t, text)
		m, err := fp.Problem{Initial: guided, Domain: [2]float64{0, c.right}, Radial: c.radial}.InitialMeasure()
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		within(t, text, m.OwnMass(), c.mass, 1e-7*c.mass)
	}
	_, pole := formulaData(t, "1/(exp(x)-1)")
	if _, err := pole.On(0, 1); err == nil {
		t.Error("a pole on a line has a mass")
	}
}

func TestMinimizerInANarrowWellOrAWideDomain(t *testing.T) {
	for text, c := range map[string]struct {
		half, x, allowed float64
		unique, sampled  bool // the samples alone find it
	}{
		"x^2-2*exp(-((x-0.7137)/1e-9)^2)":          {3, 0.7137, 1e-12, true, false},
		"x^2-2*(abs(x-0.7137)<1e-8)":               {1e6, 0.7137, 1.1e-8, true, false},
		"x^2/9+abs(x-0.7137)^0.001":                {3, 0.7137, 0, true, false},
		"-exp(-x^2)-2*exp(-(x-54321)^2)":           {1e6, 54321, 1e-6, true, false},
		"-exp(-(x+1)^2*9)-2*exp(-(x-2)^2*9)":       {1e6, 2, 1e-6, true, true},
		"(x-5000.3)^2+10*(1-cos(2*pi*(x-5000.3)))": {1e6, 5000.3, 1e-6, true, true},
		"((x-1)*(x+2))^2":                          {1e6, 1, 1e-6, false, true},
		"((x-1)*(x+2))^2+1e-3*(x+2)^2/(1+(x+2)^2)": {1e6, -2, 1e-6, true, true},
	} {
		objective, err := formula.OfX("objective", text)
		if err != nil {
			t.Fatal(err)
		}
		known := problem(func(p *fp.Problem) { p.Objective, p.Domain = objective, [2]float64{-c.half, c.half} })
		declared := known
		known.Structure.Objective, _ = formula.FeaturesOfXYT("objective", text)
		if !c.sampled {
			declared.Breaks = []float64{c.x}
		}
		for _, p := range []fp.Problem{known, declared} {
			x, unique, err := p.FindMinimizer()
			if err != nil || unique != c.unique || !(math.Abs(x-c.x) <= c.allowed) {
				t.Errorf("%s with the breaks %v: %v, unique %v, %v", text, p.Breaks, x, unique, err)
			}
		}
	}
}

// With the kernel z − x and the drift −x the variance relaxes to σ²/4 at the rate 4.
func TestLinearKernelInAWideDomain(t *testing.T) {
	p := drifting(func(x float64) float64 { return -x }, func(p *fp.Problem) {
		p.Interaction = fp.KernelOf(func(x, z float64) float64 { return z - x })
		p.Sigma2, p.Domain, p.Initial = 0.5, [2]float64{-1e6, 1e6}, grid.Normal(0, 0.5)
	})
	row := last(solve(t, p, fp.Settings{Times: ends}))
	within(t, "V", row.V, (1+math.Exp(-4))/8, row.VError)
}

func TestNarrowKernelIsNoPole(t *testing.T) {
	for _, half := range []float64{3, 1e6} {
		p := problem(func(p *fp.Problem) { p.Domain = [2]float64{-half, half} })
		p.Interaction = fp.KernelOf(func(x, z float64) float64 { return 1 / (math.Abs(z-x) + 1e-9) })
		if err := p.Validate(); err != nil {
			t.Error(err)
		}
		p.Interaction = fp.KernelOf(func(x, z float64) float64 { return 1 / (z - x) })
		if p.Validate() == nil {
			t.Errorf("a pole passes within ±%v", half)
		}
	}
}
