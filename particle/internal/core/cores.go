package core

import "math"

// MaxContraction is the largest rate·Δt in a core that the noise keeps open.
const MaxContraction = 0.5

// Demands is what the cores and the density ask of a step, and what the cores do to the result.
type Demands struct {
	Rate      float64 // the greatest rate of contraction in a core that the noise keeps open
	Crossings float64 // the greatest |q b|/width outside the cores; density waves cross 1 + α times as many bins in unit time
	Widening  float64 // the share of V that is due to the cores' width
	Trailing  bool    // a core lags behind a sink that its own interaction moves
}

// SizeCores sets each core's width and cap, given q and H² in the bins and the shortest step that will be taken.
func (s *Sinks) SizeCores(q, h2 []float64, shortest float64) (d Demands) {
	if s.problem.Beta == 0 || s.problem.Alpha == 0 {
		return d
	}
	for k := range s.list {
		s.balance(&s.list[k], h2, shortest)
	}
	// No core is slower than its surroundings, or it would dam the flow.
	crossings, outside := s.ratesOutside(q)
	d = s.demandsInside(q, 2*outside)
	d.Crossings = crossings
	for k := range s.list {
		s.list[k].rate = max(s.list[k].rate, 2*outside)
	}
	return d
}

// balance gives a core the rate σ²H²/(2 width²), at which its steady state has that width.
func (s *Sinks) balance(c *sink, h2 []float64, shortest float64) {
	h, at := s.histogram, s.histogram.Bin(c.at)
	c.width, c.rate = max(c.target, h.Width(at)), math.Inf(1)
	if s.problem.Sigma2 > 0 && h2[at] > 0 {
		noise := s.problem.Sigma2 * max(h2[h.Bin(c.at-c.width)], h2[h.Bin(c.at+c.width)])
		c.least = math.Sqrt(noise * shortest / (2 * MaxContraction))
		c.width = max(c.width, c.least)
		c.rate = noise / (2 * c.width * c.width)
	}
	// In d dimensions the particles lie about √d widths from the sink.
	c.radius = coreRadius*c.width + (math.Sqrt(s.dimensionsAt(c))-1)*c.width
}

// ratesOutside returns Demands.Crossings, and the greatest rate of contraction outside the cores.
func (s *Sinks) ratesOutside(q []float64) (crossings, rate float64) {
	h := s.histogram
	for i, count := range h.Counts {
		if c, y := s.coreOf(i, h.X(i)); c == nil && count > 0 {
			speed := math.Abs(s.field.In(i))
			crossings, rate = max(crossings, math.Abs(q[i])*speed/h.Width(i)), max(rate, (1+q[i])*speed/y)
		}
	}
	return crossings, rate
}

// demandsInside looks at the bins in the cores, whose caps are at least leastCap.
func (s *Sinks) demandsInside(q []float64, leastCap float64) (d Demands) {
	h := s.histogram
	var excess, behind, apart float64
	for i, count := range h.Counts {
		c, y := s.coreOf(i, h.X(i))
		if c == nil || count == 0 || math.IsInf(c.rate, 1) {
			continue
		}
		rate, limit := (1+q[i])*math.Abs(s.field.In(i))/max(y, h.Width(i)/2), max(c.rate, leastCap)
		d.Rate = max(d.Rate, min(rate, limit))
		if !(rate > limit) {
			continue
		}
		excess += count * y * y
		switch {
		case c.at == h.Walls[0] || c.at == h.Walls[1]: // the core lies on one side
			excess += count * 2 * y * math.Abs(c.at-h.Center)
		case !c.abrupt:
			behind += count * math.Copysign(y, s.field.In(i))
			apart += count * y
		}
	}
	// A core that attracts itself takes its sink along, and so trails the equation's condensate by more than its width.
	d.Trailing = s.field.Interaction != nil && math.Abs(behind) > apart/2 && apart > 0.1*float64(h.Particles)*s.Width()
	if excess > 0 {
		d.Widening = excess / float64(h.Particles) / h.MeanSquare()
	}
	return d
}

// coreOf returns the sink in whose core a point of bin i lies, or nil, and the point's distance from the nearest sink.
func (s *Sinks) coreOf(i int, x float64) (*sink, float64) {
	if len(s.list) == 0 || !s.condense() {
		return nil, math.Inf(1)
	}
	c := &s.list[s.nearest[i]]
	y := s.distance(x, c)
	if y < c.radius {
		return c, y
	}
	return nil, y
}

// MaxGain returns the cap on 1 + q at a point of bin i with the drift b. In a core that limits the rate at which a
// particle nears the sink to the core's own, and to the given one.
func (s *Sinks) MaxGain(i int, x, b, rate float64) float64 {
	c, y := s.coreOf(i, x)
	if c == nil {
		return math.Inf(1)
	}
	if width := s.histogram.Width(i); y < width/4 { // on the sink, distance over drift is 0/0
		y, b = width, max(math.Abs(s.field.B[i]), math.Abs(s.field.B[i+1]))
	}
	if s.field.Interaction != nil { // which the midpoint rule follows only so far
		rate /= 2
	}
	return max(1, min(c.rate, rate)*y/math.Abs(b))
}
