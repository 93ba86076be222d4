package noise

import "math"

// besselPole adds the push of a drift a/s at the distance s from a wall. Particles within reach of it take the exact step of
// the Bessel process, and go beyond the wall without bound if it absorbs them.
type besselPole struct{ side int }

func (p besselPole) apply(f *frame, b *batch) {
	const reach = 6 // standard deviations
	wall, r := &f.domain.Walls[p.side], &b.sampler
	push := 2 * wall.Pole * f.duration
	pull := max(0, -push)
	for i, sigma := range b.sigma {
		variance, origin := sigma*sigma, wall.At
		dimension := 1 + push/variance
		kills := wall.Absorbs && dimension < 2
		if kills {
			origin = f.after[p.side]
		}
		start, end := max(0, (f.drifted(b, i)-origin)*wall.Inward), (b.x[i]-origin)*wall.Inward
		var square float64
		switch {
		case math.IsInf(end, 0): // the other wall has it
			continue
		case !(start*start-pull < reach*(reach*variance+2*sigma*math.Sqrt(pull))) || variance == 0:
			square = max(0, end*end+push)
		case kills:
			square = r.KilledSquareRoot(start*start, 2*variance, 1-dimension/2)
		case dimension >= 1:
			square = end*end + 2*variance*r.Gamma((dimension-1)/2)
		case dimension > 0:
			square = 2 * variance * r.Gamma(dimension/2+r.Poisson(start*start/(2*variance)))
		default: // the wall holds whatever reaches it
			square = max(0, r.KilledSquareRoot(start*start, 2*variance, 1-dimension/2))
		}
		b.x[i] = origin + wall.Inward*math.Copysign(math.Sqrt(math.Abs(square)), square)
	}
}
