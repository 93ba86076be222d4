package coefficient

import (
	"math"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/feature"
)

// Structure is where the coefficients jump or vary quickly: what their formulas show, and what the caller has declared.
type Structure struct {
	Features     feature.Map
	Box          feature.Box
	Domain, Near feature.Window // Near is the part about the initial data
}

// NewStructure collects it for a whole run.
func NewStructure(p *fp.Problem, initial *grid.Measure) *Structure {
	s := &Structure{Domain: feature.Window{Left: p.Domain[0], Right: p.Domain[1]}}
	s.Box = feature.Box{Left: p.Domain[0], Right: p.Domain[1], Center: p.Center, End: p.Time, Focus: [2]float64{initial.Quantile(0.01), initial.Quantile(0.99)}}
	if p.Objective != nil {
		s.Box.Center = math.NaN()
	}
	s.Near = s.Domain.Near(s.Box.Focus)
	if find := p.Structure.Coefficients; find != nil {
		s.Features = find(s.Box)
	}
	if find := p.Structure.Gamma; find != nil && GammaVaries(p) {
		inTime := find(s.Box)
		s.Features.Add(feature.Map{T: inTime.T, Crowded: inTime.Crowded})
	}
	s.Features.Add(feature.Map{X: feature.Declared(p.Breaks, s.Domain), T: feature.Declared(p.Stops, feature.Window{Right: p.Time})})
	return s
}

// GammaVaries reports whether there is a consensus point whose γ depends on time.
func GammaVaries(p *fp.Problem) bool { return p.Objective != nil && p.Varying.Gamma != nil }
