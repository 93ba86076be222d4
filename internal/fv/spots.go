package fv

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/grid"
)

// spot asks for cells that shrink in proportion to the distance from it, down to its width.
type spot struct{ at, width, strength float64 }

// serves reports whether the spots so far give cells about that small at y.
func (f *features) serves(y, width float64) bool {
	return slices.ContainsFunc(f.spots, func(s spot) bool { return math.Hypot(y-s.at, s.width) < 2*width })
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
		narrow := peak.width < 0.15*max(f.extent[0], f.extent[1])
		if narrow && len(f.spots) < mostPeaks && !f.serves(peak.at, peak.width) {
			peak.width = max(peak.width, 1e-9*math.Abs(peak.at))
			f.spots = append(f.spots, peak)
		}
	}
}

// addLayer adds the fan or the layer that spreads from a discontinuity at x, where the given density lies beside it.
// Its first moments leave an error in proportion to the cells' size, until those are smaller than the noise blurs it,
// or than least.
func (f *features) addLayer(x, density, least float64) {
	y := x - f.Center
	h2, k := f.coefficientsAt(y)
	noise := f.Diffusion * h2
	speed := f.Lambda * math.Abs(y) * (1 + (1+f.Alpha)*f.Beta*k*math.Pow(density, f.Alpha))
	width := max(min(math.Sqrt(2*noise*f.FirstRow), 2*noise/speed), least)
	if width < f.Spread && !f.serves(y, width) {
		f.spots = append(f.spots, spot{y, width, 1})
	}
}

func (f *features) addJump(x float64) {
	near := 1e-9 * (f.Right - f.Left)
	share := max(f.Initial.At(x-near), f.Initial.At(x+near))
	f.addLayer(x, f.Mass*share, 10*f.Tol/share)
}

// addRim adds the outermost place on one side where the data are dense enough to be swept inward by the nonlinear drift
// before the end. If they are far denser within, all that is left at the end has come from there.
func (f *features) addRim(side int, wall float64) {
	const samples = 128
	_, k := f.coefficientsAt(wall / 2)
	swept := f.collapsingDensity(min(f.Final, 1/f.Lambda), k)
	if !f.nonlinear() || wall == 0 || !(swept*f.Spread < f.Mass/2) {
		return
	}
	outermost := func(density float64) float64 {
		dense := func(share float64) bool { return f.Mass*f.Initial.At(f.Center+share*wall) >= density }
		in := 1 - 1e-12
		for in > 0 && !dense(in) {
			in -= 1.0 / samples
		}
		for step := 0.5 / samples; step > 1e-10; step /= 2 {
			if in+step < 1 && dense(in+step) {
				in += step
			}
		}
		return in
	}
	if rim := outermost(swept); rim > 0 {
		decay := outermost(swept*math.Exp(-1/f.Alpha)) - rim
		f.extent[side] = max(f.extent[side], rim*math.Abs(wall))
		f.addLayer(f.Center+rim*wall, swept, max(decay, 3*f.Tol*rim)*math.Abs(wall))
	}
}

// addPointMass adds the cells that a point mass needs to start from.
func (f *features) addPointMass(atom grid.PointMass) {
	y := atom.X - f.Center
	h2, k := f.coefficientsAt(y)
	noise, time := f.Diffusion*h2, min(f.Final, 1/f.Lambda)
	width := min(math.Sqrt(noise*f.FirstRow)/4, max(noise/(f.Lambda*math.Abs(y)), 0.01*math.Abs(y)))
	width = max(width, min(3*f.Tol*math.Abs(y), math.Sqrt(noise*time)/4))
	if f.nonlinear() { // it opens into a wave with a shock, infinitely fast at first
		wave := math.Pow(f.Lambda*f.Beta*k*math.Abs(y)*time, 1/(1+f.Alpha)) * math.Pow(f.Mass*atom.Mass, f.Alpha/(1+f.Alpha))
		width = min(cmp.Or(width, math.Inf(1)), f.Tol*min(max(wave, 10*math.Sqrt(noise*time)), math.Abs(y)))
	}
	if y != 0 {
		width = max(cmp.Or(width, f.Tol*math.Abs(y)), 1e-9*math.Abs(y))
	} else {
		width = math.Pow(f.Diffusion*f.Core.H2*f.FirstRow, 1/(2-2*min(f.Core.Eta, 0.5))) / 4
	}
	if width > 0 {
		f.spots = append(f.spots, spot{y, width, 1})
	}
}

// addPath adds what a mesh at rest needs along the path of the centre: cells that resolve the density there, the wells
// of the weight, and the steep tail that must reach the best well before the centre can.
func (f *features) addPath(low, high float64) {
	const mostWells = 6
	w, length, reach := f.Weight, f.Right-f.Left, 2*f.steadyWidth()
	best := min(max(f.Minimizer, f.Left), f.Right)
	wells := slices.DeleteFunc(slices.Clone(w.wells), func(x float64) bool { return x < low-reach || x > high+reach })
	for _, x := range append([]float64{best}, wells[:min(len(wells), mostWells)]...) {
		if width := 2 * w.width(x, length); width < reach && !f.serves(x-f.Center, width/2) {
			f.spots = append(f.spots, spot{x - f.Center, width, 1})
		}
	}
	tail := min(0.3*w.gammaAt(1)*(w.at(f.Center)-w.at(best)), 40)
	if !(tail > 0) {
		tail = 0
	}
	f.band = spot{(low+high)/2 - f.Center, (high-low)/2 + reach, 0}
	f.band.strength = 5/reach + tail/(2*f.band.width)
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
