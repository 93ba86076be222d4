package interaction

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"fpsolve/internal/feature"
)

// Wave is a perturbation of a flat density f with the wave number κ. With the diffusion D it grows at the rate κ²(f·Gain − D),
// where Gain = ∫ k(x, x+s) sin(κs) ds/κ.
type Wave struct{ Number, Gain float64 }

// leastStableWave returns the longest of those with about the greatest gain, on a row within the mass; the zero value if none
// gains. An oscillating kernel, or a repulsive one of short range, makes waves grow that are far shorter than the density.
func (k *Kernel) leastStableWave(focus [2]float64) Wave {
	const zooms, zoom, noticeable, about = 3, 8, 1e-3, 0.9
	x, window := focus[0]+(focus[1]-focus[0])*math.Sqrt2/3, k.features.near
	waves := k.spectrum(x, window, 1024, false)
	for range zooms {
		window = feature.Window{Left: x - window.Length()/(2*zoom), Right: x + window.Length()/(2*zoom)}
		if k.left <= window.Left && window.Right <= k.right {
			waves = append(waves, k.spectrum(x, window, 256, true)...)
		}
	}
	size, greatest := 0.0, 0.0
	for _, w := range waves {
		size, greatest = max(size, math.Abs(w.Gain)), max(greatest, w.Gain)
	}
	if !(greatest > noticeable*size) {
		return Wave{}
	}
	longest := slices.IndexFunc(waves, func(w Wave) bool { return w.Gain >= about*greatest })
	return Wave{waves[longest].Number, greatest}
}

// spectrum returns the waves that so many samples of the row at x resolve within a window, from long to short. A Gaussian taper
// keeps the window's ends from adding waves of their own.
func (k *Kernel) spectrum(x float64, w feature.Window, count int, tapered bool) (waves []Wave) {
	z, step := feature.Midpoints([]float64{w.Left, w.Right}, count), w.Length()/float64(count)
	values, err := k.table([]float64{x}, z)
	if err != nil { // the quadrature reports that
		return nil
	}
	for j := 0; tapered && j < count; j++ {
		s := (z[j] - x) / (w.Length() / 8)
		values[j] *= math.Exp(-s * s)
	}
	coefficients := fourier.NewFFT(count).Coefficients(nil, values)
	for m := 1; m <= count/4; m++ {
		number := 2 * math.Pi * float64(m) / w.Length()
		sine := -imag(coefficients[m] * cmplx.Rect(step, -number*(z[0]-x)))
		waves = append(waves, Wave{number, sine / number})
	}
	return waves
}
