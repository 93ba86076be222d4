package optimize

import (
	"errors"
	"math"
	"slices"
	"sync"
	"testing"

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
	s.Particles, s.MaxIterations, s.StopVariance = 2, 1000, 0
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
