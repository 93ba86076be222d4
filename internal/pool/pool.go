// Package pool is the module's worker pool. It hands out numbered items, and raises a worker's panic on the caller's goroutine.
package pool

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Pool runs one job after another over a fixed number of items. Jobs may follow each other within microseconds, so
// an idle worker spins for a while before it sleeps.
type Pool struct {
	shares   []share
	job      func(worker, item int)
	pending  atomic.Int64
	wake     chan struct{}
	closed   atomic.Bool
	waits    []func()            // one for each goroutine of the pool
	panicked atomic.Pointer[any] // what a job panicked with on one of those
}

// share is the items that one worker takes first, so that they stay in its cache.
type share struct {
	first, end int64
	next       atomic.Int64
	_          [104]byte // keeps the counters on separate cache lines
}

const spins = 2000

// New returns a pool in which the caller of [Pool.Run] is worker 0. It must be closed.
func New(workers, items int) *Pool { return start(workers, workers, items) }

func start(workers, shares, items int) *Pool {
	p := &Pool{shares: make([]share, shares), wake: make(chan struct{}, workers-1)}
	for i := range p.shares {
		s := &p.shares[i]
		s.first, s.end = int64(i*items/shares), int64((i+1)*items/shares)
		s.next.Store(s.end)
	}
	for w := 1; w < workers; w++ {
		p.waits = append(p.waits, Go(func() { p.serve(w) }))
	}
	return p
}

// Run calls job once for each item, and returns when all calls have.
func (p *Pool) Run(job func(worker, item int)) {
	done := p.begin(job)
	for p.pending.Load() > done {
		runtime.Gosched()
	}
	p.raise()
}

// Close returns when the pool's goroutines have ended.
func (p *Pool) Close() {
	p.closed.Store(true)
	close(p.wake)
	for _, wait := range p.waits {
		wait()
	}
}

// Each runs long jobs on a pool of their own, and starts the items in order. The first error or panic cancels the
// jobs' context and skips the items that are left. Each returns that error, or else the cause for which ctx ended.
func Each(ctx context.Context, workers, items int, job func(ctx context.Context, worker, item int) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	p := start(max(1, min(workers, items)), 1, items)
	func() {
		defer p.Close()
		p.begin(func(worker, item int) {
			if ctx.Err() != nil {
				return
			}
			err := context.Canceled // stays if the job panics
			defer func() {
				if err != nil {
					stop(err)
				}
			}()
			err = job(ctx, worker, item)
		})
	}()
	p.raise()
	return context.Cause(ctx)
}

// Go starts one job beside the caller. The function that it returns waits for the job, and raises its panic.
func Go(job func()) (wait func()) {
	ended := make(chan any, 1)
	go func() {
		defer func() { ended <- recover() }()
		job()
	}()
	return func() {
		if value := <-ended; value != nil {
			panic(value)
		}
	}
}

// begin wakes the workers, works with them until no item is left to take, and returns the number that it did itself.
func (p *Pool) begin(job func(worker, item int)) (done int64) {
	p.job = job
	p.pending.Store(p.shares[len(p.shares)-1].end)
	for i := range p.shares {
		p.shares[i].next.Store(p.shares[i].first)
	}
	for range cap(p.wake) - len(p.wake) {
		p.wake <- struct{}{}
	}
	p.work(0, &done)
	return done
}

func (p *Pool) raise() {
	if value := p.panicked.Load(); value != nil {
		panic(*value)
	}
}

func (p *Pool) serve(worker int) {
	for range p.wake {
		for idle := 0; idle < spins && !p.closed.Load(); idle++ {
			if p.help(worker) {
				idle = 0
			}
			runtime.Gosched()
		}
	}
}

// help works on a goroutine of the pool's own, and reports whether it did any item.
func (p *Pool) help(worker int) bool {
	done := int64(0)
	defer func() {
		if value := recover(); value != nil {
			p.panicked.CompareAndSwap(nil, new(value))
		}
		if done > 0 {
			p.pending.Add(-done)
		}
	}()
	p.work(worker, &done)
	return done > 0
}

// work does items until none is left to take, and counts those that it starts.
func (p *Pool) work(worker int, done *int64) {
	for i := range p.shares {
		s := &p.shares[(worker+i)%len(p.shares)]
		for next := s.next.Load(); next < s.end; next = s.next.Load() {
			if s.next.CompareAndSwap(next, next+1) {
				*done++
				p.job(worker, int(next))
			}
		}
	}
}
