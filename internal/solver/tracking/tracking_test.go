package tracking_test

import (
	"errors"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
	"fpsolve/internal/solver/tracking"
)

// scene has a Gaussian of the given width about a sink at 1.5 that moves, at a time just after 0.
func scene(t *testing.T, width float64, cells int, changes ...func(*model.Model)) tracking.Scene {
	t.Helper()
	moving := solvertest.Drift(func(x, t float64) float64 { return 1.5 + 1e-3*t - x })
	changes = append(changes, solvertest.Superlinear(3, 8), solvertest.Varies, moving, solvertest.Initial(t, grid.Normal(1.5, width)))
	q, unknowns := solvertest.Equation(t, solvertest.Model(t, changes...), cells, false)
	s := tracking.Scene{Equation: q, Condensates: condensate.NewDetector(1e-5, 1, false), Unknowns: unknowns, T: 0.5}
	s.Condensates.SetEpoch(q.Epoch, 0)
	if _, err := q.Rate(q.Point(unknowns, s.T)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestCenterTakesUpASinkUnderAPeak(t *testing.T) {
	broad, peaked := scene(t, 3, 100), scene(t, 0.3, 100)
	if e := broad.Equation.Epoch; tracking.Choose(broad, e, 1) != e {
		t.Error("a broad density needs no moving mesh")
	}
	e := tracking.Choose(peaked, peaked.Equation.Epoch, 1)
	if !e.FollowsSink || e.Central.Regime != analysis.Diffusive {
		t.Fatalf("got %+v", e)
	}
	solvertest.Within(t, "the centre", e.Center, 1.5005, 1e-9)
}

func TestWatchFindsACondensateAtAnUntrackedSink(t *testing.T) {
	if found := new(tracking.Watch).Look(scene(t, 0.3, 2000), 1e-5); found != nil {
		t.Errorf("a smooth peak gave %v", found)
	}
	found := new(tracking.Watch).Look(scene(t, 1e-3, 2000), 1e-5)
	if found == nil || !errors.Is(found, tracking.ErrUnfollowed) {
		t.Fatalf("a spike gave %v", found)
	}
	solvertest.Within(t, "its place", found.X, 1.5005, 1e-9)
}
