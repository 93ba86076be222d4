package solution

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/observe"
)

// blowupTime returns nil if the fine run has none.
func blowupTime(p *pair) *Estimate {
	const what = "the blow-up time"
	coarse, fine, final := p.coarse.Blowup, p.fine.Blowup, p.model.Final
	switch {
	case !coarse.Happened() && !fine.Happened():
		return nil
	case p.epoch.OnlyLumps(): // it may never become a point mass
		first := min(nanTo(coarse.Time, final), nanTo(fine.Time, final))
		e := p.estimate(first, nanTo(fine.Time, first), final)
		e.Error += max(final-e.Value, 0)
		return &e
	case !fine.Happened():
		p.comparison.Require(what, coarse.Time, final-coarse.Time, coarse.Time)
		return nil
	}
	e := p.estimate(nanTo(coarse.Time, final), fine.Time, 2*fine.Time)
	e.Error = math.Hypot(e.Error, lingering(p)/2) + fine.Systematic + unresolvedAt(p, 0)*fine.Time
	p.comparison.Require(what, e.Value, e.Error, e.Value)
	return &e
}

// lingering is what must be expected to remain of the difference in the blow-up time between the coarse run and the one before.
// Where the drift alone makes the collapse, ripples at a kink or a shock decide that time. They shrink slowly and unevenly.
func lingering(p *pair) float64 {
	if p.earlier == nil || !slices.ContainsFunc(p.epoch.Points, func(s *analysis.SingularPoint) bool { return s.Regime == analysis.Advective }) {
		return 0
	}
	return nanTo(math.Abs(p.earlier.Blowup.Time-p.coarse.Blowup.Time), 0) * math.Pow(p.tightened, 2.0/3)
}

func nanTo(v, otherwise float64) float64 {
	if math.IsNaN(v) {
		return otherwise
	}
	return v
}

// condensates returns the whole one in row i, and its parts. Those of the two runs are paired by their places.
func condensates(p *pair, i int, blowup *Estimate) (whole Estimate, parts []Part) {
	formed := i > 0 && blowup != nil && !(p.job.Times[i] < blowup.Value-blowup.Error)
	mass := func(coarse, fine observe.Part) Estimate {
		e := p.comparison.Exact(0)
		if formed {
			e = positiveExcess(p, coarse.Reading, fine.Reading)
		}
		if formed && fine.Kept > 0 {
			e.Error += p.estimate(coarse.Kept, fine.Kept, p.model.Mass).Error
		}
		e.Value += fine.Kept
		return e
	}
	coarse, fine := &p.coarse.Samples[i], &p.fine.Samples[i]
	for _, part := range fine.Parts {
		nearest, apart := observe.Part{}, 0.01*p.model.Domain.Scale()
		for _, other := range coarse.Parts {
			if math.Abs(other.X-part.X) < apart {
				nearest, apart = other, math.Abs(other.X-part.X)
			}
		}
		parts = append(parts, Part{part.X, mass(nearest, part)})
	}
	return mass(coarse.Condensate, fine.Condensate), parts
}

// positiveExcess is the condensate by two readings.
func positiveExcess(p *pair, coarse, fine condensate.Reading) Estimate {
	mass := p.model.Mass
	switch {
	case p.epoch.OnlyLumps(): // the error reaches from 0 to all that is in the ball
		e := p.estimate(0, 0, mass)
		if lump := max(coarse.Excess, fine.Excess, 0); lump > 0 {
			e = Estimate{Value: lump, Error: e.Error + max(lump, max(coarse.Ball, fine.Ball)-lump)}
		}
		return e
	case fine.Excess <= 0:
		return Estimate{Error: max(coarse.Excess, fine.Excess+p.comparison.Floor*mass, 0)}
	}
	return p.estimate(max(coarse.Excess, 0), min(fine.Excess, mass), mass)
}
