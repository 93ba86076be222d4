package interaction

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// Known is what is known of a kernel besides its values. With the zero value it is only sampled.
type Known struct {
	Structure feature.Structure
	Breaks    []float64  // at which the caller has declared features
	Focus     [2]float64 // where the mass is at first
}

// features tells where a kernel must be looked at, since even samples and the nodes of a quadrature could pass over it there.
type features struct {
	domain, near feature.Window
	rows         []float64 // some x over the domain and near the mass
	patches      []patch

	alone   []float64                   // the knots of features in x or in z alone
	offsets func(x float64) feature.Set // the features in z − x; nil if there are none that need cuts
}

// patch is all pairs of some x and z.
type patch struct{ x, z []float64 }

const (
	narrow    = 1.0 / 200 // of the domain: the scales that the nodes in a dozen cells may not see
	mostKnots = 64        // of one scale; a longer one is a wave, which any node sees
)

// newPatch takes grids that crowd toward the ends, where interpolation is hardest. Their sizes should be different primes, so that
// z − x takes some ten thousand values.
func newPatch(w feature.Window, countX, countZ int, phaseX, phaseZ float64) patch {
	return patch{chebyshevGrid(w, countX, phaseX), chebyshevGrid(w, countZ, phaseZ)}
}

func chebyshevGrid(w feature.Window, count int, phase float64) []float64 {
	points := make([]float64, count)
	for i := range points {
		points[i] = w.Left + w.Length()*(1-math.Cos(math.Pi*(float64(i)+phase)/float64(count)))/2
	}
	return points
}

func newFeatures(k Function, domain feature.Window, known Known) features {
	f := features{domain: domain, near: domain.Near(known.Focus)}
	f.rows = slices.Concat(chebyshevGrid(domain, 3, 1/math.E), chebyshevGrid(feature.Window{Left: known.Focus[0], Right: known.Focus[1]}, 3, 1/math.Pi))
	f.rows = slices.DeleteFunc(f.rows, func(x float64) bool { return x <= domain.Left || x >= domain.Right })
	for _, w := range domain.Inner(known.Focus) {
		f.patches = append(f.patches, newPatch(w, 61, 67, 1/math.Sqrt2, 1/math.Phi))
	}
	if s := known.Structure; s.Offsets != nil {
		f.alone = f.knots(s.Interaction.In(domain, 0, known.Focus))
		f.offsets = func(x float64) feature.Set { return s.Offsets.In(domain, x, known.Focus) }
	} else {
		f.alone = f.knots(feature.Declared(known.Breaks, domain))
		diagonal := f.sampleDiagonal(k)
		f.offsets = func(float64) feature.Set { return diagonal }
	}
	if len(f.alone) > 0 {
		const most = 256
		points := feature.Midpoints(f.alone, 1)
		few := slices.Concat(f.rows, spaced(points, most))
		f.patches = append(f.patches, patch{few, points}, patch{points, f.rows})
		f.rows = append(f.rows, spaced(points, 8)...)
	}
	f.addRows()
	return f
}

// spaced returns at most so many of the points, at equal steps in their order.
func spaced(points []float64, most int) (some []float64) {
	for k := 0; k < len(points); k += 1 + len(points)/most {
		some = append(some, points[k])
	}
	return some
}

// knots returns the breaks of a set, and points along its narrow scales.
func (f *features) knots(s feature.Set) []float64 {
	return feature.Set{Breaks: s.Breaks, Scales: s.Narrow(narrow * f.domain.Length()).Scales}.Knots(mostKnots)
}

// addRows makes a patch of each row that has features off the diagonal. If none has, no row is searched again.
func (f *features) addRows() {
	found := false
	for _, x := range f.rows {
		if len(f.offsetCuts(x)) > 0 {
			found = true
			f.patches = append(f.patches, patch{[]float64{x}, feature.Midpoints(f.cuts(x), 1)})
		}
	}
	if !found {
		f.offsets = nil
	}
}

// cuts returns the increasing z between which the kernel's row at x has no narrow feature.
func (f *features) cuts(x float64) []float64 {
	if f.offsets == nil {
		return f.alone
	}
	cuts := slices.Concat(f.alone, f.offsetCuts(x), []float64{x})
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// offsetCuts leaves out the diagonal, on which the quadrature closes in by itself.
func (f *features) offsetCuts(x float64) []float64 {
	knots := f.knots(f.offsets(x).Shifted(x))
	return slices.DeleteFunc(knots, func(z float64) bool { return feature.SameBreak(x, z) || !f.domain.Holds(z) })
}

// sampleDiagonal returns scales in z − x down to the least distance over which the kernel still changes by a fair part of its size.
func (f *features) sampleDiagonal(k Function) (s feature.Set) {
	const fair, ratio = 0.01, 4
	widest, least := narrow*f.domain.Length(), math.Inf(1)
	for _, x := range f.rows {
		for _, end := range [2]float64{f.domain.Left, f.domain.Right} {
			var z []float64
			for d := (end - x) / 2; math.Abs(d) > 1e-12*max(math.Abs(x), f.near.Length()); d /= ratio {
				z = append(z, x+d)
			}
			values := make([]float64, len(z))
			if len(z) == 0 || k(values, slices.Repeat([]float64{x}, len(z)), z) != nil { // the quadrature reports that
				continue
			}
			size := 0.0
			for j := 1; j < len(z); j++ {
				size = max(size, math.Abs(values[j-1]))
				if d := math.Abs(z[j] - x); d < widest/ratio && math.Abs(values[j]-values[j-1]) > fair*size {
					least = min(least, d)
				}
			}
		}
	}
	for d := least; d < widest; d *= ratio {
		s.Add(feature.Set{Breaks: []float64{-d, d}})
	}
	return s
}
