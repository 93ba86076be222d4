package tracking

import (
	"errors"
	"fmt"
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"

	"gonum.org/v1/gonum/floats"
)

// ErrUnfollowed is wrapped by the error of a run that has ended early, with all that it measured until then being sound.
var ErrUnfollowed = errors.New("the solver cannot follow the condensate")

// Untracked is a condensate that has formed away from the singular points.
type Untracked struct {
	X      float64
	Within float64 // it has formed no longer ago than this
}

func (u *Untracked) Error() string {
	return fmt.Sprintf("%v that forms at a moving sink near x = %.4g", ErrUnfollowed, u.X)
}

func (u *Untracked) Unwrap() error { return ErrUnfollowed }

// Watch looks out for those. The zero value is ready.
type Watch struct {
	cleared float64 // the last time at which none could have been forming
}

// Look returns nil if a scene has none that holds more than the share tol of the mass.
func (w *Watch) Look(s Scene, tol float64) *Untracked {
	e := s.Equation.Epoch
	if !mayGather(e) {
		return nil
	}
	d, suspect := driftOf(s), false
	for i := range d.state.Profile.Mass {
		if !d.gathersIn(i) || s.Equation.Grid.Fitted && expectsCondensate(d.pointNear(i)) {
			continue
		}
		at, crossing, found := supercritical(&d, i, tol*e.Model.Mass)
		if found && crossing < 0.01*s.T {
			return &Untracked{X: d.state.Place.Center + at, Within: s.T - w.cleared + 3*crossing}
		}
		suspect = suspect || found
	}
	if !suspect {
		w.cleared = s.T
	}
	return nil
}

func expectsCondensate(p *analysis.SingularPoint) bool {
	return p != nil && (p.Regime != analysis.Bounded || p.Singular())
}

// supercritical reports whether the few cells about a sink in cell i hold more than a density can, and at least the given
// mass. It returns the sink's distance from the centre, and the time in which the noise crosses those cells.
func supercritical(d *drift, i int, least float64) (at, crossing float64, found bool) {
	const reach = 3 // cells on each side
	p := d.state.Profile
	first, last := max(i-reach, 0), min(i+reach, len(p.Mass)-1)
	ball := floats.Sum(p.Mass[first : last+1])
	if ball < least {
		return 0, 0, false
	}
	var sink *analysis.SingularPoint
	sides := 2.0
	if d.inner(i) {
		sink = d.sinkIn(i)
	} else {
		sink, sides = d.sinkAtWall(i), 1
	}
	switch radius := (p.Y(p.Edges[last+1]) - p.Y(p.Edges[first])) / sides; sink.Regime {
	case analysis.Bounded:
		return 0, 0, false
	case analysis.Diffusive:
		local := sink.Extend(model.Local{H2: sink.H2, K: sink.K, Advection: sink.Attraction}, radius)
		return sink.At, math.Pow(radius/sink.DiffusionLength(1), 2), !(ball < sides*sink.CriticalMass(radius, local))
	}
	return sink.At, 0, floats.Sum(p.Mass[max(i-1, 0):min(i+2, len(p.Mass))]) >= 0.8*ball
}

// CheckSinks returns an error if the drift just after a discontinuity in time carries off a condensate, as it would at an
// infinite speed.
func CheckSinks(s Scene) error {
	q := s.Equation
	if !s.Condensates.Blowup.Happened() || !q.Grid.Fitted || !q.Epoch.Model.Superlinear() {
		return nil
	}
	for k := range s.Condensates.Estimators {
		estimator, before := &s.Condensates.Estimators[k], q.Describe(s.Unknowns, s.T)
		reading, err := estimator.Read(&before)
		if err != nil {
			return err
		}
		if after := q.Describe(s.Unknowns, analysis.After(s.T)); reading.Excess > 0 && estimator.Repels(&after) {
			return fmt.Errorf("%w at x = %.4g, whose sink vanishes", ErrUnfollowed, after.Place.Center+estimator.Point.At)
		}
	}
	return nil
}

// CheckKept returns an error if an epoch sets one of the given condensates adrift, which it neither spreads nor holds at its
// point.
func CheckKept(e *analysis.Epoch, masses []float64, tol float64) error {
	for k, p := range e.Points {
		if masses[k] > tol*e.Model.Mass && p.Degenerate && p.Regime == analysis.Bounded && !e.KeepsPointMass(p) {
			return fmt.Errorf("%w, which leaves its point as a point mass", ErrUnfollowed)
		}
	}
	return nil
}
