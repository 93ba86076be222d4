package estimate_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"fpsolve/internal/panics"
	"fpsolve/internal/solver/estimate"
)

// refine computes π by a method whose error at a tolerance is given, and counts the runs.
func refine(t *testing.T, threads int, miss func(tol float64) (float64, error)) (e estimate.Estimate, runs int32, err error) {
	t.Helper()
	const tol = 1e-4
	var count atomic.Int32
	runner := func(_ context.Context, _ int, tol float64, busy func()) *estimate.Run[float64] {
		count.Add(1)
		if busy != nil {
			busy()
		}
		off, err := miss(tol)
		return &estimate.Run[float64]{Tol: tol, Result: math.Pi + off, Err: err, Retry: true}
	}
	e, err = estimate.Refine(t.Context(), estimate.Problem[float64, estimate.Estimate]{
		Tol: tol, Threads: threads, NewRunner: func() estimate.Runner[float64] { return runner },
		Compare: func(_, coarse, fine *estimate.Run[float64]) estimate.Verdict[estimate.Estimate] {
			if coarse == nil {
				return estimate.Verdict[estimate.Estimate]{Outcome: estimate.Unknown()}
			}
			c := estimate.Comparison{Tol: tol, Floor: estimate.Floor(fine.Tol, nil)}
			e := c.Estimate(estimate.Quantity{Value: fine.Result, Coarse: coarse.Result, Scale: 1})
			c.Require("π", 0, e.Error, 1)
			return estimate.Verdict[estimate.Estimate]{Outcome: e, Worst: c.Worst}
		},
	})
	return e, count.Load(), err
}

func TestRunsTightenUntilTheyAgree(t *testing.T) {
	for gain, want := range map[float64]int32{0: 2, 1: 2, 20: 3, 1e4: 5} {
		for threads := 1; threads <= 2; threads++ {
			e, runs, err := refine(t, threads, func(tol float64) (float64, error) { return gain * tol, nil })
			if err != nil || runs != want || !(math.Abs(e.Value-math.Pi) < e.Error && e.Error <= 1e-4) {
				t.Errorf("errors of %v tolerances gave %v in %d runs, and %v", gain, e, runs, err)
			}
		}
	}
}

func TestAFailedFirstRunIsLeftOut(t *testing.T) {
	e, runs, err := refine(t, 1, func(tol float64) (float64, error) {
		if tol > 1e-5 {
			return 1, errors.New("too rough")
		}
		return tol, nil
	})
	if err != nil || runs != 3 || !(math.Abs(e.Value-math.Pi) < e.Error) {
		t.Errorf("got %v in %d runs, and %v", e, runs, err)
	}
}

func TestAnErrorThatStaysIsReported(t *testing.T) {
	e, _, err := refine(t, 1, func(tol float64) (float64, error) { return 0.01 * math.Log(tol), nil })
	if !errors.Is(err, estimate.ErrTolerance) || !(e.Error > 1e-4) {
		t.Errorf("got %v and %v", e, err)
	}
}

func TestAShortfallNamesItsCause(t *testing.T) {
	for want, miss := range map[string]func(tol float64) (float64, error){
		"a sharper run failed: too many cells": func(tol float64) (float64, error) {
			if tol < 1e-6 {
				return 0, errors.New("too many cells")
			}
			return 1e4 * tol, nil
		},
		"rounding allows no sharper run": func(tol float64) (float64, error) { return 0.01 * math.Log(tol), nil },
	} {
		if _, _, err := refine(t, 1, miss); !errors.Is(err, estimate.ErrTolerance) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFaultInTheFirstRunIsNotLeftOut(t *testing.T) {
	_, _, err := refine(t, 1, func(tol float64) (float64, error) {
		if tol > 1e-5 {
			return 0, panics.ErrInternal
		}
		return tol, nil
	})
	if !errors.Is(err, panics.ErrInternal) {
		t.Errorf("got %v", err)
	}
}
