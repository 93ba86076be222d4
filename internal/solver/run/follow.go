package run

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/solver/equation"

	"gonum.org/v1/gonum/floats"
)

// ErrUnfollowed is wrapped by the error of a run that has ended early, with all that it measured until then being sound.
var ErrUnfollowed = errors.New("a condensate forms at a sink that the mesh cannot follow")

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

// atSite reports whether a cell touches one.
func (t *track) atSite(i int) bool {
	c := t.Cells
	return slices.ContainsFunc(t.Sites, func(s *equation.Site) bool {
		slack := c.Widths[i] + 1e-9*(t.Right-t.Left)
		return c.Edges[i]-slack <= s.At && s.At <= c.Edges[i+1]+slack
	})
}

// lead returns the equation that the line should have: its own, or one whose centre follows the moving sink that the
// densest mass is collapsing on. The line must have been driven at the present.
func (t *track) lead(time float64) *equation.Equation {
	e := t.own
	if !e.Wanders || !e.Crowds() && e.Diffusion > 0 || e.Weight != nil || e.Radial > 0 || e.Ring && !e.Folded || e.Kernel != nil && !e.Kernel.Smooth() || t.run.pilot || t.run.Single != nil {
		return e
	}
	if t.Follows && t.Moving.Lost() || t.run.stepper != nil && t.run.stepper.Steps < t.loose {
		return e
	}
	s := t.state(t.unknowns(t.present()), time)
	if held, _ := t.condensed(s); held {
		return t.Equation
	}
	densest := floats.MaxIdx(t.Flux.G)
	g := t.Flux.G[densest]
	if t.Follows {
		own := t.Flux.G[s.Core[0]]
		if t.Alpha*t.Core.Crowding(1, g) < peaked/4 && !t.Core.Sticky {
			return e
		}
		if own > g/2 {
			return t.Equation
		}
	}
	i := t.downstream(densest)
	if i < 0 || t.atSite(i) {
		if i < 0 || !t.Follows {
			return e
		}
		return t.Equation
	}
	sink := t.sinkAt(i, time)
	sharpens := sink.Regime != equation.Bounded || e.Crowds() && e.Alpha >= 1+sink.Power
	if !sharpens || t.Alpha*sink.Crowding(1, g) < peaked && !sink.Sticky {
		return t.Equation
	}
	return e.Following(t.OffWalls(s.Center+sink.At), time, sink.Power, sink.Pull)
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
	m := t.maker.New(t.layout(e.Center, focused, t.run.Tol))
	t.Use(t.Lay(m, e.Center, focused), e.Center, focused)
	unknowns = make([]float64, t.Unknowns())
	t.transfer.Plan(unknowns[:m.Cells()], density, m.Edges, offset)
	copy(t.Absorbed(unknowns), absorbed)
	s.Restart(unknowns)
	return t.renewed()
}

// present returns the system's unknowns.
func (t *track) present() []float64 {
	if t.run.stepper == nil {
		return t.run.first
	}
	return t.run.stepper.State
}

// lookAround returns an error if a condensate has formed away from the sites. It takes back the samples since that may
// have begun. The line must have been driven at the present.
func (t *track) lookAround(time float64) error {
	if !t.own.Wanders || !t.Crowds() && t.Diffusion > 0 {
		return nil
	}
	const reach = 3 // cells on each side
	p, pull, suspect := t.Profile(t.unknowns(t.present())), t.Pulls(), false
	for i := range p.Mass {
		first, last := max(i-reach, 0), min(i+reach, len(p.Mass)-1)
		if i > 0 && pull[i-1] > 0 || i < len(pull) && pull[i] <= 0 || i == 0 && (t.Open(0) || t.Folded || t.Radial > 0) || i == len(pull) && t.Open(1) {
			continue
		}
		ball := floats.Sum(p.Mass[first : last+1])
		if ball < t.tol*t.Mass || t.Focused && t.atSite(i) {
			continue
		}
		sink, sides := t.sinkBeside(i, time)
		radius := (p.Y(p.Edges[last+1]) - p.Y(p.Edges[first])) / sides
		crossing := 0.0
		switch sink.Regime {
		case equation.Bounded:
			continue
		case equation.Diffusive:
			if ball < sides*sink.CriticalMass(radius, equation.Local{H2: sink.H2, K: sink.K, Pull: sink.Pull * math.Pow(radius, sink.Power)}) {
				continue
			}
			crossing = math.Pow(radius/sink.Blur(1), 2)
		default:
			if floats.Sum(p.Mass[max(i-1, 0):min(i+2, len(p.Mass))]) < 0.8*ball {
				continue
			}
		}
		if suspect = true; crossing < 0.01*time {
			return t.abandon(t.center()+sink.At, time, time-t.cleared+3*crossing)
		}
	}
	if !suspect {
		t.cleared = time
	}
	return nil
}

// sinkBeside is sinkAt for any cell, with the number of the sink's sides: at a wall it has one.
func (t *track) sinkBeside(i int, time float64) (equation.Site, float64) {
	pull := t.Pulls()
	if 0 < i && i < len(pull) {
		return t.sinkAt(i, time), 2
	}
	at := t.Profile(t.unknowns(t.present())).Y(t.Cells.Middle(i))
	local := t.At(t.center(), at, time)
	local.Pull = math.Abs(pull[min(i, len(pull)-1)])
	return t.Passing(at, local, 0), 1
}

// abandon ends the trace at a condensate near x, which has formed within the given doubt of the time.
func (t *track) abandon(x, time, doubt float64) error {
	trace := &t.trace
	if !t.blownUp() || trace.Blowup > time-doubt {
		trace.Blowup, trace.Doubt = time, doubt
	}
	sound := func(times []float64) int {
		count, _ := slices.BinarySearch(times, time-doubt)
		return count
	}
	trace.Samples = trace.Samples[:min(max(sound(t.run.Times), 1), len(trace.Samples))]
	trace.Snapshots = trace.Snapshots[:min(max(sound(t.run.Snapshots), 1), len(trace.Snapshots))]
	trace.Checks = trace.Checks[:min(sound(t.run.Checks), len(trace.Checks))]
	return fmt.Errorf("%w, near x = %.4g,", ErrUnfollowed, x)
}
