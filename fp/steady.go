package fp

import (
	"cmp"

	"fpsolve/steady"
)

// Steady returns the numbers that fix the closed-form steady state between the walls, and whether there is one:
// the model is KQ, with noise and a fixed centre.
func (p Problem) Steady() (steady.Problem, bool) {
	return steady.Problem{
		Lambda: p.Lambda, Sigma2: p.Sigma2, Alpha: p.Alpha, Beta: p.Beta, Eta: p.Eta,
		Mass: p.Mass, Domain: p.Domain, Center: p.Center,
	}, p.Kind() == KQ && p.Sigma2 > 0 && p.Objective == nil && p.asInPaper() && p.Radial == 0
}

// asInPaper reports whether the drift, the noise and the walls are those of the paper's equation.
func (p Problem) asInPaper() bool {
	inside := p.Objective != nil || p.Domain[0] <= p.Center && p.Center <= p.Domain[1]
	reflects := cmp.Or(p.Walls[0], Reflect) == Reflect && cmp.Or(p.Walls[1], Reflect) == Reflect
	return p.Confined() && p.Lambda > 0 && p.Beta >= 0 && cmp.Or(p.Noise, Ito) == Ito && !p.Varies() && inside && reflects
}
