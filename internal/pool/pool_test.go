package pool

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestAPanicOnAnyWorkerReachesTheCaller(t *testing.T) {
	for guilty := range 2 {
		p := New(2, 2)
		var both sync.WaitGroup
		both.Add(2)
		got := panicOf(func() {
			p.Run(func(worker, _ int) {
				both.Done()
				both.Wait()
				if worker == guilty {
					panic("mine")
				}
			})
		})
		p.Close()
		if got != "mine" {
			t.Errorf("worker %d: got %v", guilty, got)
		}
	}
}

func TestEveryItemIsDoneOnceInEachJob(t *testing.T) {
	p, done := New(3, 100), make([]int, 100)
	defer p.Close()
	for range 50 {
		p.Run(func(_, item int) { done[item]++ })
	}
	if slices.Min(done) != 50 || slices.Max(done) != 50 {
		t.Errorf("got %v", done)
	}
}

// Item 0 waits to be cancelled, so a failure that did not do that would hang.
func TestEachStopsAtTheFirstFailure(t *testing.T) {
	mine := errors.New("mine")
	for _, fail := range []func() error{func() error { return mine }, func() error { panic(mine) }} {
		var late atomic.Bool
		var err error
		raised := panicOf(func() {
			err = Each(t.Context(), 2, 9, func(ctx context.Context, _, item int) error {
				if item == 1 {
					return fail()
				}
				<-ctx.Done()
				late.Store(item > 1)
				return ctx.Err()
			})
		})
		if err != mine && raised != mine || late.Load() {
			t.Errorf("got %v and the panic %v; a later item ran: %v", err, raised, late.Load())
		}
	}
}
