package compare

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
)

// distribution is a snapshot scaled to mass 1: constant in each cell, with a point mass at the centre.
type distribution struct {
	fp.Snapshot
	below []float64 // the mass left of each edge, the point mass left out
	total float64
}

func newDistribution(s fp.Snapshot) distribution {
	d := distribution{Snapshot: s, below: make([]float64, len(s.Edges))}
	for i, f := range s.F {
		d.below[i+1] = d.below[i] + f*(s.Edges[i+1]-s.Edges[i])
	}
	d.total = d.below[len(s.F)] + s.Condensate
	return d
}

// at returns the share of the mass left of x.
func (d distribution) at(x float64) float64 {
	mass := 0.0
	if i := sort.SearchFloat64s(d.Edges, x) - 1; i >= len(d.F) {
		mass = d.below[len(d.F)]
	} else if i >= 0 {
		mass = d.below[i] + d.F[i]*(x-d.Edges[i])
	}
	if x > d.Center {
		mass += d.Condensate
	}
	return mass / d.total
}

// moment returns the mean of (x − about)^n.
func (d distribution) moment(n, about float64) float64 {
	sum := d.Condensate * math.Pow(d.Center-about, n)
	for i, f := range d.F {
		sum += f * (math.Pow(d.Edges[i+1]-about, n+1) - math.Pow(d.Edges[i]-about, n+1)) / (n + 1)
	}
	return sum / d.total
}

// ruler is a quadrature rule for functions of several distributions. Their W₁ distance is ∫ |F − G| dx.
type ruler struct{ x, weight []float64 }

// newRuler has two Gauss points between each two edges of any of the distributions.
func newRuler(all ...distribution) ruler {
	var edges []float64
	for _, d := range all {
		edges = append(append(edges, d.Edges...), d.Center)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	var r ruler
	for i, right := range edges[1:] {
		middle, half := (edges[i]+right)/2, (right-edges[i])/2
		r.x = append(r.x, middle-half/math.Sqrt(3), middle+half/math.Sqrt(3))
		r.weight = append(r.weight, half, half)
	}
	return r
}

// cumulative returns the distribution function at the ruler's points.
func (r ruler) cumulative(d distribution) []float64 {
	shares := make([]float64, len(r.x))
	for i, x := range r.x {
		shares[i] = d.at(x)
	}
	return shares
}

func (r ruler) integrate(f func(i int) float64) float64 {
	sum := 0.0
	for i, w := range r.weight {
		sum += w * f(i)
	}
	return sum
}

func (r ruler) distance(f, g []float64) float64 {
	return r.integrate(func(i int) float64 { return math.Abs(f[i] - g[i]) })
}

// pool returns the mean distribution function of the runs, and the integral of one run's standard deviation about it.
func (r ruler) pool(runs []distribution) (mean []float64, scatter float64) {
	n := float64(len(runs))
	mean = make([]float64, len(r.x))
	for _, d := range runs {
		floats.AddScaled(mean, 1/n, r.cumulative(d))
	}
	squares := make([]float64, len(r.x))
	for _, d := range runs {
		for i, share := range r.cumulative(d) {
			squares[i] += (share - mean[i]) * (share - mean[i])
		}
	}
	return mean, r.integrate(func(i int) float64 { return math.Sqrt(squares[i] / (n - 1)) })
}
