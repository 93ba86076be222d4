package driver_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
)

func job(t *testing.T, changes ...func(*model.Model)) driver.Job {
	t.Helper()
	return driver.Job{Models: []*analysis.Analysis{solvertest.Analyze(t, solvertest.Model(t, changes...))}, Tol: 1e-7, Times: []float64{0, 0.3, 1}}
}

// The data relax as V = ½ + (V₀ − ½) e^(−2t).
func TestEachControllerFollowsTheExactMoment(t *testing.T) {
	for name, c := range map[string]struct {
		fixed   *driver.FixedMesh
		allowed float64
	}{
		"adaptive":    {nil, 1e-6},
		"graded":      {&driver.FixedMesh{Cells: 400}, 3e-4},
		"fixed steps": {&driver.FixedMesh{Cells: 400, Uniform: true, Dt: 0.005}, 3e-4},
	} {
		j := job(t)
		j.Fixed = c.fixed
		result := new(driver.Workspace).Run(t.Context(), j)
		if result.Status != driver.Finished || result.Err != nil || c.fixed != nil && result.Traces[0].Cells != 400 {
			t.Fatalf("%s: got %+v", name, result)
		}
		for k, time := range j.Times {
			solvertest.Within(t, name, result.Traces[0].Samples[k].V, 0.5+0.24*math.Exp(-2*time), c.allowed)
		}
	}
}

func TestStatusSaysWhyARunEnded(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	limited := job(t)
	limited.MaxWork = 100
	vanishing := job(t, solvertest.Superlinear(3, 20), solvertest.Varies, solvertest.Drift(func(x, t float64) float64 { return math.Copysign(1, t-0.5) * x }))
	vanishing.Tol = 1e-4
	for want, c := range map[driver.Status]struct {
		ctx context.Context
		job driver.Job
	}{driver.Aborted: {cancelled, job(t)}, driver.Failed: {t.Context(), limited}, driver.Unfollowed: {t.Context(), vanishing}} {
		result := new(driver.Workspace).Run(c.ctx, c.job)
		if result.Status != want || result.Err == nil || len(result.Traces[0].Samples) == 0 {
			t.Errorf("got the status %v and %v, want %v with the samples so far", result.Status, result.Err, want)
		}
	}
}

func TestAUsedWorkspaceChangesNothing(t *testing.T) {
	var w driver.Workspace
	j := job(t, solvertest.Superlinear(1, 2), solvertest.Parabola(1, 5))
	first, second := w.Run(t.Context(), j), w.Run(t.Context(), j)
	if a, b := first.Traces[0].Samples[2], second.Traces[0].Samples[2]; a.V != b.V || a.Center != b.Center || first.Steps != second.Steps {
		t.Errorf("got %+v, and then %+v", a, b)
	}
}

func TestTooMuchWorkIsBlamedOnTheCellsOrTheSteps(t *testing.T) {
	fine, hurried := job(t), job(t, solvertest.Varies, solvertest.Drift(func(_, t float64) float64 { return 1e6 * math.Sin(1e6*t) }))
	fine.Fixed, hurried.Fixed = &driver.FixedMesh{Cells: 5000, Uniform: true}, &driver.FixedMesh{Cells: 10, Uniform: true}
	for want, j := range map[string]driver.Job{"the mesh has 5000 cells": fine, "the steps shrank to": hurried} {
		j.MaxWork = 1e5
		if err := new(driver.Workspace).Run(t.Context(), j).Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
