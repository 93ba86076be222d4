package particle

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// pool runs one job after another over a fixed number of items. Jobs follow each other within microseconds, so
// an idle worker spins for a while before it sleeps.
type pool struct {
	shares   []share
	job      func(worker, item int)
	pending  atomic.Int64
	wake     chan struct{}
	workers  sync.WaitGroup
	panicked atomic.Pointer[any] // what a job panicked with on another goroutine than that of run
}

// share is the items that one worker takes first, so that they stay in its cache.
type share struct {
	first, end int64
	next       atomic.Int64
	_          [104]byte // keeps the counters on separate cache lines
}

const spins = 2000

func newPool(workers, items int) *pool {
	p := &pool{shares: make([]share, workers), wake: make(chan struct{}, workers-1)}
	for w := range p.shares {
		s := &p.shares[w]
		s.first, s.end = int64(w*items/workers), int64((w+1)*items/workers)
		s.next.Store(s.end)
	}
	for w := 1; w < workers; w++ {
		p.workers.Go(func() { p.serve(w) })
	}
	return p
}

func (p *pool) serve(worker int) {
	for range p.wake {
		for idle := 0; idle < spins; idle++ {
			if p.help(worker) {
				idle = 0
			}
			runtime.Gosched()
		}
	}
}

// help works on a goroutine of the pool's own, where a panic would end the process. It reports whether it did any item.
func (p *pool) help(worker int) bool {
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
func (p *pool) work(worker int, done *int64) {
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

// run calls job once for each item, and returns when all calls have. The caller is worker 0, and gets any panic.
func (p *pool) run(job func(worker, item int)) {
	p.job = job
	p.pending.Store(p.shares[len(p.shares)-1].end)
	for w := range p.shares {
		p.shares[w].next.Store(p.shares[w].first)
	}
	for range cap(p.wake) - len(p.wake) {
		p.wake <- struct{}{}
	}
	done := int64(0)
	p.work(0, &done)
	for p.pending.Load() > done {
		runtime.Gosched()
	}
	if value := p.panicked.Load(); value != nil {
		panic(*value)
	}
}

func (p *pool) close() {
	close(p.wake)
	p.workers.Wait()
}
