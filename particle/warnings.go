package particle

import (
	"fmt"
	"math"

	"fpsolve/fp"
	"fpsolve/grid"
)

// warn adds a warning, once for each format.
func (r *run) warn(format string, values ...any) {
	if r.warned[format] {
		return
	}
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	r.warned[format] = true
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf(format, values...))
}

func (r *run) warnOfInput(p fp.Problem, density *grid.Measure) {
	if lost := density.CutOff(); lost > 1e-4 {
		r.warn("the walls cut off %.2g%% of the initial data; the rest is scaled to the mass", 100*lost)
	}
	if needed := particlesPerBin(p.Alpha) * float64(r.Bins); crowds(&p) && float64(r.Particles) < needed {
		r.warn("%d particles are too few for %d bins, so counting noise distorts f^α; use at least %.0f particles, or fewer bins",
			r.Particles, r.Bins, needed)
	}
}

func (r *run) warnOfState(row Row) {
	sw := r.swarm
	if sw.inside == 0 {
		r.resolution.doubts(row.T, r.warn)
		r.warn("by t = %.4g the walls have absorbed every particle, so what the equation leaves inside is too little to see", row.T)
		return
	}
	if row.VError > 0.1*row.V {
		r.warn("from t = %.4g, V rests on so few particles that its standard error exceeds 10%%; use more particles", row.T)
	}
	if sw.problem.Objective != nil && sw.voters < min(10, float64(sw.size)/2) {
		r.warn("at t = %.4g the consensus point rests on fewer than 10 particles; it can differ from the equation's, "+
			"which sees the far tails of the density", row.T)
	}
	r.resolution.doubts(row.T, r.warn)
	if row.T > 0 {
		r.warnOfWalls(row.T)
		r.scheme.doubts(func(format string, values ...any) { r.warn(format, append([]any{row.T}, values...)...) })
	}
}

// warnOfWalls names the walls that the scheme has no fitting step for, once a part of the swarm is there.
func (r *run) warnOfWalls(t float64) {
	for _, w := range r.swarm.vanishing {
		unfit := w.faint || w.power > 0 && r.Scheme == Paper
		switch {
		case !unfit || r.swarm.shareWithin(w.at, w.width/100) < 0.01:
		case w.faint:
			r.warn("at t = %.4g the swarm is at the wall x = %g, where H nearly vanishes, and reflection can bias it strongly; "+
				"put the wall exactly at the zero of H, or check with a much smaller dt", t, w.at)
		default:
			r.warn("at t = %.4g the swarm is at the wall x = %g, where H vanishes and the paper's scheme is biased; "+
				"use the stable scheme", t, w.at)
		}
	}
}

func (s *paperScheme) doubts(warn func(string, ...any)) {
	crowded := float64(s.size) * max(0.5, 3/float64(len(s.counts)))
	if s.problem.Alpha > 0 && s.problem.Beta > 0 && s.counts[s.bins.bin(s.center)] > crowded {
		warn("from t = %.4g most of the swarm is in one bin, where the paper's scheme does not follow the equation; " +
			"the stable scheme does")
	}
}

func (s *stableScheme) doubts(warn func(string, ...any)) {
	if share := s.flow.widening(); share > 0.01 {
		warn("at t = %.4g the width given to the condensate adds %.2g%% or more to V; more bins or a smaller dt narrow it",
			100*share)
	}
	if s.timetable.coarse {
		warn("by t = %.4g the coefficients may have changed faster than the steps could follow; check with a smaller dt")
	}
	if s.trailed {
		warn("before t = %.4g the interaction moved a condensate faster than the swarm's core could follow; use more bins")
	}
	if s.unbounded {
		warn("before t = %.4g the swarm met an absorbing wall where the drift is unbounded, which biases the absorbed mass; " +
			"move the wall off that point and use a small dt")
	}
	if s.coarse {
		warn("at t = %.4g the drift changes over a shorter distance than the shortest step resolves; use a smaller dt")
	}
	if s.rushed {
		warn("before t = %.4g the density moved faster than the shortest step could follow; use more particles or a smaller dt")
	}
	// As a condensate takes up the particles, those that are left may become too few for the bins.
	var sparse, all float64
	for i, count := range s.counts {
		weight := count * s.middle(i) * s.middle(i)
		if all += weight; count < particlesPerBin(s.problem.Alpha)/2 && s.crowding.q[i] > 1 {
			sparse += weight
		}
	}
	if s.problem.Alpha > 0 && sparse > all/2 {
		warn("from t = %.4g the bins that carry V hold too few particles to estimate f^α well; use more particles")
	}
}

// particlesPerBin keeps the effect of counting noise on f^α, about α(α+1)/(2n) in a bin of n, below 5%.
func particlesPerBin(alpha float64) float64 { return math.Ceil(10 * max(1, alpha*(alpha+1))) }
