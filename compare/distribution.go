package compare

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/check"
)

// distribution is that of the position, or of the radius, at one time. It is even within each cell, and has point
// masses. What a wall has absorbed rests on that wall, and counts as 0 in every mean.
type distribution struct {
	t, center float64
	edges     []float64
	below     []float64 // the mass left of each edge, point masses and walls left out
	atoms     []grid.PointMass
	absorbed  [2]float64
	inside    float64
}

func newDistribution(s fp.Snapshot, dimensions int) distribution {
	d := distribution{t: s.T, center: s.Center, edges: s.Edges, below: make([]float64, len(s.Edges)), atoms: s.Condensates}
	for i, f := range s.F {
		d.below[i+1] = d.below[i] + grid.ShellMass(dimensions, s.Edges[i], s.Edges[i+1], f)
	}
	if len(d.atoms) == 0 {
		d.atoms = []grid.PointMass{{X: s.Center, Mass: s.Condensate}}
	}
	d.inside = d.below[len(s.F)]
	for _, atom := range d.atoms {
		d.inside += atom.Mass
	}
	return d
}

func (d distribution) total() float64 { return d.inside + d.absorbed[0] + d.absorbed[1] }

// at returns the share of the mass left of a point between the walls.
func (d distribution) at(x float64) float64 {
	mass := d.absorbed[0] + d.inCellsBelow(x)
	for _, atom := range d.atoms {
		if x > atom.X {
			mass += atom.Mass
		}
	}
	return mass / d.total()
}

func (d distribution) inCellsBelow(x float64) float64 {
	i := sort.SearchFloat64s(d.edges, x) - 1
	if i < 0 || i == len(d.edges)-1 {
		return d.below[max(i, 0)]
	}
	return d.below[i] + (d.below[i+1]-d.below[i])*(x-d.edges[i])/(d.edges[i+1]-d.edges[i])
}

// on returns the distribution with its mass evened out within other cells that tile the same domain.
func (d distribution) on(edges []float64) distribution {
	below := make([]float64, len(edges))
	for i, x := range edges {
		below[i] = d.inCellsBelow(x)
	}
	d.edges, d.below = edges, below
	return d
}

// moment returns the mean of (x − about)^n.
func (d distribution) moment(n int, about float64) (sum float64) {
	for _, atom := range d.atoms {
		sum += atom.Mass * math.Pow(atom.X-about, float64(n))
	}
	for i, right := range d.edges[1:] {
		a, b, terms := d.edges[i]-about, right-about, 0.0
		for k := range n + 1 { // (bⁿ⁺¹ − aⁿ⁺¹)/(b − a), which would cancel in a narrow cell
			terms += math.Pow(a, float64(k)) * math.Pow(b, float64(n-k))
		}
		sum += (d.below[i+1] - d.below[i]) * terms / float64(n+1)
	}
	return sum / d.total()
}

// survivors is the distribution of what is still inside.
func (d distribution) survivors() distribution {
	d.absorbed = [2]float64{}
	return d
}

// deviation is the standard deviation of the position, with absorbed mass on its wall.
func (d distribution) deviation() float64 {
	moment := func(n int, about float64) float64 {
		left, right := math.Pow(d.edges[0]-about, float64(n)), math.Pow(d.edges[len(d.edges)-1]-about, float64(n))
		return d.moment(n, about) + (d.absorbed[0]*left+d.absorbed[1]*right)/d.total()
	}
	return math.Sqrt(moment(2, moment(1, 0)))
}

// sizeOf returns the mean of |φ| and the standard deviation of φ, to the few digits that a scale needs.
// Points where φ is not finite are left out: the two methods report those that matter.
func (d distribution) sizeOf(phi fp.Observable) (size, deviation float64) {
	const points = 4096
	perCell, total := 1+points/(len(d.edges)-1), d.total()
	var x, weights []float64
	for _, atom := range d.atoms {
		x, weights = append(x, atom.X), append(weights, atom.Mass/total)
	}
	for i, right := range d.edges[1:] {
		width, weight := (right-d.edges[i])/float64(perCell), (d.below[i+1]-d.below[i])/float64(perCell)/total
		for j := range perCell {
			x, weights = append(x, d.edges[i]+(float64(j)+0.5)*width), append(weights, weight)
		}
	}
	y, values := slices.Clone(x), make([]float64, len(x))
	floats.AddConst(-d.center, y)
	phi(values, x, y, d.t)
	mean := 0.0
	for i, v := range values {
		if !check.IsFinite(v) {
			values[i], weights[i] = 0, 0
		}
		mean += weights[i] * values[i]
		size += weights[i] * math.Abs(values[i])
	}
	variance := (1 - d.inside/total) * mean * mean
	for i, v := range values {
		variance += weights[i] * (v - mean) * (v - mean)
	}
	return size, math.Sqrt(max(0, variance))
}
