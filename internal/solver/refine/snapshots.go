package refine

import (
	"math"
	"slices"

	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// Snapshot is the density at one time.
type Snapshot struct {
	Row           int
	Origin        float64
	Edges, Masses []float64  // at distances from Origin; the condensate is in the cells there
	At            []Estimate // f at the job's Points; NaN where it is infinite
}

func (j *judge) snapshots() {
	j.outcome.L1Error = 0 * j.floor
	var transfer profile.Transfer
	for k, fine := range j.fine.Snapshots {
		row, _ := slices.BinarySearch(j.Times, j.Snapshots[k])
		s := Snapshot{Row: row, Origin: j.fine.Samples[row].Origin, Edges: j.reportedEdges(fine, j.coreRadii(fine, j.coarse.Snapshots[k], row))}
		s.Masses = make([]float64, len(s.Edges)-1)
		if row == 0 && j.compares() { // the data themselves are exact
			s.unfold(j.Folded, j.fine.Samples[row].Mirror)
			s.Masses = j.Initial.CellMasses(s.Origin, s.Edges)
			floats.Scale(j.Mass/floats.SumCompensated(s.Masses), s.Masses)
		} else {
			transfer.Plan(s.Masses, fine, s.Edges, 0)
			if j.compares() {
				j.compareCells(&s, j.coarse.Snapshots[k], &transfer)
			}
			s.unfold(j.Folded, j.fine.Samples[row].Mirror)
		}
		j.outcome.Snapshots = append(j.outcome.Snapshots, s)
	}
}

// coreRadii are those about the foci of a snapshot within which an adapted run knows only the sum of the masses.
func (j *judge) coreRadii(fine, coarse *profile.Profile, row int) []float64 {
	const cells = 4
	radii, spread := make([]float64, len(fine.Singularities)), j.spreadAt(row)
	for k := 0; k < len(radii) && j.Single == nil; k++ {
		site := &j.Core
		if len(j.Sites) == len(radii) {
			site = j.Sites[k]
		}
		radii[k] = max(0.01*j.Tol*spread, site.Blur(0.1*j.Tol*min(j.Times[row], 1/site.Rate())))
		if p := coarse; len(p.Singularities) == len(radii) && p.PointMass(&p.Singularities[k]) > 1e-3*j.Tol*j.Mass {
			f := p.Singularities[k]
			radii[k] = max(radii[k], p.Y(p.Edges[min(f.Mid+cells, len(p.Mass))])-f.At, f.At-p.Y(p.Edges[max(f.Mid-cells, 0)]))
		}
		if j.Weight != nil && site.Sticky { // mass flutters behind the centre
			radii[k] = max(radii[k], 0.01*spread)
		}
	}
	return radii
}

func (j *judge) spreadAt(row int) float64 {
	s := &j.fine.Samples[row]
	return min(math.Sqrt(s.V/(s.Mass+1e-300)), j.Right-j.Left)
}

// fromFoci is the distance of y from the nearest focus, less that focus's radius if there are radii.
func fromFoci(p *profile.Profile, y float64, radii []float64) float64 {
	distance := math.Inf(1)
	for k, f := range p.Singularities {
		if radii == nil {
			distance = min(distance, math.Abs(y-f.At))
		} else {
			distance = min(distance, math.Abs(y-f.At)-radii[k])
		}
	}
	return distance
}

// reportedEdges are those of the mesh. An adapted one is divided until it has enough for a figure, and loses those within
// the given radii of the foci.
func (j *judge) reportedEdges(p *profile.Profile, radii []float64) []float64 {
	// A restart takes a curve of order 4 through them.
	parts, leastCells := 1, 128*max(math.Pow(1e-6/j.Tol, 0.25), 1)
	edges := make([]float64, 0, len(p.Edges))
	for i, at := range p.Edges {
		if y := p.Y(at); fromFoci(p, y, radii) >= 0 || i == 0 || i == len(p.Mass) {
			edges = append(edges, y)
		}
	}
	if j.Contracts { // there is no mass beyond the mesh
		left, right := j.Span(j.Center)
		if gap := 1e-12 * (right - left); edges[0] > left+gap {
			edges = slices.Insert(edges, 0, left)
		}
		if gap := 1e-12 * (right - left); edges[len(edges)-1] < right-gap {
			edges = append(edges, right)
		}
	}
	n := len(edges) - 1
	if j.Single == nil {
		parts = int(math.Ceil(leastCells / j.Copies() / float64(n)))
	}
	edges = slices.Grow(edges, n*(parts-1))[:n*parts+1]
	for i := n; i > 0 && parts > 1; i-- {
		left, right := edges[i-1], edges[i]
		for k := range parts {
			edges[i*parts-k] = right - (right-left)*float64(k)/float64(parts)
		}
	}
	return edges
}

// compareCells finds the L¹ error of a snapshot. Where that is near the tolerance it first joins narrow cells between
// which the runs disagree, as they do within a shock: those cells' sum is known, and their shares are not.
func (j *judge) compareCells(s *Snapshot, coarse *profile.Profile, transfer *profile.Transfer) {
	other, offset := make([]float64, len(s.Masses)), s.Origin-j.coarse.Samples[s.Row].Origin
	if len(coarse.Core) > 0 && (j.Weight != nil || math.Abs(offset) < 10*j.Tol*(j.Right-j.Left)) {
		offset = 0 // a mesh that follows the centre has its error from that
	}
	transfer.Plan(other, coarse, s.Edges, offset)
	if allowed := j.Tol * j.Mass / j.Copies(); floats.Distance(s.Masses, other, 1) > allowed/2 {
		spread := j.spreadAt(s.Row)
		other = s.join(other, 0.01*allowed, func(y float64) float64 {
			nearest := fromFoci(coarse, y, nil) // a peak at a focus or a pole has features on all scales
			for _, pole := range j.Shape(s.Origin) {
				if pole.Cusp != 0 {
					nearest = min(nearest, math.Abs(y-pole.At))
				}
			}
			return min(0.03*spread, 0.3*nearest)
		})
	}
	var mass, moment, lead float64
	if j.Drift != nil {
		lead = s.Origin - j.Minimizer
	}
	for i, fine := range s.Masses {
		y, difference := (s.Edges[i]+s.Edges[i+1])/2+lead, math.Abs(fine-other[i])
		mass, moment = mass+difference, moment+difference*y*y
	}
	// Unlike the difference of one number, these sums are never small by chance.
	j.floor = max(j.floor, 0.3*j.Copies()*mass/j.Mass, 0.3*j.Copies()*moment/(j.scaleOfV(j.fine.Samples[s.Row].V)+1e-300))
	err := math.Hypot(j.Copies()*mass, j.floor*j.Mass)
	j.outcome.L1Error = max(j.outcome.L1Error, err)
	j.note("the density", j.Times[s.Row], err, j.Mass)
}

// join makes one cell of each few, up to the given width, whose masses differ from the others by more than noticeable
// while their sum does not. It returns the others, joined alike.
func (s *Snapshot) join(other []float64, noticeable float64, widest func(y float64) float64) []float64 {
	kept, n := 0, len(s.Masses)
	for first := 0; first < n; kept++ {
		end, net := first+1, s.Masses[first]-other[first]
		for i, gross, gain := first+1, math.Abs(net), noticeable; gross > noticeable && i < n && s.Edges[i+1]-s.Edges[first] <= widest(s.Edges[first]); i++ {
			difference := s.Masses[i] - other[i]
			if net, gross = net+difference, gross+math.Abs(difference); gross-math.Abs(net) > gain {
				end, gain = i+1, gross-math.Abs(net)+noticeable
			}
		}
		s.Edges[kept], s.Masses[kept], other[kept] = s.Edges[first], floats.Sum(s.Masses[first:end]), floats.Sum(other[first:end])
		first = end
	}
	s.Edges, s.Masses = append(s.Edges[:kept], s.Edges[n]), s.Masses[:kept]
	return other[:kept]
}

// unfold adds the mirror image of the cells.
func (s *Snapshot) unfold(folded bool, mirror float64) {
	if !folded {
		return
	}
	n := len(s.Masses)
	s.Edges, s.Masses = slices.Concat(s.Edges[1:], s.Edges), slices.Concat(s.Masses, s.Masses)
	slices.Reverse(s.Edges[:n])
	slices.Reverse(s.Masses[:n])
	floats.Scale(-1, s.Edges[:n])
	floats.AddConst(2*mirror, s.Edges[:n])
}
