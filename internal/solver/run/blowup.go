package run

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
)

func (t *track) blownUp() bool { return !math.IsNaN(t.trace.Blowup) }

// condensed reports whether a gauge shows a condensate.
func (t *track) condensed(s condensate.State) (bool, error) {
	for k := range t.gauges {
		reading, err := t.gauges[k].Read(s)
		if err != nil || t.gauges[k].BlownUp(reading, s) {
			return err == nil, err
		}
	}
	return false, nil
}

// watch looks for blow-up in the last step, and times it by the step's own polynomial.
func (t *track) watch() error {
	if t.blownUp() || !t.Focused || !t.Condenses() {
		return nil
	}
	r := t.run
	var err error
	shows := func(back float64) bool {
		found, failed := t.condensed(t.state(t.unknowns(r.at(back)), r.stepper.Time-back))
		err = cmp.Or(err, failed)
		return found
	}
	if !shows(0) {
		return err
	}
	// In space, and where the drift does not vanish at the site, the last stage is so quick and involves so little mass that
	// a step can pass over it without an error to show.
	abrupt := t.Radial > 0 || slices.ContainsFunc(t.Sites, func(s *equation.Site) bool { return s.Regime == equation.Diffusive && s.Power < 1 })
	if abrupt && r.Single == nil && r.stepper.Last() > 8*r.Tol*max(r.stepper.Time, t.earliest) {
		r.retake()
		return nil
	}
	recent, early := 0.0, r.stepper.Last()
	for early-recent > max(1e-3*r.Tol, 1e-15)*r.stepper.Time {
		if back := (recent + early) / 2; shows(back) {
			recent = back
		} else {
			early = back
		}
	}
	t.trace.Blowup = r.stepper.Time - recent
	if g := &t.gauges[0]; t.Radial > 0 && r.Single == nil && g.Regime == equation.Diffusive && g.Radius(t.trace.Blowup) < 8*t.smallest {
		t.trace.Doubt = math.Pow(g.Reach(t.state(t.unknowns(r.at(0)), r.stepper.Time))/g.Blur(1), 2-2*g.Eta)
	}
	return err
}

// window is a span of time in which steps are no longer than step.
type window struct{ from, to, step float64 }

// limit returns the time that a step from t may not pass.
func (w window) limit(t float64) float64 {
	if t >= w.to {
		return math.Inf(1)
	}
	return max(w.from, t+w.step)
}

// retake goes back, to cross the last step in several.
func (r *run) retake() {
	const parts = 8
	s := r.stepper
	r.slow = window{s.Time - s.Last(), s.Time, s.Last() / parts}
	r.goBack()
}
