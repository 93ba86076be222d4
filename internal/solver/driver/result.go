package driver

import (
	"errors"
	"fmt"
	"slices"

	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/profile"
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
	Unfollowed               // at a condensate that the solver cannot follow; all until then is sound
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
	Faint         float64 // ∫ |c − x*| dt over the times when mass near or below underflow decided the consensus point
	Amplification Amplification
	Occupied      [2]float64 // the range of x that has held all but a trace of the mass
	Cells         int        // the most at any time
}

var (
	errTooMuchWork = errors.New("the steps became too short to finish")
	errJumping     = errors.New("the consensus point keeps jumping")
)

// ended classifies the error with which a run has ended at the time t.
func ended(err error, t float64) (Status, error) {
	failures := []error{stiff.ErrStalled, stiff.ErrUnsolved, interaction.ErrTooManyCells, adapt.ErrTooManyCells, errTooMuchWork, errJumping}
	status := Aborted
	switch {
	case err == nil:
		return Finished, nil
	case errors.Is(err, tracking.ErrUnfollowed):
		status = Unfollowed
	case slices.ContainsFunc(failures, func(failure error) bool { return errors.Is(err, failure) }):
		status, err = Failed, fmt.Errorf("the time stepping failed: %w", err)
	}
	return status, fmt.Errorf("%w at t = %.6g", err, t)
}
