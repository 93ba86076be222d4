package fp

import (
	"context"
	"sync"

	"fpsolve/internal/fv"
)

// outcome is a finished or abandoned run.
type outcome struct {
	traces []fv.Trace
	err    error
}

// levels hands out the runs of the levels in order. With threads to spare it starts the next ones early, so that the
// results are the same whatever the threads.
type levels struct {
	*solver
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
	early   [mostLevels]chan outcome
}

func (s *solver) newLevels(ctx context.Context) *levels {
	l := &levels{solver: s}
	l.ctx, l.cancel = context.WithCancel(ctx)
	return l
}

// get returns the outcome of the next level, and starts none beyond the level needed. The first three together cost
// about as much as the fourth, so they run on the caller's thread beside it.
func (l *levels) get(level, needed int) outcome {
	const firstShared = 3
	first := max(level+1, firstShared)
	for ahead := first; ahead < min(first+l.Threads-1, needed+1, mostLevels); ahead++ {
		if l.early[ahead] == nil {
			done := make(chan outcome, 1)
			l.early[ahead] = done
			l.running.Go(func() { done <- l.run(ahead) })
		}
	}
	if l.early[level] != nil {
		return <-l.early[level]
	}
	return l.run(level)
}

func (l *levels) run(level int) outcome {
	job := l.job(level)
	job.MaxWork = l.budget() * min(2.5, 0.15*float64(int(1)<<level)) // a coarse mesh that needs more has stalled
	traces, err := fv.Run(l.ctx, job)
	return outcome{traces, err}
}

// stop abandons the early runs.
func (l *levels) stop() {
	l.cancel()
	l.running.Wait()
}

// serialProgress passes on the progress of concurrent runs, one call at a time.
func serialProgress(observer func(Progress)) func(cells int, t float64) {
	if observer == nil {
		return nil
	}
	var lock sync.Mutex
	return func(cells int, t float64) {
		lock.Lock()
		defer lock.Unlock()
		observer(Progress{Cells: cells, T: t})
	}
}
