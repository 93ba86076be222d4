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
var ErrUnfollowed = errors.New("the solver cannot follow the condensate")

// lookAround returns an error if a condensate has formed away from the sites. It takes back the samples since that may
// have begun. The line must have been driven at the present.
func (t *track) lookAround(time float64) error {
	if !t.own.MayStray() {
		return nil
	}
	const reach = 3 // cells on each side
	p, pull, suspect := t.Profile(t.unknowns(t.present())), t.Pulls(), false
	for i := range p.Mass {
		first, last := max(i-reach, 0), min(i+reach, len(p.Mass)-1)
		if !t.gathers(i, pull) {
			continue
		}
		ball := floats.Sum(p.Mass[first : last+1])
		if ball < t.tol*t.Mass || t.Focused && t.gauged(i) {
			continue
		}
		sink, sides := t.sinkBeside(i, time)
		radius := (p.Y(p.Edges[last+1]) - p.Y(p.Edges[first])) / sides
		crossing := 0.0
		switch sink.Regime {
		case equation.Bounded:
			continue
		case equation.Diffusive:
			if ball < sides*sink.CriticalMass(radius, sink.Extend(equation.Local{H2: sink.H2, K: sink.K, Pull: sink.Pull}, radius)) {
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

// gathers reports whether the drift leads into cell i from both sides, or against a wall that holds the mass.
func (t *track) gathers(i int, pull []float64) bool {
	switch {
	case 0 < i && i < len(pull):
		return pull[i-1] <= 0 && pull[i] > 0
	case t.Ring && !t.Folded:
		return t.SeamIsSink()
	case i == 0:
		return pull[0] > 0 && !t.Open(0) && !t.Folded && t.Radial == 0
	}
	return pull[i-1] <= 0 && !t.Open(1)
}

// gauged reports whether a cell touches a site that expects a condensate.
func (t *track) gauged(i int) bool {
	s := t.siteAt(i)
	return s != nil && (s.Regime != equation.Bounded || s.Singular())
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
	return fmt.Errorf("%w that forms at a moving sink near x = %.4g", ErrUnfollowed, x)
}

// checkSinks returns an error if the drift just after a break carries off a condensate, as it would at an infinite speed.
func (t *track) checkSinks(time float64) error {
	if !t.blownUp() || !t.Focused || !t.Crowds() {
		return nil
	}
	for k := range t.gauges {
		g, s := &t.gauges[k], t.state(t.unknowns(t.present()), time)
		reading, err := g.Read(s)
		if err != nil {
			return err
		}
		if s = t.state(t.unknowns(t.present()), equation.After(time)); reading.Excess > 0 && g.Expels(s) {
			return fmt.Errorf("%w at x = %.4g, whose sink vanishes", ErrUnfollowed, s.Center+g.At)
		}
	}
	return nil
}
