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
	// Counting noise changes f^α by about α(α+1)/(2n) in a bin of n particles. Keep that below 5%.
	perBin := math.Ceil(10 * max(1, p.Alpha*(p.Alpha+1)))
	if needed := perBin * float64(r.Bins); p.Alpha > 0 && p.Beta > 0 && float64(r.Particles) < needed {
		r.warn("%d particles are too few for %d bins, so counting noise distorts f^α; use at least %.0f particles, or fewer bins",
			r.Particles, r.Bins, needed)
	}
}

func (r *run) warnOfState(row Row) {
	sw := r.swarm
	if row.VError > 0.1*row.V {
		r.warn("from t = %.4g, V rests on so few particles that its standard error exceeds 10%%; use more particles", row.T)
	}
	if sw.problem.Objective != nil && sw.voters < min(10, float64(sw.size)/2) {
		r.warn("at t = %.4g the consensus point rests on fewer than 10 particles; it can differ from the equation's, "+
			"which sees the far tails of the density", row.T)
	}
	if share := r.scheme.coreShare(); share > 0.01 {
		r.warn("at t = %.4g the width given to the condensate adds about %.2g%% to V; more bins or a smaller dt narrow it", row.T, 100*share)
	}
	if r.Scheme == Paper && row.T > 0 && sw.problem.Alpha > 0 && sw.problem.Beta > 0 &&
		sw.counts[sw.bins.bin(sw.center)] > float64(sw.size)*max(0.5, 3/float64(r.Bins)) {
		r.warn("from t = %.4g most of the swarm is in one bin, where the paper's scheme does not follow the equation; the stable scheme does", row.T)
	}
}
