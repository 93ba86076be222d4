package driver

import (
	"errors"
	"fmt"
	"slices"

	"fpsolve/internal/panics"
	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/stiff"
	"fpsolve/internal/solver/tracking"
)

// Result is what a run measured, as far as it came.
type Result struct {
	Status Status
	Err    error    // nil if it has finished
	Traces []*Trace // one for each model; none if it could not start
	Steps  int
	Work   float64 // about cells times iterations. It is a count, so that no result depends on a clock.
}

// Status says why a run ended.
type Status int

const (
	Finished   Status = iota // at the final time
	Unfollowed               // at a condensate or features that the solver cannot follow; all until then is sound
	Failed                   // by its meshes or steps, which another tolerance might not
	Aborted                  // by the model's functions, or by the caller
)

// Trace is what a run measured of one model.
type Trace struct {
	Samples       []observe.Sample
	Checks        []observe.Sample
	Snapshots     []*profile.Profile // of the region that is solved for
	Blowup        condensate.Blowup
	Unresolved    adapt.Unresolved
	Amplification Amplification // while the density showed no such change
	Growth        Amplification // in all
	Occupied      [2]float64    // the range of x that has held all but a trace of the mass
	Cells         int           // the most at any time
}

var (
	errTooMuchWork = errors.New("the run reached its limit of work")
	errSinkLost    = errors.New("the sink that the mesh follows keeps vanishing or jumping")
	errJumping     = errors.New("the consensus point keeps jumping")
)

// ended classifies the error with which a run has ended at the time t.
func ended(err error, t float64) (Status, error) {
	failures := []error{stiff.ErrStalled, stiff.ErrUnsolved, interaction.ErrTooManyCells, adapt.ErrTooManyCells, semidiscrete.ErrNoTarget,
		errTooMuchWork, errSinkLost, errJumping, errErratic, consensus.ErrUnderflow}
	status := Aborted
	switch {
	case err == nil:
		return Finished, nil
	case errors.Is(err, tracking.ErrUnfollowed), errors.Is(err, analysis.ErrCrowded):
		status = Unfollowed
	case slices.ContainsFunc(failures, func(failure error) bool { return errors.Is(err, failure) }):
		status = Failed
	case errors.Is(err, panics.ErrInternal):
		return status, fmt.Errorf("at t = %.6g: %w", t, err)
	}
	return status, fmt.Errorf("%w at t = %.6g", err, t)
}

// effort is what a run had spent when it failed.
type effort struct {
	cells, steps int
	step, left   float64 // the length of the last step, and the time that remained
}

// explain adds the effort to the cause of a failure. For too much work it says whether the cells or the steps were to blame.
func (e effort) explain(err error) error {
	switch {
	case !errors.Is(err, errTooMuchWork):
		return fmt.Errorf("%w, after %d steps, on %d cells", err, e.steps, e.cells)
	case e.cells > e.steps:
		return fmt.Errorf("%w: the mesh has %d cells, after %d steps", err, e.cells, e.steps)
	case e.left > 100*float64(e.steps)*e.step:
		return fmt.Errorf("%w: the steps shrank to %.2g, after %d of them on %d cells", err, e.step, e.steps, e.cells)
	}
	return fmt.Errorf("%w: it took %d steps, the last of %.2g on %d cells", err, e.steps, e.step, e.cells)
}
