// Package stops lists the times that no step may pass over: where a coefficient jumps or has a pulse, and often enough that none
// goes through more than a small share of its range in between.
package stops

import (
	"math"
	"slices"
	"sort"

	"fpsolve/fp"
	"fpsolve/internal/feature"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/stepsize"
)

// Times are the stop times of a run.
type Times struct {
	Incomplete bool // the coefficients asked for more than there is room for
	times      []float64
}

// Request is what the stop times are found for.
type Request struct {
	Problem   *fp.Problem
	Structure *coefficient.Structure
	Center    float64 // at the start
	Fineness  float64
	Err       func() error // not nil once the work should stop
}

// Find samples the coefficients, and adds the times that their structure shows.
func Find(r Request) (Times, error) {
	var all Times
	if !r.Problem.Varies() && !coefficient.GammaVaries(r.Problem) {
		return all, nil
	}
	times := sampleTimes(r)
	for _, x := range probeSets(r.Structure) {
		sampled, err := bySampling(r, x, times)
		if err != nil {
			return all, err
		}
		all.merge(sampled)
	}
	all.merge(byStructure(r, all.times))
	return all, nil
}

// Next returns the first stop after t, or the row's time if that comes sooner or differs only by rounding.
func (s *Times) Next(t, row float64) float64 {
	const rounding = 1e-11
	if i := sort.SearchFloat64s(s.times, t*(1+rounding)); i < len(s.times) && s.times[i] < row*(1-rounding) {
		return s.times[i]
	}
	return row
}

func (s *Times) merge(other Times) {
	s.times = append(s.times, other.times...)
	slices.Sort(s.times)
	s.times = slices.Compact(s.times)
	s.Incomplete = s.Incomplete || other.Incomplete
}

// byStructure returns the stops that the known jumps and pulses need besides the given increasing ones.
func byStructure(r Request, given []float64) (s Times) {
	const narrow = 1.0 / 50 // of the final time
	features, final := r.Structure.Features, r.Problem.Time
	perScale, most := r.Fineness/20, 4*stepsize.Budget*r.Fineness
	about := func(t float64) (before, after float64) {
		before, after = 0, final
		i := sort.SearchFloat64s(given, t)
		if i > 0 {
			before = given[i-1]
		}
		if i < len(given) {
			after = given[i]
		}
		return before, after
	}
	for _, t := range features.T.Breaks {
		if before, after := about(t); min(t-before, after-t) > 1e-12*t {
			s.times = append(s.times, t)
		}
	}
	for _, scale := range features.T.Scales {
		if scale.Length > narrow*final {
			continue
		}
		count := math.Ceil(perScale * (scale.To - scale.From) / scale.Length)
		if count+float64(len(s.times)) > most {
			s.Incomplete = true
			return s
		}
		wave := scale.To-scale.From > 16*scale.Length // the errors of its crests and troughs cancel, so it needs fewer stops
		for _, t := range (feature.Window{Left: scale.From, Right: scale.To}).Edges(int(count)) {
			if before, after := about(t); !wave || after-before > scale.Length {
				s.times = append(s.times, t)
			}
		}
	}
	s.Incomplete = features.Crowded
	return s
}
