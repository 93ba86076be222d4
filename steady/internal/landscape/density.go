package landscape

import (
	"math"
	"slices"
	"sort"

	"fpsolve/grid"
	"fpsolve/internal/logs"
)

// span returns the range of τ on a piece that lies between a and b. It is empty unless from < to.
func (p *piece) span(a, b float64) (from, to float64) {
	near, far := a-p.origin, b-p.origin
	if p.side < 0 {
		near, far = -far, -near
	}
	return max(logs.Of(max(near, 0)), p.inner), min(logs.Of(max(far, 0)), p.outer)
}

// first returns the index of the first piece that does not end before x.
func (t *terrain) first(x float64) int {
	return sort.Search(len(t.pieces)-1, func(i int) bool {
		p := t.pieces[i]
		if p.side > 0 {
			return x-p.origin <= math.Exp(p.outer)
		}
		return p.origin-x >= math.Exp(p.inner)
	})
}

// At returns the density at x; at a jump, that on its left.
func (p *Profile) At(x float64) float64 {
	t := p.terrain
	if x < t.Left || x > t.Right {
		return 0
	}
	piece := t.pieces[t.first(x)]
	tau := min(max(logs.Of(math.Abs(x-piece.origin)), piece.inner), piece.outer)
	return math.Exp(piece.nodeAt(tau).logDensity(t.Alpha, p.logA))
}

// LogBetween returns the logarithm of the mass between a and b.
func (p *Profile) LogBetween(a, b float64) float64 {
	t := p.terrain
	var cells []*cell
	for _, piece := range t.pieces[max(t.first(a)-1, 0):min(t.first(b)+2, len(t.pieces))] {
		if from, to := piece.span(a, b); from < to {
			cells = append(cells, piece.cells(from, to)...)
		}
	}
	_, logMass, _ := moment{logA: p.logA}.refine(cells) // NaN on failure
	return logMass
}

// Edges returns those of cells over which the density changes by little, wherever it matters.
func (p *Profile) Edges() []float64 {
	const perStretch, ratio = 64, 1.05
	t := p.terrain
	var bulk *cell
	heaviest := math.Inf(-1)
	for _, c := range p.cells {
		if density := (moment{logA: p.logA}).over(c) - math.Log(c.to-c.from); c.panel != nil && density >= heaviest {
			bulk, heaviest = c, density
		}
	}
	finest, negligible := 1e-9*math.Exp(bulk.to), 1e-14*math.Exp(p.logMass)
	matters := func(a, b, f float64) bool { return f*(b-a)*grid.Sphere(t.Radial, max(b, bulk.x(bulk.to))) > negligible }
	edges, first, last := []float64{t.Left}, -1, 0
	var split func(a, b float64)
	split = func(a, b float64) {
		f := []float64{p.At(a + 1e-3*(b-a)), p.At(b - 1e-3*(b-a)), p.At(a/2 + b/2)}
		most := max(slices.Max(f), p.At(a), p.At(b))
		uneven := slices.Max(f) > ratio*slices.Min(f) || slices.Max(f) == 0
		if uneven && matters(a, b, most) && b-a > max(finest, 1e-12*math.Abs(a)) {
			split(a, a/2+b/2)
			split(a/2+b/2, b)
			return
		}
		if matters(a, b, most) {
			if last = len(edges); first < 0 {
				first = last - 1
			}
		}
		edges = append(edges, b)
	}
	for i, right := range t.points[1:] {
		for k := range perStretch {
			if b := right - (right-t.points[i])*float64(perStretch-1-k)/perStretch; b > edges[len(edges)-1] {
				split(edges[len(edges)-1], b)
			}
		}
	}
	if p.open && first >= 0 {
		return edges[first : last+1]
	}
	return edges
}
