// Package core finds the sinks of the drift, and regularises the condensates that they may hold.
//
// Where the noise acts at a sink, a condensate gives off mass as well as taking it in. A bin cannot do that once
// the drift has squeezed its particles into a small part of it. So within a core about the sink, the rate at which the
// drift contracts is capped at the value that balances the noise at the core's width. The bins resolve that width, and it
// shrinks as they grow in number.
package core

import (
	"math"

	"fpsolve/fp"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/domain"
	"fpsolve/particle/internal/velocity"
)

// These were chosen against solutions of the equation, for errors in V of about 1% or less at 201 bins.
const (
	coreVariance = 0.25 // over the fineness: a core's width², as a share of the swarm's spread²
	coreRadius   = 4    // in widths
	// abruptWidth, over the fineness, is the width of the core at an abrupt sink as a share of the swarm's spread. There
	// the width moves the density outside at first order, and elsewhere only at second.
	abruptWidth = 2
)

// sink is a place that the drift flows into from all sides: a zero or a jump of b, or a reflecting wall.
type sink struct {
	at     float64
	abrupt bool // b does not vanish there

	width  float64 // of its core
	target float64 // the width that it would have on bins fine enough
	least  float64 // the narrowest that the shortest step resolves
	radius float64 // within which the cap holds
	rate   float64 // the cap; +Inf where the sink only absorbs
}

// Sinks are those among the present bins, from left to right.
type Sinks struct {
	problem   *fp.Problem
	domain    *domain.Domain
	histogram *bins.Histogram
	field     *velocity.Field

	list    []sink
	nearest []int   // the sink of each bin
	spread  float64 // of the swarm about its sinks
}

// NewSinks returns an empty list.
func NewSinks(p *fp.Problem, d *domain.Domain, h *bins.Histogram, f *velocity.Field) *Sinks {
	return &Sinks{problem: p, domain: d, histogram: h, field: f, nearest: make([]int, h.Len())}
}

// Update finds them in the present field, which is that of the time t.
func (s *Sinks) Update(t float64) error {
	if err := s.find(t); err != nil {
		return err
	}
	if len(s.list) == 0 {
		s.spread = math.Sqrt(s.histogram.MeanSquare())
		return nil
	}
	s.assignBins()
	s.setTargetWidths()
	return nil
}

func (s *Sinks) find(t float64) error {
	s.list = s.list[:0]
	h, f, n := s.histogram, s.field, s.histogram.Len()
	add := func(at float64, near, far int) {
		near, far = min(max(near, 0), n), min(max(far, 0), n)
		s.list = append(s.list, sink{at: at, abrupt: math.Abs(f.B[near]) > 0.8*math.Abs(f.B[far])})
	}
	last := -1 // the last edge at which b is not 0
	for e, b := range f.B {
		switch {
		case b == 0:
			continue
		case b > 0:
		case last < 0 && h.Touches(0) && (s.domain.Reflects(0) || f.Cyclic && f.B[n] > 0):
			add(h.Walls[0], e+1, e+2)
		case last == e-1 && last >= 0 && f.B[last] > 0:
			at, err := f.ZeroIn(last, t)
			if err != nil {
				return err
			}
			add(at, e+1, e+3)
		case last >= 0 && f.B[last] > 0:
			add((f.X[last+1]+f.X[e-1])/2, e, e+1)
		}
		last = e
	}
	if last >= 0 && f.B[last] > 0 && h.Touches(1) && s.domain.Reflects(1) {
		add(h.Walls[1], last-1, last-2)
	}
	return nil
}

func (s *Sinks) assignBins() {
	k, last := 0, len(s.list)-1
	if last == 0 {
		clear(s.nearest)
		return
	}
	for i := range s.nearest {
		x := s.histogram.X(i)
		for k < last && x > (s.list[k].at+s.list[k+1].at)/2 {
			k++
		}
		s.nearest[i] = k
		for _, end := range [2]int{0, last} { // either may be nearer across a periodic boundary
			if s.field.Cyclic && s.distance(x, &s.list[end]) < s.distance(x, &s.list[s.nearest[i]]) {
				s.nearest[i] = end
			}
		}
	}
}

func (s *Sinks) setTargetWidths() {
	h := s.histogram
	s.spread = math.Sqrt(h.Mean(func(i int) float64 {
		y := s.distance(h.X(i), &s.list[s.nearest[i]])
		return y * y
	}))
	// Sinks that lie far apart set the scale of what is reported, so their own surroundings need fewer digits.
	s.spread = math.Sqrt(s.spread * max(s.spread, math.Sqrt(h.Variance())))
	for k := range s.list {
		sink := &s.list[k]
		sink.target = s.Width()
		if sink.abrupt {
			sink.target = min(sink.target, s.spread*abruptWidth/h.Fineness())
		}
		sink.target /= math.Sqrt(s.dimensionsAt(sink))
	}
}

// Width is that of a core at a smooth sink on a line.
func (s *Sinks) Width() float64 { return s.spread * math.Sqrt(coreVariance/s.histogram.Fineness()) }

// Foci appends the sinks from low to high about which the bins should be graded: those that are abrupt or can hold a
// condensate. It also returns the least width of their cores.
func (s *Sinks) Foci(points []float64, low, high float64) (_ []float64, width float64) {
	width = math.Inf(1)
	for _, sink := range s.list {
		if (sink.abrupt || s.condense()) && sink.at >= low && sink.at <= high {
			points, width = append(points, sink.at), min(width, max(sink.target, sink.least))
		}
	}
	return points, width
}

func (s *Sinks) distance(x float64, to *sink) float64 {
	y := math.Abs(x - to.at)
	if s.field.Cyclic {
		return min(y, math.Abs(s.domain.Length()-y))
	}
	return y
}

// dimensionsAt is the number of directions from which a sink is approached: all at the origin, and one on a sphere.
func (s *Sinks) dimensionsAt(sink *sink) float64 {
	if sink.at == 0 {
		return s.domain.Dimensions()
	}
	return 1
}

// condense reports whether a sink can gather a condensate.
func (s *Sinks) condense() bool { return s.problem.Beta > 0 && s.problem.Alpha > 0 }
