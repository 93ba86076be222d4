package fv

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/grid"
)

// features are the places where a model's solution needs small cells, as distances from the initial centre.
type features struct {
	*Model
	Depth
	spots  []spot
	edges  []float64  // jumps and point masses of the initial data
	extent [2]float64 // of the mass on each side
}

// spot asks for cells that shrink in proportion to the distance from it, down to its width.
type spot struct{ at, width, strength float64 }

const quantiles = 32

// RootMeanSquare estimates the distance of the mass from a point.
func RootMeanSquare(initial *grid.Measure, from float64) float64 {
	sum := 0.0
	for i := range quantiles {
		d := initial.Quantile((float64(i)+0.5)/quantiles) - from
		sum += d * d
	}
	return math.Sqrt(sum / quantiles)
}

func findFeatures(m *Model, d Depth) *features {
	f := &features{Model: m, Depth: d}
	walls := [2]float64{m.Left - m.Center, m.Right - m.Center}
	for side, share := range [2]float64{1e-5, 1 - 1e-5} {
		toward := math.Copysign(1, float64(side)-0.5)
		f.extent[side] = min(max((m.Initial.Quantile(share)-m.Center)*toward, 4*m.steadyWidth()), math.Abs(walls[side]))
	}
	f.findPeaks()
	for _, x := range m.Initial.Jumps() {
		f.edges = append(f.edges, x-m.Center)
		f.addLayer(x, 1)
	}
	for _, atom := range m.Initial.PointMasses() {
		f.edges = append(f.edges, atom.X-m.Center)
		f.addPointMass(atom.X)
	}
	f.addLayer(m.Left, 1)
	f.addLayer(m.Right, 1)
	f.findSilences()
	return f
}

// findPeaks adds the few narrowest places of the initial data, found as the closest quantiles.
func (f *features) findPeaks() {
	const mostPeaks = 4
	var peaks []spot
	before := f.Initial.Quantile(0.5 / quantiles)
	for i := 1; i < quantiles; i++ {
		x := f.Initial.Quantile((float64(i) + 0.5) / quantiles)
		if x > before {
			peaks = append(peaks, spot{(x+before)/2 - f.Center, (x - before) * quantiles / 2.5, 1.5})
		}
		before = x
	}
	slices.SortStableFunc(peaks, func(a, b spot) int { return cmp.Compare(a.width, b.width) })
	for _, peak := range peaks {
		served := func(s spot) bool { return math.Hypot(peak.at-s.at, s.width) < 2*peak.width }
		narrow := peak.width < 0.15*max(f.extent[0], f.extent[1])
		if narrow && len(f.spots) < mostPeaks && !slices.ContainsFunc(f.spots, served) {
			peak.width = max(peak.width, 1e-9*math.Abs(peak.at))
			f.spots = append(f.spots, peak)
		}
	}
}

// addLayer adds the fan or the layer that spreads from a discontinuity of the density at x. Its first moments leave an
// error in proportion to the cells' size, until those are smaller than the noise blurs it or too small to matter.
func (f *features) addLayer(x, strength float64) {
	y, near := x-f.Center, 1e-9*(f.Right-f.Left)
	density := f.Mass * max(f.Initial.At(x-near), f.Initial.At(x+near))
	h2, k := f.coefficientsAt(y)
	noise := f.Diffusion * h2
	speed := f.Lambda * math.Abs(y) * (1 + (1+f.Alpha)*f.Beta*k*math.Pow(density, f.Alpha))
	share := density * f.Spread / f.Mass // of the mass, in a stretch as long as its spread
	width := max(min(math.Sqrt(2*noise*f.FirstRow), 2*noise/speed), 10*f.Tol*f.Spread/share)
	if width < f.Spread {
		f.spots = append(f.spots, spot{y, width, strength})
	}
}

// addPointMass adds the cells that a point mass needs to start from.
func (f *features) addPointMass(x float64) {
	y := x - f.Center
	h2, _ := f.coefficientsAt(y)
	noise := f.Diffusion * h2
	width := min(math.Sqrt(noise*f.FirstRow)/4, max(noise/(f.Lambda*math.Abs(y)), 0.01*math.Abs(y)))
	if f.nonlinear() { // its nonlinear drift starts infinitely fast
		width = min(width, 5*f.Tol*f.Spread)
	}
	if y != 0 {
		f.spots = append(f.spots, spot{y, max(width, 3*f.Tol*math.Abs(y)), 1.5})
	}
}

// findSilences adds the places away from the centre where the noise dies out.
func (f *features) findSilences() {
	const samples, most = 64, 4
	if f.Diffusion == 0 || f.HasFreeEnergy {
		return
	}
	size := (f.Right - f.Left) / samples
	h2 := make([]float64, samples+1)
	for i := range h2 {
		h2[i], _ = f.coefficientsAt(f.Left - f.Center + float64(i)*size)
	}
	found := 0
	for i, v := range h2 {
		y := f.Left - f.Center + float64(i)*size
		lowest := v <= h2[max(i-1, 0)] && v <= h2[min(i+1, samples)]
		if lowest && v < 0.2*max(h2[max(i-2, 0)], h2[min(i+2, samples)]) && math.Abs(y) > size && found < most {
			width := size / 2
			if i%samples == 0 {
				width = size / 100
			}
			f.spots, found = append(f.spots, spot{y, width, 0.7}), found+1
		}
	}
}

// density returns the cells wanted per unit length on one side, up to a factor.
func (f *features) density(p *Plan, side int, wall float64) func(y float64) float64 {
	widening, length := p.widening[side], math.Abs(wall)
	core := min(p.core/widening, length/10)
	extent := max(f.extent[side], core)
	reached := max(f.extent[0], f.extent[1]) // a moving centre sweeps mass to both sides
	if f.Weight != nil {
		extent = max(extent, min(reached, length*widening)/widening)
	}
	// The drift contracts the data from extent to inner, while the noise blurs them on the scale of their distance.
	steady := 4 * f.steadyWidth()
	inner := min(max(extent*math.Exp(-f.Lambda*f.Final), steady, core), extent)
	blur := 0.5 * f.Diffusion * f.Core.H2 / f.Lambda
	return func(y float64) float64 {
		distance := math.Sqrt(y*y + inner*inner)
		noise := blur / (distance * distance)
		if f.Core.Eta != 0 {
			noise *= math.Pow(distance, 2*f.Core.Eta)
		}
		beyond := y * y / (extent * extent)
		contraction := 1 / math.Sqrt(0.02+min(noise, 0.05)*(1-inner/extent)*math.Log1p(extent/distance))
		density := 1/math.Sqrt(y*y+core*core) + contraction/distance/math.Sqrt(1+beyond*beyond)
		for _, s := range f.spots {
			density += s.strength / math.Sqrt((y-s.at)*(y-s.at)+s.width*s.width)
		}
		return density
	}
}

// breaks returns the points between the centre and a wall that should be edges, from the inside out. A jump inside
// a cell would leave an error that does not extrapolate.
func (f *features) breaks(wall float64, density func(float64) float64) []float64 {
	candidates := slices.Clone(f.edges)
	slices.SortFunc(candidates, func(a, b float64) int { return cmp.Compare(a/wall, b/wall) })
	var breaks []float64
	last := 0.0
	for _, y := range candidates {
		if share := y / wall; share > 0 && share < 1 && min(math.Abs(y-last), math.Abs(wall-y))*density(y) > 0.05 {
			breaks, last = append(breaks, y), y
		}
	}
	return breaks
}
