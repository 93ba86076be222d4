package solution

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/profile"
)

// addPointValues gives each snapshot of an outcome with rows the density at the job's points.
func addPointValues(p *pair, o *Outcome) {
	for k := range o.Snapshots {
		s := &o.Snapshots[k]
		for _, x := range p.job.Points {
			if s.Row == 0 {
				s.At = append(s.At, p.comparison.Exact(initialDensity(p.model, x)))
			} else {
				s.At = append(s.At, density(p, x, k, s.Row, &o.Rows[s.Row]))
			}
		}
	}
}

func initialDensity(m *model.Model, x float64) float64 {
	for _, atom := range m.Initial.Measure.PointMasses() {
		if atom.X == x {
			return math.NaN()
		}
	}
	return m.Mass * m.Initial.Measure.Density(x)
}

// density estimates f(x) in snapshot k, which is at row i.
func density(p *pair, x float64, k, i int, r *Row) Estimate {
	m, fine, sample := p.model, p.fine.Snapshots[k], &p.fine.Samples[i]
	at := func(trace *driver.Trace, beside float64) float64 {
		return densityOf(p.epoch, trace.Snapshots[k], &trace.Samples[i], x, beside)
	}
	f := at(p.fine, 0)
	parts := r.Parts
	if m.Drift == nil {
		parts = []Part{{r.Center.Value, r.Condensate}}
	}
	sharp := len(fine.Core) > 0 && math.IsNaN(sample.Max) // a peak that the mesh leaves unresolved
	if math.IsInf(f, 0) || slices.ContainsFunc(parts, func(part Part) bool { return m.Domain.Same(x, part.X) && (part.Mass.Value > 0 || sharp) }) {
		return estimate.Unknown()
	}
	scale, width := max(f, m.Mass/m.Domain.Volume()), fine.WidthAt(reduce(p.epoch, x-sample.Origin, sample.Mirror))
	e := p.estimate(at(p.coarse, 0), f, 3*scale)
	for _, cells := range [...]float64{-4, -2, -1, 1, 2, 4} { // the difference may pass through 0 here
		e.Error = max(e.Error, 0.5*math.Abs(at(p.fine, cells*width)-at(p.coarse, cells*width)))
	}
	e.Error += unresolvedAt(p, x) * f
	p.comparison.Require("the density at a point", p.job.Times[i], e.Error, scale)
	return e
}

// densityOf is f in a snapshot, some way beside x.
func densityOf(e *analysis.Epoch, p *profile.Profile, sample *observe.Sample, x, beside float64) float64 {
	y := x - sample.Origin
	if e.Model.Domain.Same(x, e.Center) && e.Weight == nil && sample.Origin == e.Center {
		y = 0
	}
	y = reduce(e, y, sample.Mirror)
	first, last := p.Y(p.Edges[0]), p.Y(p.Edges[len(p.Mass)])
	if e.Contraction > 0 && (y < first || y > last) {
		return 0
	}
	if e.Model.Domain.HasOrigin() && e.Central.Cusp == 0 { // where the measure vanishes, masses say nothing
		first = p.Y(p.Middle(0))
	}
	return p.Density(min(max(y+beside, first), last))
}

// reduce returns a distance from the centre in the region that was solved for.
func reduce(e *analysis.Epoch, y, mirror float64) float64 {
	if e.Region.Reduced {
		return mirror + math.Abs(y-mirror)
	}
	return y
}
