package particle

import (
	"fmt"
	"slices"

	"fpsolve/particle/internal/density"
)

// warnings keeps the first of each format.
type warnings struct{ formats, list []string }

func (w *warnings) add(format string, values ...any) {
	if !slices.Contains(w.formats, format) {
		w.formats, w.list = append(w.formats, format), append(w.list, fmt.Sprintf(format, values...))
	}
}

func (r *run) warnOfInput() {
	p, s := r.problem, r.settings
	if lost := r.initial.CutOff(); lost > 1e-4 {
		r.warnings.add("the walls cut off %.2g%% of the initial data; the rest is scaled to the mass", 100*lost)
	}
	nonlinear := p.Alpha > 0 && p.Beta != 0 && (p.Lambda > 0 || !p.Confined())
	if needed := density.ParticlesPerBin(p.Alpha) * float64(s.Bins); nonlinear && float64(s.Particles) < needed {
		r.warnings.add("%d particles are too few for %d bins, so counting noise distorts f^α; use at least %.0f particles, or fewer bins",
			s.Particles, s.Bins, needed)
	}
}

func (r *run) warnOfState(row Row) {
	warn := r.warnings.add
	if r.swarm.Histogram.Particles == 0 {
		r.monitor.Warn(row.T, warn)
		warn("by t = %.4g the walls have absorbed every particle, so what the equation leaves inside is too little to see", row.T)
		return
	}
	if row.VError > 0.1*row.V {
		warn("from t = %.4g, V rests on so few particles that its standard error exceeds 10%%; use more particles", row.T)
	}
	if r.problem.Objective != nil && r.swarm.EffectiveSize() < min(10, float64(r.swarm.Size)/2) {
		warn("at t = %.4g the consensus point rests on fewer than 10 particles; it can differ from the equation's, "+
			"which sees the far tails of the density", row.T)
	}
	r.monitor.Warn(row.T, warn)
	if row.T == 0 {
		return
	}
	r.warnOfWalls(row.T)
	r.scheme.Warn(row.T, warn)
	if r.stops.Incomplete {
		warn("by t = %.4g the coefficients may have changed faster than the steps could follow; check with a smaller dt", row.T)
	}
}

// warnOfWalls names the walls that the scheme has no fitting step for, once a part of the swarm is there.
func (r *run) warnOfWalls(t float64) {
	for _, w := range r.domain.Walls {
		unfit := w.Faint || w.Power > 0 && r.settings.Scheme == Paper
		switch {
		case !unfit || r.swarm.ShareWithin(w.At, w.Length/100) < 0.01:
		case w.Faint:
			r.warnings.add("at t = %.4g the swarm is at the wall x = %g, where H nearly vanishes, and reflection can bias it strongly; "+
				"put the wall exactly at the zero of H, or check with a much smaller dt", t, w.At)
		default:
			r.warnings.add("at t = %.4g the swarm is at the wall x = %g, where H vanishes and the paper's scheme is biased; "+
				"use the stable scheme", t, w.At)
		}
	}
}
