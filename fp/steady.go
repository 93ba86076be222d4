package fp

import (
	"cmp"
	"math"

	"fpsolve/internal/check"
	"fpsolve/steady"
)

// Steady returns the numbers that fix the closed-form steady state between the walls, and whether there is one: the
// model is KQ, with noise, a fixed centre and the paper's drift, on a line or in a ball. [Problem.SteadyProblem] covers
// other equations.
func (p Problem) Steady() (steady.Problem, bool) {
	return steady.Problem{
		Lambda: p.Lambda, Sigma2: p.Sigma2, Alpha: p.Alpha, Beta: p.Beta, Eta: p.Eta,
		Mass: p.Mass, Domain: p.Domain, Center: p.Center, Radial: p.Radial,
	}, p.Kind() == KQ && p.Sigma2 > 0 && p.Objective == nil && p.asInPaper()
}

// SteadyProblem returns the argument of [steady.Solve], for any fixed drift, H and K between reflecting walls. A zero
// Domain stands for none. It returns an [*InputError] where no formula gives the steady state.
func (p Problem) SteadyProblem() (steady.Problem, error) {
	const none = "leaves no formula for the steady state; use solve with a long --time"
	s, _ := p.Steady()
	err := cmp.Or(
		p.validateModel(),
		p.validateChoices(),
		p.validateRadial(),
		check.That(p.Varying.Drift == nil, "drift", nil, "depends on t, which "+none),
		check.That(p.Varying.H == nil, "H", nil, "depends on t, which "+none),
		check.That(p.Varying.K == nil, "K", nil, "depends on t, which "+none),
		check.That(p.Interaction == nil, "interaction", nil, none),
		check.That(p.Objective == nil, "objective", nil, none),
		check.That(p.reflects(), "walls", nil, "must reflect; any other kind "+none),
		check.That(p.Kind() != CBO || !p.asInPaper() || p.Radial != 0, "model", CBO, "has no profile: its only steady state is a point mass at the centre"),
	)
	terms := steady.Terms{Drift: p.extended(p.Drift), H: p.extended(p.H), K: p.extended(p.K), Breaks: p.Breaks, Features: p.Structure.Coefficients}
	switch {
	case p.Kind() == KQ && p.Eta == 0: // H is constant
	case p.Noise == Stratonovich:
		terms.Noise = steady.Stratonovich
	case p.Noise == Fick:
		terms.Noise = steady.Fick
	}
	if p.Kind() == CBO {
		terms.H = func(dst, _, y []float64) { copy(dst, y) }
	}
	if terms.Drift != nil || terms.H != nil || terms.K != nil || terms.Noise != steady.Ito {
		s.Terms = &terms
	}
	return s, cmp.Or(err, s.Validate())
}

// extended returns a coefficient that takes its limit at any removable singularity. A zero Domain stands for none.
func (p Problem) extended(c Coefficient) Coefficient {
	if c == nil {
		return nil
	}
	box := p.box()
	if p.Domain == [2]float64{} {
		box.Right = math.Inf(1)
		if p.Radial == 0 {
			box.Left = math.Inf(-1)
		}
	}
	return func(dst, x, y []float64) {
		c(dst, x, y)
		box.FillFixed(c, dst, x, y)
	}
}

func (p Problem) reflects() bool {
	return cmp.Or(p.Walls[0], Reflect) == Reflect && cmp.Or(p.Walls[1], Reflect) == Reflect
}

// asInPaper reports whether the drift, the noise and the walls are those of the paper's equation.
func (p Problem) asInPaper() bool {
	inside := p.Objective != nil || p.Domain[0] <= p.Center && p.Center <= p.Domain[1]
	return p.Confined() && p.Lambda > 0 && p.Beta >= 0 && cmp.Or(p.Noise, Ito) == Ito && !p.Varies() && inside && p.reflects()
}
