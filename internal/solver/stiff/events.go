package stiff

import (
	"cmp"
	"math"
	"slices"
)

// Stop is a time on which an adaptive step must end.
type Stop struct {
	T float64
	// Resume is 0, or else a time just after a discontinuity of the rate that follows T. No step could straddle that, since
	// time has too few digits.
	Resume float64
}

func (s *Stepper) searchStops() (next int, onStop bool) {
	return slices.BinarySearchFunc(s.Stops, s.Time, func(stop Stop, t float64) int { return cmp.Compare(stop.T, t) })
}

// nextStop is the first after the present, or +Inf.
func (s *Stepper) nextStop() float64 {
	next, _ := s.searchStops()
	for _, stop := range s.Stops[next:] {
		if stop.T > s.Time {
			return stop.T
		}
	}
	return math.Inf(1)
}

// AtDiscontinuity reports whether the steps have come to one, so that Cross must come before the next.
func (s *Stepper) AtDiscontinuity() bool {
	k, onStop := s.searchStops()
	return onStop && s.Stops[k].Resume > s.Time
}

// Cross starts afresh from the same state, just after that discontinuity.
func (s *Stepper) Cross() {
	k, _ := s.searchStops()
	s.Restart(s.State)
	s.Time = s.Stops[k].Resume
}

// Locate returns the time within the last step at which an event has happened first, to within tol. The event must have
// happened at the end of the step. It is asked about a time by how far that lies back, as Interpolate takes it.
func (s *Stepper) Locate(happened func(back float64) bool, tol float64) float64 {
	recent, early := 0.0, s.Last()
	for early-recent > tol {
		if back := (recent + early) / 2; happened(back) {
			recent = back
		} else {
			early = back
		}
	}
	return s.Time - recent
}

// window is a span of time in which steps are no longer than step.
type window struct{ from, to, step float64 }

// limit returns the time that a step from t may not pass.
func (w window) limit(t float64) float64 {
	if t >= w.to {
		return math.Inf(1)
	}
	return max(w.from, t+w.step)
}

// Subdivide makes the stepper cross the span of its last step in so many, once it has been restored to an earlier time.
func (s *Stepper) Subdivide(parts int) {
	s.window = window{s.Time - s.Last(), s.Time, s.Last() / float64(parts)}
}
