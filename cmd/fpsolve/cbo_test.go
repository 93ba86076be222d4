package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func TestCBOPage(t *testing.T) {
	checkPage(t, "cbo.md", map[string]func(*recipe){
		"The paper's case": func(r *recipe) {
			p := r.results[0]
			center, width := p.number("series.@15.center"), p.number("lump.width")
			p.covers("lump.mass", 12, 0)
			p.covers("series.@15.V", 12*(center-0.73)*(center-0.73), 24*(0.73-center)*width)
			if p.value("blowup") != nil {
				r.Error("a lump is no blow-up")
			}
			r.quotes(p.number("series.@1.V"), p.number("series.@15.V"), center)
		},
		"A start that misses the minimiser": func(r *recipe) {
			// Early on, the plateau's tail is a Gaussian of variance σ²t from its edge.
			early := 2 / (1 + 2*1e6*0.25*1e-4)
			r.results[0].covers("series.@0.0001.center", early, 1e-5)
			r.results[1].covers("series.@0.center", 2.5/6, 1e-12)
			r.results[1].covers("series.@0.1.center", 0.717602, 3e-5) // by a separate solver for ln f
			r.quotes(early, r.results[0].number("series.@1.V"), 2.5/6, 0.717602)
		},
		"A growing γ": func(r *recipe) {
			r.quotes(r.results[0].number("series.@5.center"), r.results[0].number("series.@5.V"))
		},
		"Where N particles stop following the equation": func(r *recipe) {
			for k, start := range []struct{ mean, sd float64 }{{1, 0.3}, {2, 0.2}} {
				variance := func(t float64) float64 { return 0.125 + (start.sd*start.sd-0.125)*math.Exp(-2*t) }
				share := func(t float64) float64 { return 1 / (1 + 100*variance(t)) }
				mean := start.mean * math.Exp(quad.Fixed(share, 0, 0.5, 50, nil, 0)-0.5)
				r.results[k].covers("series.@0.5.V", mean*mean+variance(0.5), 1e-5) // the wall at 3 cuts off a little
				r.quotes(start.mean*share(0), mean*mean+variance(0.5))
			}
		},
	})
}
