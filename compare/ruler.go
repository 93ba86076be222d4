package compare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ruler is a quadrature rule for functions of several distributions. Their W₁ distance is ∫ |F − G| dx.
type ruler struct{ x, weight []float64 }

// newRuler has two Gauss points between each two edges of any of the distributions.
func newRuler(all ...distribution) ruler {
	var edges []float64
	for _, d := range all {
		edges = append(edges, d.edges...)
		for _, atom := range d.atoms {
			edges = append(edges, atom.X)
		}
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

// distanceOnRing is W₁ where mass may also go by way of the seam. Any amount can pass there, and the median of F − G
// costs least.
func (r ruler) distanceOnRing(f, g []float64) float64 {
	order := make([]int, len(f))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(f[i]-g[i], f[j]-g[j]) })
	left, passing := floats.Sum(r.weight)/2, 0.0
	for _, i := range order {
		if passing, left = f[i]-g[i], left-r.weight[i]; left <= 0 {
			break
		}
	}
	return r.integrate(func(i int) float64 { return math.Abs(f[i] - g[i] - passing) })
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
