package particle

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/formula"
)

// written is a linear problem with formulas for the drift and H, of which the structure is known.
func written(t *testing.T, drift, h string) fp.Problem {
	p := problem(func(p *fp.Problem) { p.Beta, p.Initial = 0, grid.Normal(0, 0.2) })
	var errs [3]error
	p.Drift, p.Varying.Drift, errs[0] = formula.OfXYOrT("drift", drift)
	p.H, p.Varying.H, errs[1] = formula.OfXYOrT("H", h)
	p.Structure.Coefficients, errs[2] = formula.FeaturesOfXYT("drift", "("+drift+")+("+h+")")
	if errs != [3]error{} {
		t.Fatal(errs)
	}
	return p
}

// Each drift shifts the swarm by 1.
func TestPulsesAreNotSteppedOver(t *testing.T) {
	for drift, stops := range map[string][]float64{
		"exp(-((t-0.37)/1e-9)^2)/(1e-9*sqrt(pi))":          {0.37},
		"(0.37<t<0.37+1e-8)/1e-8":                          {0.37, 0.37 + 1e-8},
		"(mod(t-0.2,0.5)<1e-6)/2e-6":                       {0.2, 0.2 + 1e-6, 0.7, 0.7 + 1e-6},
		"exp(-((t-0.37)/1e-5)^2-(x/99)^2)/(1e-5*sqrt(pi))": {0.37},
		"exp(-(sin(10*pi*(t-0.05))/1e-4)^2)*1e4*sqrt(pi)":  nil,
		"(abs(x)<9)*(1+sin(20*pi*t))":                      {},
	} {
		known := written(t, drift, "1")
		known.Sigma2, known.Domain = 0, [2]float64{-1e6, 1e6}
		problems := []fp.Problem{known}
		if declared := known; stops != nil {
			declared.Structure.Coefficients, declared.Stops = nil, stops
			problems = append(problems, declared)
		}
		for _, p := range problems {
			r := simulate(t, p, Settings{Particles: 1000, Times: []float64{}})
			if v := r.last().V; !(math.Abs(v-1.04) < 0.005) || len(r.Warnings) > 0 {
				t.Errorf("%s with the stops %v: V is %v, want 1.04; %v", drift, p.Stops, v, r.Warnings)
			}
		}
	}
}

func TestUnresolvedFeaturesAreWarnedOf(t *testing.T) {
	const barrier = "6*(x-0.3)/0.02^2*exp(-((x-0.3)/0.02)^2)"
	for _, c := range []struct {
		drift, h        string
		sampled, warned bool
	}{
		{barrier, "1", false, true},
		{barrier, "1", true, true},
		{"exp(-((x-0.3)/1e-9)^2)*1e9", "1", false, true},
		{"(abs(x-0.3)<1e-7)*(0.05<t<0.0501)*1e7", "1", false, true},
		{"0", "abs(x-0.3)<1e-5 ? 0.01 : 1", false, true},
		{"0", "1+0.6*tanh((x-0.3)/1e-3)", false, true},
		{"exp(-((x-0.3)/1e-9)^2)", "1", false, false},     // too weak to matter
		{"exp(-((x-2.9)/1e-9)^2)*1e9", "1", false, false}, // not reached
		{"-sign(x)+sin(5*x)", "x<0.3 ? 1 : 2", false, false},
		{"-sign(x)+sin(5*x)", "x<0.3 ? 1 : 2", true, false},
	} {
		p := written(t, c.drift, c.h)
		if p.Time = 0.1; c.sampled {
			p.Structure.Coefficients = nil
		}
		if r := simulate(t, p, Settings{Particles: 2000, Times: []float64{}}); r.warns("narrower than its bins") != c.warned {
			t.Errorf("%+v: the warnings are %q", c, r.Warnings)
		}
	}
}

// With Fick's noise a uniform density is steady, whatever H is.
func TestAThinLayerActsAsAJump(t *testing.T) {
	p := written(t, "0", "1+0.6*tanh((x-0.3)/1e-6)")
	p.Noise, p.Initial, p.Domain = fp.Fick, grid.Density{}, [2]float64{-1, 1}
	beyond, _ := formula.OfXYT("observe", "x>0.3")
	r := simulate(t, p, Settings{Particles: 10000, Times: []float64{}, Observables: []fp.Observable{beyond}})
	if got := r.Observed[0].Value[1]; !(math.Abs(got-0.35) < 4*r.Observed[0].StandardError[1]) || len(r.Warnings) > 0 {
		t.Errorf("the mass beyond the layer is %v, want 0.35; %v", got, r.Warnings)
	}
}

func TestNarrowObservablesAndKernelsAreWarnedOf(t *testing.T) {
	for width, warned := range map[string]bool{"1e-7": true, "0.1": false} {
		p := written(t, "-x", "1")
		observable, interaction := "abs(x-0.1)<"+width, "(abs(z-x)<"+width+")/10"
		phi, _ := formula.OfXYT("observe", observable)
		p.Structure.Observables, _ = formula.FeaturesOfXYT("observe", observable)
		p.Interaction, _ = formula.OfXZ("interaction", interaction)
		p.Structure.Offsets, _ = formula.OffsetsOfXZ("interaction", interaction)
		p.Time = 0.01
		r := simulate(t, p, Settings{Particles: 5000, Times: []float64{}, Observables: []fp.Observable{phi}})
		if r.warns("feature of an observable") != warned || r.warns("varies within a bin") != warned {
			t.Errorf("the width %s gives the warnings %q", width, r.Warnings)
		}
	}
}
