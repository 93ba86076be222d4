package noise

import (
	"math"

	"fpsolve/particle/internal/coefficient"
)

// skewJumps takes the particles near a jump of H through a step of skew Brownian motion: once a path has touched the
// jump, it ends on either side with a chance that the sense of the noise fixes. That is exact if H is constant on
// each side.
type skewJumps struct {
	coefficients  *coefficient.Set
	sigma2, sense float64
}

func (s skewJumps) apply(f *frame, b *batch) {
	jumps := s.coefficients.Jumps
	for k, j := range jumps {
		low, high := math.Inf(-1), math.Inf(1) // the stretch that is nearest to this jump
		if k > 0 {
			low = (jumps[k-1].At + j.At) / 2
		}
		if k+1 < len(jumps) {
			high = (jumps[k+1].At + j.At) / 2
		}
		s.cross(f, b, j, low, high)
	}
}

func (s skewJumps) cross(f *frame, b *batch, j coefficient.Jump, low, high float64) {
	const reach = 6 // standard deviations
	unit, sigma := math.Sqrt(s.sigma2*f.duration), b.sigma
	toRight := 1 / (1 + math.Pow(j.H[0]/j.H[1], 2*s.sense-1))
	for i := range b.x {
		x := f.drifted(b, i)
		side, gap := int(math.Float64bits(j.At-x)>>63), math.Abs(x-j.At)
		if gap > max(j.Halo, reach*sigma[i]) || x < low || x >= high {
			continue
		}
		if gap < j.Halo {
			sigma[i] = unit * j.H[side]
		}
		end := gap + float64(2*side-1)*sigma[i]*b.normals[i]
		if sigma[i] > 0 && 2*gap*end < b.sampler.Exponential()*sigma[i]*sigma[i] { // the bridge has touched it
			side = 0
			if b.sampler.Uniform() < toRight {
				side = 1
			}
			end = math.Abs(end) / sigma[i]
			sigma[i] = unit * j.H[side]
			end *= sigma[i]
		}
		b.x[i] = j.At + float64(2*side-1)*end
	}
}
