package particle

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
)

// generalFlow is the flow of any drift between any walls, on a line or along a radius. The edges of the bins follow
// the velocity, and the particles between two edges move in proportion.
type generalFlow struct {
	*stableScheme
	paths       *paths
	interaction *interaction // nil without one
	passage     passage

	b, induced []float64 // on the edges: the drift with the interaction, and what the noise adds
	before     []float64 // the interaction's part of b
	images     []float64 // of the edges under the drift, less the anchor
	cyclic     bool      // the first and the last bin are neighbours
	pointed    bool      // the bins are graded about a sink or the centre, where H and K may have a cusp
	feedback   float64   // the rate at which the swarm's motion changed the interaction in the last step

	jumps   []jump
	sinks   []sink
	anchors []float64 // room for foci
	nearest []int     // the sink of each bin
	spread  float64
	share   float64 // of V, due to the cores' width
}

func newGeneralFlow(s *stableScheme) *generalFlow {
	g := &generalFlow{stableScheme: s, paths: newPaths(s.swarm), nearest: make([]int, len(s.counts))}
	allocate(len(s.edges), &g.b, &g.induced, &g.before, &g.images)
	if s.problem.Interaction != nil {
		g.interaction, g.feedback = newInteraction(s.swarm), math.Inf(1)
	}
	return g
}

func (g *generalFlow) start() error {
	// The first bins find the sinks, and the second ones are graded about them.
	for range 2 {
		next := step{still: true, keepCenter: true}
		g.layBins(&next, g.low, g.high)
		g.setMoves(1, 0)
		if err := g.move(next); err != nil {
			return err
		}
		if err := g.survey(0); err != nil {
			return err
		}
	}
	return nil
}

// roughen moves a point mass by a small part of the way that the drift could take it.
func (g *generalFlow) roughen() error {
	if !g.atoms {
		return nil
	}
	const size = 1e-4
	widest := 0.0
	for i := range g.moves {
		g.moves[i] = move{keep: 1, kick: size * min(math.Abs(g.driftIn(i))*g.problem.Time, g.length())}
		widest = max(widest, g.moves[i].kick)
	}
	next := step{motion: motion{base: 1, walls: newWalls(g.problem.Domain)}}
	g.layBins(&next, g.low-4*widest, g.high+4*widest)
	return g.move(next)
}

func (g *generalFlow) survey(t float64) error {
	p, n := g.paths, len(g.counts)
	for e, edge := range g.edges {
		p.from[e], p.reach[e] = g.bins.anchor+edge, min(g.width(max(e-1, 0)), g.width(min(e, n-1)))/2
	}
	p.inset = max(2e-3*min(p.reach[0], p.reach[n]), 1e-15*max(math.Abs(g.problem.Domain[0]), math.Abs(g.problem.Domain[1])))
	g.cyclic = g.periodic() && g.touches(0) && g.touches(1)
	clear(g.induced)
	err := cmp.Or(p.drift(g.b, p.from, t), p.addInduced(g.induced, p.from, p.reach, t), g.coefficients.update(g.swarm, g.layout(g.edges), t))
	if err == nil && g.vanishing.exists() {
		err = g.regular.update(g.swarm, g.layout(g.edges), t)
	}
	if err == nil && g.interaction != nil {
		err = cmp.Or(g.interaction.gather(), g.interaction.sum(g.before, p.from, p.inset))
		floats.Add(g.b, g.before)
	}
	if err != nil {
		return err
	}
	g.noteUnbounded()
	tameEnds(g.b)
	tameEnds(g.induced)
	return cmp.Or(g.findJumps(t), g.findSinks(t))
}

// tameEnds keeps a velocity that is unbounded at a wall from standing for the whole bin there.
func tameEnds(v []float64) {
	for side := range 2 {
		end, limit := limitAtEnd(v, side)
		*end = clamp(*end, limit)
	}
}

// limitAtEnd returns the value on the outermost edge, and the most that the next two make likely for its size.
func limitAtEnd(v []float64, side int) (end *float64, limit float64) {
	e, inward := side*(len(v)-1), 1-2*side
	if len(v) < 4 {
		return &v[e], math.Inf(1)
	}
	return &v[e], math.Abs(v[e+inward]) + 2*math.Abs(v[e+2*inward]-v[e+inward])
}

// noteUnbounded notes a drift that grows without bound toward an absorbing wall that the swarm has reached. The bridge
// takes the drift as constant, so its chance of a crossing is then biased.
func (g *generalFlow) noteUnbounded() {
	for side, wall := range g.vanishing {
		if end, limit := limitAtEnd(g.b, side); wall.absorbs && g.touches(side) && g.problem.Sigma2 > 0 && math.Abs(*end) > 10*limit {
			g.unbounded = true
		}
	}
}

// touches reports whether the bins reach a wall.
func (g *generalFlow) touches(side int) bool {
	n := len(g.counts)
	return math.Abs(g.paths.from[side*n]-g.problem.Domain[side]) < g.width(side*(n-1))
}

// driftIn is b in the middle of bin i.
func (g *generalFlow) driftIn(i int) float64 { return (g.b[i] + g.b[i+1]) / 2 }

func (g *generalFlow) inflow(side int) float64 {
	i, inward := side*(len(g.counts)-1), g.vanishing[side].inward
	if near, far := inward*g.b[i+side], inward*g.b[i+1-side]; far > near/2 && near > 0 {
		return inward * g.driftIn(i)
	}
	return 0
}

// layout describes the bins, or their images. A moving centre that has stayed near the anchor is taken to be on it.
func (g *generalFlow) layout(edges []float64) layout {
	l := layout{edges: edges, anchor: g.bins.anchor, offset: g.bins.anchor - g.center, cusp: -1}
	if e := int(g.bins.offset); g.pointed && e >= 0 && e < len(edges) {
		if math.Abs(edges[e]) < g.paths.reach[e]/10 {
			l.cusp = g.bins.offset
		}
		if g.problem.Objective != nil && math.Abs(l.offset) < g.paths.reach[e] {
			l.offset = 0
		}
	}
	return l
}

// layBins gives a step bins over the range from low to high, graded about each focus that equal bins would not resolve.
func (g *generalFlow) layBins(next *step, low, high float64) {
	domain, n := g.problem.Domain, len(g.counts)
	around := g.periodic() && (low <= domain[0] || high >= domain[1])
	if around {
		low, high = domain[0], domain[1]
	}
	low, high = g.cover(g.within(low, 0), g.within(high, 0), 0)
	foci, finest := g.foci(low, high)
	if last := len(foci) - 1; around && last >= 0 { // a focus near the seam has its bins on both sides
		foci = slices.Insert(append(foci, foci[0]+g.length()), 0, foci[last]-g.length())
	}
	switch g.pointed = len(foci) == 1; {
	case g.pointed:
		next.binning = gradedBins(low, high, foci[0], finest, n)
	case len(foci) > 1 && len(foci) <= mostAnchors && (high-low)/float64(n) > binsInCore*finest:
		next.patchwork = newPatchwork(low, high, foci, finest, n)
	default: // all but equal
		next.binning = gradedBins(low, high, low, high-low, n)
	}
}

func (g *generalFlow) split(in interval) error {
	if err := g.setDrift(in.from, in.drift); err != nil {
		return err
	}
	next := step{motion: motion{center: g.center, base: 1}, still: g.problem.Sigma2 == 0}
	if err := g.setKicks(&next.motion, in); err != nil {
		return err
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, x := range [2]float64{g.low, g.high} {
		m, y := g.moves[g.bin(x)], x-g.center
		y = m.keep*y + m.shift
		x = g.center + y
		kick := m.kick * math.Sqrt(g.vanishing.factor(x)) * (next.base + next.slope*math.Abs(y))
		low, high = min(low, x-2*kick), max(high, x+2*kick)
		if d := g.dimensions(); d > 1 {
			high = max(high, math.Sqrt(x*x+(d-1)*kick*kick)+2*kick)
		}
	}
	if g.needsPassage(&next.motion) {
		g.aimPassage(&next, in)
	}
	g.layBins(&next, low, high)
	return g.move(next)
}

// setKicks sets the size of the noise in each bin, with H where the drift ends.
func (g *generalFlow) setKicks(m *motion, in interval) error {
	p, d := &g.problem, g.dimensions()
	if p.Kind() == fp.CBO { // the kernel has H = |y| exactly
		m.base, m.slope = 0, 1
		size := math.Sqrt(math.Expm1(min(d*p.Sigma2*in.noise, 1)) / d) // the exact variance
		for i := range g.moves {
			g.moves[i].kick = size
		}
		return nil
	}
	floats.AddTo(g.images, g.edges, g.paths.displaced)
	err := g.regular.update(g.swarm, g.layout(g.images), in.from+in.ahead+in.noise/2)
	for i, h2 := range g.regular.h2 {
		g.moves[i].kick = math.Sqrt(p.Sigma2 * in.noise * h2)
	}
	return err
}

func (g *generalFlow) widening() float64 { return g.share }
