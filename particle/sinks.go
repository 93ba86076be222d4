package particle

import (
	"math"

	"fpsolve/internal/root"
)

// sink is a place that the drift flows into from all sides: a zero or a jump of b, or a reflecting wall.
type sink struct {
	core
	at     float64
	wanted float64 // the width that the core would have on bins fine enough
	least  float64 // the narrowest that the shortest step resolves
	abrupt bool    // b does not vanish there
}

// abruptWidth, over the fineness, is the width of the core at an abrupt sink as a share of the swarm's spread. There
// the width moves the density outside at first order, and elsewhere only at second.
const abruptWidth = 2

// findSinks lists the sinks among the bins from left to right, and gives each bin its nearest.
func (g *generalFlow) findSinks(t float64) (err error) {
	g.sinks = g.sinks[:0]
	n, from := len(g.counts), g.paths.from
	add := func(at float64, near, far int) {
		near, far = min(max(near, 0), n), min(max(far, 0), n)
		g.sinks = append(g.sinks, sink{at: at, abrupt: math.Abs(g.b[near]) > 0.8*math.Abs(g.b[far])})
	}
	last := -1 // the last edge at which b is not 0
	for e, b := range g.b {
		switch {
		case b == 0:
			continue
		case b > 0:
		case last < 0 && g.touches(0) && (g.reflects(0) || g.cyclic && g.b[n] > 0):
			add(g.problem.Domain[0], e+1, e+2)
		case last == e-1 && last >= 0 && g.b[last] > 0:
			at, err := g.zeroIn(last, t)
			if err != nil {
				return err
			}
			add(at, e+1, e+3)
		case last >= 0 && g.b[last] > 0:
			add((from[last+1]+from[e-1])/2, e, e+1)
		}
		last = e
	}
	if last >= 0 && g.b[last] > 0 && g.touches(1) && g.reflects(1) {
		add(g.problem.Domain[1], last-1, last-2)
	}
	g.assignBins()
	return nil
}

// zeroIn returns the point in bin i where b turns negative.
func (g *generalFlow) zeroIn(i int, t float64) (float64, error) {
	from, width := g.paths.from[i], g.width(i)
	var failure error
	at, err := root.Find(func(x float64) float64 {
		point, value := g.paths.points[:1], g.paths.velocities[:1]
		point[0] = x
		if err := g.paths.drift(value, point, t); err != nil {
			failure = err
		}
		return value[0] + g.before[i] + (x-from)/width*(g.before[i+1]-g.before[i])
	}, from, g.paths.from[i+1], 1e-9*width)
	switch {
	case err != nil: // b is 0 on an edge but for rounding
		at = from + width*g.b[i]/(g.b[i]-g.b[i+1])
	case math.Abs(at-g.center) < 1e-6*width:
		at = g.center
	}
	return at, failure
}

// assignBins sets nearest and the spread about the sinks, and from that the width that each core should have.
func (g *generalFlow) assignBins() {
	if len(g.sinks) == 0 {
		g.spread = math.Sqrt(g.meanOf(func(i int) float64 { return g.middle(i) * g.middle(i) }))
		return
	}
	k, last := 0, len(g.sinks)-1
	for i := range g.nearest {
		x := g.position(i)
		for k < last && x > (g.sinks[k].at+g.sinks[k+1].at)/2 {
			k++
		}
		g.nearest[i] = k
		for _, end := range [2]int{0, last} { // either may be nearer by way of the seam
			if g.cyclic && g.distance(x, &g.sinks[end]) < g.distance(x, &g.sinks[g.nearest[i]]) {
				g.nearest[i] = end
			}
		}
	}
	g.spread = math.Sqrt(g.meanOf(func(i int) float64 {
		y := g.distance(g.position(i), &g.sinks[g.nearest[i]])
		return y * y
	}))
	// Sinks that lie far apart set the scale of what is reported, so their own surroundings need fewer digits.
	g.spread = math.Sqrt(g.spread * max(g.spread, math.Sqrt(g.variance())))
	for k := range g.sinks {
		s := &g.sinks[k]
		if s.wanted = g.coreWidthFor(g.spread); s.abrupt {
			s.wanted = min(s.wanted, g.spread*abruptWidth/g.fineness)
		}
		s.wanted /= math.Sqrt(g.dimensionsAt(s))
	}
}

// meanOf averages a value for each bin over the particles.
func (g *generalFlow) meanOf(value func(i int) float64) (mean float64) {
	for i, count := range g.counts {
		if count > 0 {
			mean += count * value(i)
		}
	}
	return mean / float64(g.inside)
}

func (g *generalFlow) distance(x float64, s *sink) float64 {
	y := math.Abs(x - s.at)
	if g.cyclic {
		return min(y, math.Abs(g.length()-y))
	}
	return y
}

// dimensionsAt is the number of directions from which a sink is approached: all at the origin, and one on a sphere.
func (g *generalFlow) dimensionsAt(s *sink) float64 {
	if s.at == 0 {
		return g.dimensions()
	}
	return 1
}

// reachOf is the radius of a core. In d dimensions its particles lie about √d widths from the sink.
func (g *generalFlow) reachOf(s *sink) float64 {
	return s.radius() + (math.Sqrt(g.dimensionsAt(s))-1)*s.width
}

// coreOf returns the sink in whose core a point of bin i lies, or nil, and the point's distance from the nearest sink.
func (g *generalFlow) coreOf(i int, x float64) (*sink, float64) {
	if len(g.sinks) == 0 || !g.condenses() {
		return nil, math.Inf(1)
	}
	s := &g.sinks[g.nearest[i]]
	y := g.distance(x, s)
	if y < g.reachOf(s) {
		return s, y
	}
	return nil, y
}

// mostGain returns the cap on 1 + q at a point of bin i with the drift b. In a core that limits the rate at which a
// particle nears the sink to the core's own, and to the given one.
func (g *generalFlow) mostGain(i int, x, b, rate float64) float64 {
	s, y := g.coreOf(i, x)
	if s == nil {
		return math.Inf(1)
	}
	if y < g.width(i)/4 { // on the sink, distance over drift is 0/0
		y, b = g.width(i), max(math.Abs(g.b[i]), math.Abs(g.b[i+1]))
	}
	if g.interaction != nil { // which the midpoint rule follows only so far
		rate /= 2
	}
	return max(1, min(s.rate, rate)*y/math.Abs(b))
}

// condenses reports whether a sink can gather a condensate.
func (g *generalFlow) condenses() bool { return g.problem.Beta > 0 && g.problem.Alpha > 0 }

// foci returns the points from low to high about which the bins should be graded, and the bins' width there. They are
// the sinks that are abrupt or can gather a condensate, or failing those the centre, where H may have a cusp.
func (g *generalFlow) foci(low, high float64) (points []float64, finest float64) {
	points, width := g.anchors[:0], math.Inf(1)
	for _, s := range g.sinks {
		if (s.abrupt || g.condenses()) && s.at >= low && s.at <= high {
			points, width = append(points, s.at), min(width, max(s.wanted, s.least))
		}
	}
	if len(points) == 0 && !g.coefficients.constant && g.center >= low && g.center <= high {
		points, width = append(points, g.center), g.coreWidthFor(g.spread)
	}
	g.anchors = points
	return points, g.finestFor(width)
}
