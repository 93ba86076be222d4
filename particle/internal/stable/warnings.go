package stable

import "fpsolve/particle/internal/density"

// Warn calls warn for each reason to distrust the state at the time t.
func (s *Scheme) Warn(t float64, warn func(format string, values ...any)) {
	if s.widening > 0.01 {
		warn("at t = %.4g the width given to the condensate adds %.2g%% or more to V; more bins or a smaller dt narrow it",
			t, 100*s.widening)
	}
	if s.trailed {
		warn("before t = %.4g the interaction moved a condensate faster than the swarm's core could follow; use more bins", t)
	}
	if s.state.Field.Unbounded {
		warn("before t = %.4g the swarm met an absorbing wall where the drift is unbounded, which biases the absorbed mass; "+
			"move the wall off that point and use a small dt", t)
	}
	if s.control.Coarse {
		warn("at t = %.4g the drift changes over a shorter distance than the shortest step resolves; use a smaller dt", t)
	}
	if s.control.Rushed {
		warn("before t = %.4g the density moved faster than the shortest step could follow; use more particles or a smaller dt", t)
	}
	if s.sparse() {
		warn("from t = %.4g the bins that carry V hold too few particles to estimate f^α well; use more particles", t)
	}
}

// sparse reports whether a condensate has left too few particles for the bins.
func (s *Scheme) sparse() bool {
	h, alpha := s.state.Histogram, s.state.Problem.Alpha
	var sparse, all float64
	for i, count := range h.Counts {
		weight := count * h.Y(i) * h.Y(i)
		all += weight
		if count < density.ParticlesPerBin(alpha)/2 && s.state.Density.Q[i] > 1 {
			sparse += weight
		}
	}
	return alpha > 0 && sparse > all/2
}
