package solution

import (
	"math"
	"slices"

	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// snapshots returns the fine run's, and their greatest L¹ error. It may raise the comparison's floor.
func snapshots(p *pair) (all []Snapshot, l1Error float64) {
	l1Error = p.comparison.Exact(0).Error
	var transfer profile.Transfer
	for k, fine := range p.fine.Snapshots {
		row, _ := slices.BinarySearch(p.job.Times, p.job.Snapshots[k])
		sample, coarse := &p.fine.Samples[row], p.coarse.Snapshots[k]
		s := Snapshot{Row: row, Origin: sample.Origin, Edges: reportedEdges(p, fine, coreRadii(p, fine, coarse, row))}
		s.Masses = make([]float64, len(s.Edges)-1)
		exact := row == 0 && p.compares() // the data themselves
		if !exact {
			transfer.Plan(s.Masses, fine, s.Edges, 0)
		}
		if !exact && p.compares() {
			l1Error = max(l1Error, compareCells(p, &s, coarse, &transfer))
		}
		if p.epoch.Region.Reduced {
			s.addMirrorImage(sample.Mirror)
		}
		if exact {
			s.Masses = p.model.Initial.Measure.CellMasses(s.Origin, s.Edges)
			floats.Scale(p.model.Mass/floats.SumCompensated(s.Masses), s.Masses)
		}
		all = append(all, s)
	}
	return all, l1Error
}

// coreRadii are those about the singular points of a snapshot within which an adaptive run knows only the sum of the masses.
func coreRadii(p *pair, fine, coarse *profile.Profile, row int) []float64 {
	const cells = 4
	radii, spread, tol := make([]float64, len(fine.Singularities)), spreadAt(p, row), p.job.Tol
	for k := 0; k < len(radii) && p.job.Fixed == nil; k++ {
		point := p.epoch.Central
		if len(p.epoch.Points) == len(radii) {
			point = p.epoch.Points[k]
		}
		radii[k] = max(0.01*tol*spread, point.DiffusionLength(0.1*tol*min(p.job.Times[row], 1/point.RelaxationRate())))
		if len(coarse.Singularities) == len(radii) && coarse.PointMass(&coarse.Singularities[k]) > 1e-3*tol*p.model.Mass {
			s := coarse.Singularities[k]
			left, right := coarse.Edges[max(s.Mid-cells, 0)], coarse.Edges[min(s.Mid+cells, len(coarse.Mass))]
			radii[k] = max(radii[k], coarse.Y(right)-s.At, s.At-coarse.Y(left))
		}
		if p.epoch.Weight != nil && point.Degenerate { // the wake of the centre follows every change of its speed
			radii[k] = max(radii[k], 0.01*spread)
		}
	}
	return radii
}

func spreadAt(p *pair, row int) float64 {
	s := &p.fine.Samples[row]
	return min(math.Sqrt(s.V/(s.Mass+1e-300)), p.model.Domain.Length())
}

// reportedEdges are those of the mesh. An adaptive one is divided until it has enough for a figure, and loses those within
// the given radii of the singular points.
func reportedEdges(p *pair, fine *profile.Profile, radii []float64) []float64 {
	edges := make([]float64, 0, len(fine.Edges))
	for i, at := range fine.Edges {
		y, outside := fine.Y(at), true
		for k, s := range fine.Singularities {
			outside = outside && math.Abs(y-s.At) >= radii[k]
		}
		if outside || i == 0 || i == len(fine.Mass) {
			edges = append(edges, y)
		}
	}
	if p.epoch.Contraction > 0 { // there is no mass beyond the mesh
		left, right := p.epoch.Region.Span(p.epoch.Center)
		if !p.model.Domain.Same(edges[0], left) {
			edges = slices.Insert(edges, 0, left)
		}
		if !p.model.Domain.Same(edges[len(edges)-1], right) {
			edges = append(edges, right)
		}
	}
	if p.job.Fixed != nil {
		return edges
	}
	// A restart takes a curve of order 4 through them, which cannot be better than rounding.
	leastCells := 128 * max(math.Pow(1e-6/max(p.job.Tol, 1e-16), 0.25), 1)
	return divide(edges, int(math.Ceil(leastCells/p.epoch.Region.Copies()/float64(len(edges)-1))))
}

// divide cuts each cell into equal parts.
func divide(edges []float64, parts int) []float64 {
	n := len(edges) - 1
	edges = slices.Grow(edges, n*(parts-1))[:n*parts+1]
	for i := n; i > 0 && parts > 1; i-- {
		left, right := edges[i-1], edges[i]
		for k := range parts {
			edges[i*parts-k] = right - (right-left)*float64(k)/float64(parts)
		}
	}
	return edges
}

// compareCells returns the L¹ error of a snapshot. Where that is near the tolerance it first joins narrow cells between
// which the runs disagree, as they do within a shock: those cells' sum is known, and their shares are not.
func compareCells(p *pair, s *Snapshot, coarse *profile.Profile, transfer *profile.Transfer) float64 {
	m, copies := p.model, p.epoch.Region.Copies()
	other, offset := make([]float64, len(s.Masses)), s.Origin-p.coarse.Samples[s.Row].Origin
	if len(coarse.Core) > 0 && (p.epoch.Weight != nil || math.Abs(offset) < 10*p.job.Tol*m.Domain.Scale()) {
		offset = 0 // a mesh that follows the centre has its error from that
	}
	transfer.Plan(other, coarse, s.Edges, offset)
	if allowed := p.job.Tol * m.Mass / copies; floats.Distance(s.Masses, other, 1) > allowed/2 {
		other = s.join(other, 0.01*allowed, widestJoined(p, coarse, s))
	}
	var mass, moment, fromMinimizer float64
	if m.Drift != nil {
		fromMinimizer = s.Origin - m.Minimizer
	}
	for i, fine := range s.Masses {
		y, difference := (s.Edges[i]+s.Edges[i+1])/2+fromMinimizer, math.Abs(fine-other[i])
		mass += difference
		moment += difference * y * y
	}
	// Unlike the difference of one number, these sums are never small by chance.
	c := p.comparison
	c.Floor = max(c.Floor, 0.3*copies*mass/m.Mass, 0.3*copies*moment/(p.least.scaleOfV(p.fine.Samples[s.Row].V)+1e-300))
	err := math.Hypot(copies*mass, c.Floor*m.Mass)
	c.Require("the density", p.job.Times[s.Row], err, m.Mass)
	return err
}

// widestJoined returns the limit on a joined cell at y. A peak at a singular point or a pole has features on all scales.
func widestJoined(p *pair, coarse *profile.Profile, s *Snapshot) func(y float64) float64 {
	var peaks []float64
	for _, at := range coarse.Singularities {
		peaks = append(peaks, at.At)
	}
	for _, pole := range p.epoch.Shape(s.Origin) {
		if pole.Cusp != 0 {
			peaks = append(peaks, pole.At)
		}
	}
	spread := spreadAt(p, s.Row)
	return func(y float64) float64 {
		widest := 0.03 * spread
		for _, at := range peaks {
			widest = min(widest, 0.3*math.Abs(y-at))
		}
		return widest
	}
}

// join makes one cell of each few, up to the given width, whose masses differ from the others by more than noticeable
// while their sum does not. It returns the others, joined alike.
func (s *Snapshot) join(other []float64, noticeable float64, widest func(y float64) float64) []float64 {
	kept, n := 0, len(s.Masses)
	for first := 0; first < n; kept++ {
		end, net := first+1, s.Masses[first]-other[first]
		gross, cancelled := math.Abs(net), noticeable
		for i := first + 1; gross > noticeable && i < n && s.Edges[i+1]-s.Edges[first] <= widest(s.Edges[first]); i++ {
			difference := s.Masses[i] - other[i]
			net += difference
			gross += math.Abs(difference)
			if gross-math.Abs(net) > cancelled {
				end, cancelled = i+1, gross-math.Abs(net)+noticeable
			}
		}
		s.Edges[kept], s.Masses[kept], other[kept] = s.Edges[first], floats.Sum(s.Masses[first:end]), floats.Sum(other[first:end])
		first = end
	}
	s.Edges, s.Masses = append(s.Edges[:kept], s.Edges[n]), s.Masses[:kept]
	return other[:kept]
}

// addMirrorImage adds that of the cells, about the given distance from the origin.
func (s *Snapshot) addMirrorImage(mirror float64) {
	n := len(s.Masses)
	s.Edges, s.Masses = slices.Concat(s.Edges[1:], s.Edges), slices.Concat(s.Masses, s.Masses)
	slices.Reverse(s.Edges[:n])
	slices.Reverse(s.Masses[:n])
	floats.Scale(-1, s.Edges[:n])
	floats.AddConst(2*mirror, s.Edges[:n])
}
