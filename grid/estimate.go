package grid

import (
	"math"
	"slices"
	"sort"
	"sync"

	"gonum.org/v1/gonum/stat"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// Samples is a smooth estimate, of mass 1, of the density that the values x were drawn from: a sum of Gaussians, drawn
// in so that it has the mean and the variance of the values, and reflected at the ends of the interval.
// Values beyond the interval are cut off. Values that are all equal are a point mass.
func Samples(x []float64) Density {
	x = slices.Sorted(slices.Values(x))
	if len(x) == 0 || !check.IsFinite(x[len(x)-1]-x[0]) { // NaN sorts first
		return Density{restrict: func(_, _ float64, _ space, _ []feature.Finder) (shape, error) {
			return nil, invalid(nil, "needs samples, all finite")
		}}
	}
	if x[0] == x[len(x)-1] {
		return Delta(x[0])
	}
	width := sync.OnceValue(func() float64 { return bandwidth(x) })
	return Density{restrict: func(left, right float64, in space, _ []feature.Finder) (shape, error) {
		inside := x[sort.SearchFloat64s(x, left):sort.SearchFloat64s(x, math.Nextafter(right, math.Inf(1)))]
		if len(inside) == 0 {
			return nil, invalid(nil, "has no samples in the domain [%v, %v]", left, right)
		}
		finest := 1e-10 * max(right-left, math.Abs(left), math.Abs(right)) // that float64 can draw
		k := newKernels(inside, 1/float64(len(x)), min(max(width(), finest), (right-left)/kernelReach))
		p := k.pieces(left, right)
		p.beyond = func() float64 { return float64(len(x)-len(inside)) / float64(len(x)) }
		if in.isLine() {
			return p, nil
		}
		// The estimate of the radius's density is not 0 at the origin, so the innermost values share one even ball.
		return in.withRadius(p, max(inside[int(math.Cbrt(float64(len(inside)-1)))], left+4*k.sd)), nil
	}}
}

const kernelReach = 8 // in deviations

// kernels is a sum of Gaussians of one deviation, about increasing nodes.
type kernels struct {
	sd             float64
	nodes, weights []float64
}

// newKernels shares each sorted value between two nodes of a lattice, so that the sum has few terms.
func newKernels(x []float64, weight, width float64) kernels {
	mean, variance := stat.PopMeanVariance(x, nil)
	if variance > 0 && width*width > variance/2 {
		width = max(math.Sqrt(variance/2), width/100)
	}
	spacing := width / 4
	k := kernels{sd: math.Sqrt(width*width - spacing*spacing/6)} // sharing adds the rest
	shrink := math.Sqrt(1 - width*width/max(variance, width*width))
	var places []float64
	add := func(place, weight float64) {
		i := len(places) - 1
		for i >= 0 && places[i] > place {
			i--
		}
		if i < 0 || places[i] != place {
			places, k.weights, i = append(places, place), append(k.weights, 0), len(places)
		}
		k.weights[i] += weight
	}
	for _, v := range x {
		place := (v - mean) * shrink / spacing
		below := math.Floor(place)
		add(below, weight*(below+1-place))
		add(below+1, weight*(place-below))
	}
	for _, place := range places {
		k.nodes = append(k.nodes, mean+place*spacing)
	}
	return k
}

func (k kernels) at(x float64) (sum float64) {
	for i := sort.SearchFloat64s(k.nodes, x-kernelReach*k.sd); i < len(k.nodes) && k.nodes[i] < x+kernelReach*k.sd; i++ {
		sum += k.weights[i] * bell((x-k.nodes[i])/k.sd)
	}
	return sum / k.sd
}

// pieces fits parabolas to the sum and its mirror images, wherever a kernel reaches.
func (k kernels) pieces(left, right float64) *pieces {
	const perDeviation = 16
	f := func(x float64) float64 { return k.at(x) + k.at(2*left-x) + k.at(2*right-x) }
	edges, curves := []float64{left}, []parabola{}
	for _, node := range k.nodes {
		a := edges[len(curves)]
		if start := node - kernelReach*k.sd; start > a {
			a, edges, curves = start, append(edges, start), append(curves, parabola{})
		}
		for fa := f(a); a < min(node+kernelReach*k.sd, right); {
			b := min(a+k.sd/perDeviation, right)
			fb := f(b)
			edges, curves = append(edges, b), append(curves, parabola{fa, max(0, 2*f((a+b)/2)-(fa+fb)/2), fb})
			a, fa = b, fb
		}
	}
	return newPieces(edges, curves, left, right)
}
