package grid

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// pieces is a density made of nonnegative parabolas that tile an interval.
type pieces struct {
	edges    []float64
	curves   []parabola
	below    []float64 // the mass on the left of each edge
	beyond   func() float64
	singular bool
}

// newPieces cuts the curves at left and right, and fills the rest of that interval with zero.
func newPieces(edges []float64, curves []parabola, left, right float64) *pieces {
	p := &pieces{edges: []float64{left}, below: []float64{0}}
	extend := func(to float64, curve parabola) {
		n := len(p.curves)
		if to > p.edges[n] {
			p.below = append(p.below, p.below[n]+curve.mean()*(to-p.edges[n]))
			p.edges, p.curves = append(p.edges, to), append(p.curves, curve)
		}
	}
	lost := 0.0
	for i, curve := range curves {
		start, width := edges[i], edges[i+1]-edges[i]
		a, b := max(start, left), min(edges[i+1], right)
		lost += curve.mean() * width
		if a < b {
			kept := curve.part((a-start)/width, (b-start)/width)
			lost -= kept.mean() * (b - a)
			extend(a, parabola{})
			extend(b, kept)
		}
	}
	extend(right, parabola{})
	p.beyond = func() float64 { return max(lost, 0) }
	return p
}

// find returns the piece whose start is the last of starts at or below v.
func (p *pieces) find(starts []float64, v float64) int {
	return max(sort.Search(len(p.curves), func(i int) bool { return starts[i] > v })-1, 0)
}

func (p *pieces) local(i int, x float64) float64 {
	return (x - p.edges[i]) / (p.edges[i+1] - p.edges[i])
}

func (p *pieces) at(x float64) float64 {
	i := p.find(p.edges, x)
	return p.curves[i].at(p.local(i, x))
}

func (p *pieces) between(a, b float64) float64 {
	mass := 0.0
	for i := p.find(p.edges, a); i < len(p.curves) && p.edges[i] < b; i++ {
		from, to := max(a, p.edges[i]), min(b, p.edges[i+1])
		mass += p.curves[i].part(p.local(i, from), p.local(i, to)).mean() * (to - from)
	}
	return mass
}

func (p *pieces) quantile(mass float64) float64 {
	i := p.find(p.below, mass)
	for i > 0 && p.below[i+1] == p.below[i] {
		i--
	}
	share := min(max((mass-p.below[i])/(p.below[i+1]-p.below[i]), 0), 1)
	if math.IsNaN(share) {
		return p.edges[i]
	}
	return p.edges[i] + p.curves[i].quantile(share)*(p.edges[i+1]-p.edges[i])
}

func (p *pieces) max() float64 {
	if p.singular {
		return math.Inf(1)
	}
	greatest := 0.0
	for _, curve := range p.curves {
		greatest = max(greatest, curve.max())
	}
	return greatest
}

func (p *pieces) outside() float64 { return p.beyond() }

func (p *pieces) flat() shape { return p }

func (p *pieces) jumps() []float64 { return p.jumpsBy(func(_, size float64) float64 { return size }) }

// jumpsBy returns the largest jumps, by the size that weigh gives to each.
func (p *pieces) jumpsBy(weigh func(x, size float64) float64) []float64 {
	const most = 12
	n := len(p.curves)
	width := p.edges[n] - p.edges[0]
	type jump struct{ x, size float64 }
	var found []jump
	for i := 1; i < n; i++ {
		before, after := p.curves[i-1][2], p.curves[i][0]
		if size := math.Abs(after - before); size > 0.05*max(before, after) {
			if size = weigh(p.edges[i], size); size*width > 1e-3*p.below[n] {
				found = append(found, jump{p.edges[i], size})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b jump) int { return cmp.Compare(b.size, a.size) })
	var at []float64
	for _, j := range found {
		same := func(x float64) bool { // as the slivers about a singularity are, and the sides of a narrow box are not
			return math.Abs(x-j.x) < 1e-9*width && (math.Abs(x-j.x) < 1e-12*math.Abs(x) || p.between(min(x, j.x), max(x, j.x)) < 1e-6*p.below[n])
		}
		if len(at) < most && !slices.ContainsFunc(at, same) {
			at = append(at, j.x)
		}
	}
	slices.Sort(at)
	return at
}
