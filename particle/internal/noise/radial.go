package noise

import (
	"math"

	"fpsolve/internal/vec"
)

// radialNoise adds the noise of the other d − 1 directions to radii that have had the noise along themselves. For a constant H
// that is the exact step of the Bessel process, at the origin too.
type radialNoise struct{ noiseless bool }

func (r radialNoise) apply(f *frame, b *batch) {
	radii := b.x
	squares, sigma := b.scratch[0][:len(radii)], b.sigma[:len(radii)]
	clear(squares)
	if !r.noiseless {
		b.sampler.ChiSquares(squares, b.scratch[1][:], b.stream, f.domain.Radial-1)
	}
	for i, radius := range radii {
		squares[i] = radius*radius + sigma[i]*sigma[i]*squares[i]
	}
	if !f.domain.Walls[0].Absorbs {
		vec.Sqrt(radii, squares)
		return
	}
	vec.Sqrt(squares, squares)
	for i, radius := range radii {
		if radius > math.Inf(-1) { // or else the inner wall has absorbed it
			radii[i] = squares[i]
		}
	}
}
