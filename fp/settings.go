package fp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/check"
)

// Mesh is the layout of the cells in a single run.
type Mesh string

const (
	Graded  Mesh = "graded"  // fine toward the centre
	Uniform Mesh = "uniform" // equal cells; it cannot resolve blow-up
)

// Settings says how accurately to solve, and what to record. The zero value is valid.
// Any of Cells, Mesh and Dt asks for a single run, which has no error estimate.
type Settings struct {
	Tol   float64 // the relative error to reach; 0 is 1e-4
	Cells int     // 0 leaves the number to the solver
	Mesh  Mesh    // "" is Graded
	Dt    float64 // a fixed time step; 0 is adaptive

	Times     []float64 // rows of the series besides 0 and the final time; nil is 100 equal intervals
	Snapshots []float64 // times of densities besides 0 and the final time; each is a row too
	Radii     []float64 // radii of balls about the centre whose mass is recorded

	Points      []float64    // where the density is wanted, at the time of each snapshot
	Observables []Observable // functions whose integrals against the density are wanted in each row
	// DiscardSnapshots leaves Result.Snapshots empty, and changes nothing else in the result.
	DiscardSnapshots bool

	Threads  int            // runs made at once; 0 is all cores. It does not change the result.
	Observer func(Progress) // called now and then, never from two goroutines at once; may be nil
}

// Observable sets dst[i] to φ at the position x[i], which lies y[i] from the centre, and at the time t. It may have
// jumps, and may be called from several goroutines at once.
type Observable func(dst, x, y []float64, t float64)

// Progress says how far the run on one mesh has come.
type Progress struct {
	Cells int
	T     float64
}

// SingleRun reports whether the settings ask for one run without an error estimate.
func (s Settings) SingleRun() bool { return s.Cells != 0 || s.Mesh != "" || s.Dt != 0 }

const (
	defaultTol  = 1e-4
	defaultRows = 100
	minCells    = 4
	maxSteps    = 1e9
)

// Validate returns an [*InputError] for the first field that is invalid in a run up to the final time, or nil.
func (s Settings) Validate(final float64) error {
	err := cmp.Or(
		check.That(s.Tol >= 0 && s.Tol < 1, "tol", s.Tol, "must be above 0 and below 1"),
		check.Between("cells", cmp.Or(s.Cells, minCells), minCells, check.MaxCells),
		check.That(s.Mesh == "" || s.Mesh == Graded || s.Mesh == Uniform, "mesh", s.Mesh, "must be uniform or graded"),
		check.NonNegative("dt", s.Dt),
		check.That(s.Dt == 0 || final/s.Dt <= maxSteps, "dt", s.Dt, "must reach the final time in at most 1e9 steps"),
		check.That(s.Threads >= 0, "threads", s.Threads, "must not be negative"),
		check.That(len(s.Times) <= check.MaxRows+1 && len(s.Snapshots) <= check.MaxRows+1, "at", nil, "must give at most 1e6 times"),
	)
	for _, t := range slices.Concat(s.Times, s.Snapshots) {
		if err == nil && !(t >= 0 && t <= final) {
			err = &InputError{Name: "at", Value: t, Want: fmt.Sprintf("must lie between 0 and the final time %v", final)}
		}
	}
	for _, φ := range s.Observables {
		err = cmp.Or(err, check.That(φ != nil, "observe", nil, "needs a function, not nil"))
	}
	for _, r := range s.Radii {
		err = cmp.Or(err, check.Positive("radius", r))
	}
	return err
}

// Every returns the times 0, step, 2·step, … and the final time. Multiples are rounded to 15 digits, so that the
// third step of 0.1 is 0.3, and one that differs from the final time only by rounding is left out.
func Every(step, final float64) ([]float64, error) {
	err := cmp.Or(check.Positive("every", step), check.Positive("time", final),
		check.That(final/step <= check.MaxRows*(1+1e-12), "every", step, "must give at most 1e6 rows"))
	if err != nil {
		return nil, err
	}
	count := max(1, int(math.Ceil(final/step*(1-1e-12))))
	times := make([]float64, count+1)
	for i := 1; i < count; i++ {
		times[i] = roundTo15Digits(float64(i) * step)
	}
	times[count] = final
	return times, nil
}

func roundTo15Digits(t float64) float64 {
	decimals := 14 - int(math.Floor(math.Log10(t)))
	if decimals < 0 || decimals > 22 { // only these powers of ten are exact
		return t
	}
	scale := math.Pow10(decimals)
	return math.Round(t*scale) / scale
}

// RowTimes returns the times of a series up to the final time: 0, the given times and the final time, sorted and
// without repeats. With times nil there are 100 equal intervals.
func RowTimes(final float64, times, snapshots []float64) []float64 {
	if times == nil {
		times, _ = Every(final/defaultRows, final) // an invalid final time is the caller's to report
	}
	rows := slices.Concat([]float64{0, final}, times, snapshots)
	slices.Sort(rows)
	return slices.Compact(rows)
}
