package run

import (
	"math"

	"fpsolve/internal/solver/equation"

	"gonum.org/v1/gonum/floats"
)

// sinkAt returns the sink in cell i, whose faces pull toward each other.
func (t *track) sinkAt(i int, time float64) equation.Site {
	p, pull := t.Profile(t.unknowns(t.present())), t.Pulls()
	left, right := p.Y(p.Edges[i]), p.Y(p.Edges[i+1])
	at := left + (right-left)*pull[i-1]/(pull[i-1]-pull[i])
	local := t.At(t.center(), at, time)
	wider := pull[min(i+1, len(pull)-1)] - pull[max(i-2, 0)]
	power := 1.0
	if local.Pull = (pull[i] - pull[i-1]) / (right - left); wider < 1.5*(pull[i]-pull[i-1]) { // a jump
		power, local.Pull = 0, (pull[i]-pull[i-1])/2
	}
	return t.Passing(at, local, power)
}

// downstream returns the cell of the sink that the drift takes the mass of cell i to, or −1 if that is a wall.
func (t *track) downstream(i int) int {
	pull := t.Pulls() // pull[i] is at the right face of cell i
	for i < len(pull) && pull[i] <= 0 {
		i++
	}
	for i > 0 && pull[i-1] > 0 {
		i--
	}
	if i == 0 || i == len(pull) {
		return -1
	}
	return i
}

// siteAt returns the site that cell i touches, or nil.
func (t *track) siteAt(i int) *equation.Site {
	c := t.Cells
	slack := c.Widths[i] + 1e-9*(t.Right-t.Left)
	for _, s := range t.Sites {
		if c.Edges[i]-slack <= s.At && s.At <= c.Edges[i+1]+slack {
			return s
		}
	}
	return nil
}

// lead returns the equation that the line should have: its own, or one whose centre follows a moving sink. The line must have
// been driven at the present.
func (t *track) lead(time float64) *equation.Equation {
	e, r := t.own, t.run
	if !e.CanFollow() || r.pilot || r.Single != nil || r.stepper != nil && r.stepper.Steps < t.loose {
		return e
	}
	s := t.state(t.unknowns(t.present()), time)
	if t.Follows && (t.Moving.Lost() || t.AtWall(s.Center+s.Astray)) {
		return e
	}
	// A condensate stays on its site, and a jump is best on a face whatever the density.
	if held, _ := t.condensed(s); held || t.Follows && t.Roams && t.Core.Power == 0 {
		return t.Equation
	}
	densest := floats.MaxIdx(t.Flux.G)
	g := t.Flux.G[densest]
	switch {
	case t.Follows && !t.Core.Sticky && t.Alpha*t.Core.Crowding(1, g) < peaked/4:
		return e
	case t.Follows && t.Flux.G[s.Core[0]] > g/2:
		return t.Equation
	}
	i := t.downstream(densest)
	if i < 0 {
		return e
	}
	sink := t.sinkAt(i, time)
	x := s.Center + sink.At
	if t.siteAt(i) != nil || t.AtWall(x) || !t.worthFollowing(&sink, g) {
		return t.Equation
	}
	if time == 0 {
		x = t.capture(x, &sink)
	}
	return e.Following(t.OffWalls(x), time, sink.Power, sink.Pull)
}

// worthFollowing reports whether a sink is a jump that moves, or about to make a sharp peak of the density g.
func (t *track) worthFollowing(sink *equation.Site, g float64) bool {
	sharpens := sink.Regime != equation.Bounded || t.Crowds() && t.Alpha >= 1+sink.Power
	return t.Roams && sink.Power == 0 || sharpens && (sink.Sticky || t.Alpha*sink.Crowding(1, g) >= peaked)
}

// capture returns the place of an initial point mass that the drift would take to the sink at x in no time, or else x. A saved
// condensate lies that close to its sink, but not on it.
func (t *track) capture(x float64, sink *equation.Site) float64 {
	for _, atom := range t.Initial.PointMasses() {
		distance := math.Abs(atom.X - x)
		rate := sink.Pull * math.Pow(distance, sink.Power-1) * sink.Crowding(distance, t.Mass*atom.Mass/distance)
		if rate*t.run.Times[1] > 1e12 {
			return atom.X
		}
	}
	return x
}

// turnTo moves the track to a mesh about the centre of another equation.
func (t *track) turnTo(e *equation.Equation) error {
	s := t.run.stepper
	unknowns := t.unknowns(s.State)
	t.measure(t.unknowns(s.Weights))
	t.wish(unknowns, 1, 4)
	density, absorbed, offset := t.Profile(unknowns).Clone(), t.Absorbed(unknowns), e.Center-t.center()
	for k := range t.wishes {
		t.wishes[k].At -= offset
	}
	t.adopt(e)
	focused := e.Follows || e.Singular()
	m := t.maker.Build(t.layout(e.Center, focused, t.run.Tol))
	t.Use(t.Lay(m, e.Center, focused), e.Center, focused)
	unknowns = make([]float64, t.Unknowns())
	t.transfer.Plan(unknowns[:m.Cells()], density, m.Edges, offset)
	copy(t.Absorbed(unknowns), absorbed)
	s.Restart(unknowns)
	return t.renewed()
}
