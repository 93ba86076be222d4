package stiff

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Stop is a time on which an adaptive step must end, because the rate has a discontinuity just after it. No step could straddle
// that, since time has too few digits.
type Stop struct {
	T      float64
	Resume float64 // a time just after the discontinuity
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

// Limit is a span of time in which no adaptive step is longer than Step.
type Limit struct{ From, To, Step float64 }

// longest is the step from the time t that a limit allows.
func (l Limit) longest(t float64) float64 {
	if t >= l.To {
		return math.Inf(1)
	}
	return max(l.From-t, l.Step)
}

// longestStep is that which all limits allow from the present.
func (s *Stepper) longestStep() float64 {
	longest := min(cmp.Or(s.MaxStep, math.Inf(1)), s.subdivided.longest(s.Time))
	next := sort.Search(len(s.Limits), func(k int) bool { return s.Limits[k].To > s.Time })
	for _, l := range s.Limits[next:] {
		if l.From-s.Time > longest {
			break
		}
		longest = min(longest, l.longest(s.Time))
	}
	return longest
}

// Subdivide makes the stepper cross the span of its last step in so many, once it has been restored to an earlier time.
func (s *Stepper) Subdivide(parts int) {
	s.subdivided = Limit{s.Time - s.Last(), s.Time, s.Last() / float64(parts)}
}
