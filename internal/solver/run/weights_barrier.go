package run

import (
	"math"

	"fpsolve/internal/solver/profile"
)

// usualTurnover is the most that counts as plain transport.
const usualTurnover = 30

// addBarriers counts the thin density through which much mass has passed, as on a barrier that the noise crosses rarely. Its
// relative error is that of the rate.
func (t *track) addBarriers(p *profile.Profile, unknowns, weights []float64, length, time float64) {
	driven := false
	for i := 1; i+1 < len(p.Mass); i++ {
		turnover := t.turnover(p, i, length, time)
		if turnover > usualTurnover && !driven { // the flux is that of Newton's last guess, which may be far off in a tail
			if driven = true; t.Drive(unknowns, time) != nil {
				return // the next step reports it
			}
			turnover = t.turnover(p, i, length, time)
		}
		weights[i] += max(turnover-usualTurnover, 0) * t.Copies() / t.Mass
	}
}

// turnover is the mass that has passed cell i, over that which its density holds in the given length.
func (t *track) turnover(p *profile.Profile, i int, length, time float64) float64 {
	passed := lesser(math.Abs(t.Flux.Flux[i])*time, t.Mass)
	if passed < t.run.Tol*t.Mass {
		return 0
	}
	around := (p.Mass[i-1] + p.Mass[i] + p.Mass[i+1]) / (p.Edges[i+2] - p.Edges[i-1]) // a cell before a front is no barrier
	return passed / (around*length + 1e-280)
}
