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
	case !coarse.Happened() && !fine.Happened() || p.epoch.OnlyLumps():
		return nil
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
		if p.epoch.OnlyLumps() && i > 0 && max(coarse.Reading.Excess, fine.Reading.Excess) > 0 { // the cells cannot tell it from a point mass
			e.Error += max(coarse.Reading.Ball, fine.Reading.Ball)
		} else if formed {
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
	if fine.Excess <= 0 {
		return Estimate{Error: max(coarse.Excess, fine.Excess+p.comparison.Floor*mass, 0)}
	}
	return p.estimate(max(coarse.Excess, 0), min(fine.Excess, mass), mass)
}

// lump returns the mass close to a centre that only lumps can follow, in the last row; nil if that is no more than ordinary.
func lump(p *pair) *Lump {
	const noticeable = 0.01
	last := len(p.fine.Samples) - 1
	coarse, fine := p.coarse.Samples[last].Lump, p.fine.Samples[last].Lump
	if !(fine.Mass > noticeable*p.model.Mass) {
		return nil
	}
	l := &Lump{Radius: fine.Radius, Mass: p.estimate(coarse.Mass, fine.Mass, p.model.Mass), Width: p.estimate(coarse.Width, fine.Width, fine.Width)}
	l.Width.Error += fine.Cell
	return l
}
