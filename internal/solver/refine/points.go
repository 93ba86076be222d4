package refine

import (
	"math"

	"fpsolve/internal/solver/run"
)

func (j *judge) points() {
	for k := range j.outcome.Snapshots {
		s := &j.outcome.Snapshots[k]
		for _, x := range j.Points {
			s.At = append(s.At, j.densityAt(x, k, s.Row))
		}
	}
}

// fold returns a distance from the centre on the side that was solved for.
func (j *judge) fold(y, mirror float64) float64 {
	if j.Folded {
		return mirror + math.Abs(y-mirror)
	}
	return y
}

// densityAt estimates f(x) in snapshot k.
func (j *judge) densityAt(x float64, k, row int) Estimate {
	r := &j.outcome.Rows[row]
	sites, onSite := r.Parts, -1
	if j.Drift == nil {
		sites = []Part{{r.Center.Value, r.Condensate}}
	}
	for k, site := range sites {
		if math.Abs(x-site.X) <= 2e-12*(j.Right-j.Left) {
			onSite = k
		}
	}
	if row == 0 {
		f := j.Mass * j.Initial.Density(x)
		for _, atom := range j.Initial.PointMasses() {
			if atom.X == x {
				f = math.NaN()
			}
		}
		return j.estimate(f, f, 0)
	}
	of := func(trace *run.Trace, beside float64) float64 {
		p, y := trace.Snapshots[k], x-trace.Samples[row].Origin
		if j.AtCenter(x) && j.Weight == nil && trace.Samples[row].Origin == j.Center {
			y = 0
		}
		if y := j.fold(y, 0); j.Contracts && (y < p.Y(p.Edges[0]) || y > p.Y(p.Edges[len(p.Mass)])) {
			return 0
		}
		first := p.Edges[0]
		if j.Radial > 0 && j.Left == 0 && j.Core.Cusp == 0 { // where the measure vanishes, masses say nothing
			first = p.Middle(0)
		}
		return p.Density(min(max(j.fold(y, trace.Samples[row].Mirror)+beside, p.Y(first)), p.Y(p.Edges[len(p.Mass)])))
	}
	f, cell := of(j.fine, 0), j.fine.Snapshots[k].WidthAt(j.fold(x-j.fine.Samples[row].Origin, j.fine.Samples[row].Mirror))
	sharp := len(j.fine.Snapshots[k].Core) > 0 && math.IsNaN(j.fine.Samples[row].Max) // a peak that the mesh leaves unresolved
	if math.IsInf(f, 0) || onSite >= 0 && (sites[onSite].Value > 0 || sharp) {
		return Estimate{math.NaN(), math.NaN()}
	}
	scale := max(f, j.Mass/j.Volume())
	e := j.estimate(of(j.coarse, 0), f, 3*scale)
	for _, cells := range [...]float64{-4, -2, -1, 1, 2, 4} { // the difference may pass through 0 here
		beside := cells * cell
		e.Error = max(e.Error, 0.5*math.Abs(of(j.fine, beside)-of(j.coarse, beside)))
	}
	e.Error += j.unresolved(x) * f
	j.note("the density at a point", j.Times[row], e.Error, scale)
	return e
}
