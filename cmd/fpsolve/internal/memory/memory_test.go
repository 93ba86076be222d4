package memory

import (
	"context"
	"errors"
	"testing"
	"time"

	"fpsolve/particle"
)

func TestRefusalNamesTheFlagAndBothNumbers(t *testing.T) {
	need := OfSwarm(particle.Settings{Particles: 5e8})
	const want = "particles is too large: the run needs about 6.5 GB of memory, and only 2 GB is in this machine"
	if err := need.checkAgainst(limit{2e9, inMachine}); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
	if err := need.checkAgainst(limit{8e9, inMachine}); err != nil {
		t.Error(err)
	}
}

func TestLargeNeedsTakeTurns(t *testing.T) {
	large := Need{"cells": 0.6 * tightest().bytes}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	idle := func() error { return nil }
	if err := large.Share(t.Context(), func() error { return large.Share(ctx, idle) }); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("beside another: %v", err)
	}
	if err := large.Share(t.Context(), idle); err != nil {
		t.Errorf("alone: %v", err)
	}
}
