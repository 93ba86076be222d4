package optimize

import (
	"errors"
	"math"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	gonum "gonum.org/v1/gonum/optimize"

	"fpsolve/internal/check"
)

func bowl(x []float64) float64 { return (x[0]-0.3)*(x[0]-0.3) + math.Abs(x[1]+1.1) }

func TestGonumRunsTheSameSwarm(t *testing.T) {
	s := DefaultSettings()
	s.MaxIterations = 150
	method := &GonumMethod{Settings: new(s), Bounds: [][2]float64{{-3, 3}}}
	s.Start = [][]float64{{1, 1}}
	want := mustMinimize(t, Problem{Dim: 2, Objective: ObjectiveOf(bowl)}, s).Best
	for _, concurrent := range []int{0, 3, 50} {
		got, err := gonum.Minimize(gonum.Problem{Func: bowl}, s.Start[0], &gonum.Settings{Concurrent: concurrent}, method)
		if err != nil || !slices.Equal(got.X, want.X) || got.FuncEvaluations != want.Evaluations || got.Status != gonum.IterationLimit {
			t.Errorf("%d at once: got %+v, %v; want %v", concurrent, got, err, want.X)
		}
	}
}

func TestGonumsLimitsKeepTheBestPoint(t *testing.T) {
	for limit := 1; limit < 70; limit += 3 {
		for _, settings := range []gonum.Settings{{FuncEvaluations: limit}, {FuncEvaluations: limit, Concurrent: 4}, {MajorIterations: limit/4 + 1}} {
			var mutex sync.Mutex
			least := math.Inf(1)
			got, err := gonum.Minimize(gonum.Problem{Func: func(x []float64) float64 {
				mutex.Lock()
				defer mutex.Unlock()
				least = min(least, bowl(x))
				return bowl(x)
			}}, []float64{1, 1}, &settings, &GonumMethod{})
			if err != nil || got.F != least || bowl(got.X) != least || !got.Status.Early() {
				t.Fatalf("%+v: got %+v, %v; the least value was %v", settings, got, err, least)
			}
		}
	}
}

func TestGonumsDefaultConvergerWaits(t *testing.T) {
	s := DefaultSettings()
	s.Method, s.Particles, s.MaxIterations, s.StopVariance = SLCBO, 2, 1000, 0
	flat := gonum.Problem{Func: func([]float64) float64 { return 1 }}
	if got, err := gonum.Minimize(flat, []float64{0}, nil, &GonumMethod{Settings: &s}); err != nil || got.FuncEvaluations != 2001 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestGonumReportsInvalidSettings(t *testing.T) {
	_, err := gonum.Minimize(gonum.Problem{Func: bowl}, []float64{5, 0}, nil, &GonumMethod{Bounds: [][2]float64{{0, 1}}})
	if _, ok := errors.AsType[*check.Error](err); !ok {
		t.Errorf("got %v", err)
	}
}

// The clock is synctest's, on which each evaluation takes exactly a millisecond.
func TestGonumsRuntimeIsObeyed(t *testing.T) {
	for _, value := range []float64{1, inf} {
		for _, limit := range []time.Duration{100 * time.Millisecond, 3 * time.Second} {
			synctest.Test(t, func(t *testing.T) {
				slow := gonum.Problem{Func: func([]float64) float64 { time.Sleep(time.Millisecond); return value }}
				got, err := gonum.Minimize(slow, []float64{1, 1}, &gonum.Settings{Runtime: limit}, &GonumMethod{})
				if err != nil || got.Status != gonum.RuntimeLimit || got.F != value || got.Runtime > limit*10/9+20*time.Millisecond {
					t.Errorf("limit %v: got %+v, %v", limit, got, err)
				}
			})
		}
	}
}

func TestGonumGivesUpWithoutAValue(t *testing.T) {
	for _, method := range methods {
		s := DefaultSettings()
		s.Method = method
		got, err := gonum.Minimize(gonum.Problem{Func: func([]float64) float64 { return inf }}, []float64{1, 2}, nil, &GonumMethod{Settings: &s})
		if !errors.Is(err, ErrNoValue) || got.FuncEvaluations != 5000 || got.F != inf {
			t.Errorf("%s: got %+v, %v", method, got, err)
		}
	}
}

func TestGonumsConvergerSeesProgressAfterALateFirstValue(t *testing.T) {
	calls := 0
	late := gonum.Problem{Func: func(x []float64) float64 {
		if calls++; calls < 1000 {
			return inf
		}
		return bowl(x) + x[2]
	}}
	got, err := gonum.Minimize(late, []float64{1, 1, 0}, nil, &GonumMethod{Bounds: [][2]float64{{-inf, inf}, {-3, 3}, {0, 0}}})
	if err != nil || !(got.F < 1e-10) || len(got.X) != 3 || bowl(got.X) != got.F {
		t.Errorf("got %+v, %v", got, err)
	}
}
