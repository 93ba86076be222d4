package particle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/internal/pool"
)

// simulateEnsemble runs independent swarms side by side, and returns their mean. After a failure that is the mean of those
// that came farthest.
func simulateEnsemble(ctx context.Context, p fp.Problem, s Settings) (*Result, error) {
	s = s.WithDefaults()
	atOnce := min(s.Threads, s.Runs, max(1, check.MaxCoordinates/s.Particles))
	runs, progress := make([]*Result, s.Runs), ensembleProgress{observer: s.Observer, runs: s.Runs}
	err := pool.Each(ctx, atOnce, s.Runs, func(ctx context.Context, _, i int) (err error) {
		own := s
		own.Run, own.Threads, own.Observer = s.Run+uint32(i), s.Threads/atOnce, progress.follow()
		runs[i], err = simulateOne(ctx, p, own)
		return err
	})
	if ended := ctx.Err(); err != nil && ended != nil && !errors.Is(err, ended) { // the caller's own cause does not wrap it
		err = fmt.Errorf("the swarms stopped: %w", ended)
	}
	runs = slices.DeleteFunc(runs, func(r *Result) bool { return r == nil })
	if len(runs) == 0 {
		return nil, err
	}
	rows := len(slices.MaxFunc(runs, func(a, b *Result) int { return len(a.Series) - len(b.Series) }).Series)
	runs = slices.DeleteFunc(runs, func(r *Result) bool { return len(r.Series) < rows })
	mean := ensemble(runs).mean(p.Radial)
	if len(runs) < s.Runs {
		mean.Warnings = append(mean.Warnings, fmt.Sprintf("the means are over only %d of the %d runs", len(runs), s.Runs))
	}
	return mean, err
}

// ensembleProgress tells the observer of the runs' mean time and their steps in all.
type ensembleProgress struct {
	observer func(Progress)
	runs     int
	mutex    sync.Mutex
	total    Progress
}

// follow returns the observer for one run.
func (e *ensembleProgress) follow() func(Progress) {
	if e.observer == nil {
		return nil
	}
	var reached Progress
	return func(at Progress) {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		e.total.T += (at.T - reached.T) / float64(e.runs)
		e.total.Steps += at.Steps - reached.Steps
		reached = at
		e.observer(e.total)
	}
}

// ensemble is runs with the same rows.
type ensemble []*Result

// of returns the mean of a value over the runs, and its standard error.
func (e ensemble) of(value func(*Result) float64) (mean, standardError float64) {
	// Deviations from the first leave a value that all runs share exactly as it is.
	first, deviations := value(e[0]), make([]float64, len(e))
	for i, run := range e {
		deviations[i] = value(run) - first
	}
	mean, deviation := stat.MeanStdDev(deviations, nil)
	return first + mean, deviation / math.Sqrt(float64(len(e)))
}

// ofSeries does the same for a value in each row.
func (e ensemble) ofSeries(value func(run *Result, row int) float64) (means, standardErrors []float64) {
	for i := range e[0].Series {
		mean, standardError := e.of(func(run *Result) float64 { return value(run, i) })
		means, standardErrors = append(means, mean), append(standardErrors, standardError)
	}
	return means, standardErrors
}

func (e ensemble) mean(dimensions int) *Result {
	first := e[0]
	// The other runs would repeat the warnings with slightly different numbers.
	all := &Result{Series: []Row{}, Minimizer: first.Minimizer, Runs: e, Warnings: slices.Clone(first.Warnings)}
	steps, _ := e.of(func(run *Result) float64 { return float64(run.Steps) })
	all.Steps = int(math.Round(steps))
	for i := range first.Series {
		all.Series = append(all.Series, e.meanRow(i))
	}
	_, all.CenterError = e.ofSeries(func(run *Result, i int) float64 { return run.Series[i].Center })
	_, all.MeanError = e.ofSeries(func(run *Result, i int) float64 { return run.Series[i].Mean })
	for k, ball := range first.Balls {
		ball.Mass, ball.Error = e.ofSeries(func(run *Result, i int) float64 { return run.Balls[k].Mass[i] })
		all.Balls = append(all.Balls, ball)
	}
	for k := range first.Observed {
		values, standardErrors := e.ofSeries(func(run *Result, i int) float64 { return run.Observed[k].Value[i] })
		all.Observed = append(all.Observed, Observed{values, standardErrors})
	}
	for k := range first.Snapshots {
		all.Snapshots = append(all.Snapshots, e.meanSnapshot(k, dimensions))
	}
	return all
}

func (e ensemble) meanRow(i int) Row {
	of := func(value func(*Row) float64) (mean, standardError float64) {
		return e.of(func(run *Result) float64 { return value(&run.Series[i]) })
	}
	row := Row{T: e[0].Series[i].T}
	row.Mass, _ = of(func(r *Row) float64 { return r.Mass })
	row.Center, _ = of(func(r *Row) float64 { return r.Center })
	row.Mean, _ = of(func(r *Row) float64 { return r.Mean })
	row.V, row.VError = of(func(r *Row) float64 { return r.V })
	row.AbsorbedLeft, row.AbsorbedLeftError = of(func(r *Row) float64 { return r.AbsorbedLeft })
	row.AbsorbedRight, row.AbsorbedRightError = of(func(r *Row) float64 { return r.AbsorbedRight })
	row.OutflowLeft, row.OutflowLeftError = of(func(r *Row) float64 { return r.OutflowLeft })
	row.OutflowRight, row.OutflowRightError = of(func(r *Row) float64 { return r.OutflowRight })
	steps, _ := of(func(r *Row) float64 { return float64(r.Steps) })
	row.Steps = int(math.Round(steps))
	return row
}

// meanSnapshot averages the histograms on the bins of the first run, since each has its own. That keeps the mass.
func (e ensemble) meanSnapshot(k, dimensions int) fp.Snapshot {
	mean := e[0].Snapshots[k]
	mean.Center, _ = e.of(func(run *Result) float64 { return run.Snapshots[k].Center })
	mean.F = make([]float64, len(mean.F))
	for _, run := range e {
		own := run.Snapshots[k]
		for i, j := 0, 0; i < len(mean.F) && j < len(own.F); {
			left, right := max(mean.Edges[i], own.Edges[j]), min(mean.Edges[i+1], own.Edges[j+1])
			mean.F[i] += own.F[j] * volumeShare(dimensions, left, right, mean.Edges[i], mean.Edges[i+1]) / float64(len(e))
			if right == mean.Edges[i+1] {
				i++
			}
			if right == own.Edges[j+1] {
				j++
			}
		}
	}
	return mean
}

// volumeShare is that of a part in a whole cell. Radii are scaled, as a volume in many dimensions may underflow.
func volumeShare(dimensions int, partFrom, partTo, from, to float64) float64 {
	if dimensions == 0 {
		return (partTo - partFrom) / (to - from)
	}
	outerShare := func(r float64) float64 { return -math.Expm1(float64(dimensions) * math.Log1p((r-to)/to)) }
	return (outerShare(partFrom) - outerShare(partTo)) / outerShare(from)
}
