package optimize

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestResultsMarshalWithNullForNaN(t *testing.T) {
	s := DefaultSettings()
	s.MaxIterations = 2
	r, _ := Minimize(t.Context(), Problem{Dim: 1, Objective: ObjectiveOf(func([]float64) float64 { return math.NaN() })}, s)
	progress := Progress{RunsDone: 1, Sample: r.Best.History[0]}
	for _, c := range []struct {
		value any
		want  string
	}{
		{r, `"success_rate":null`}, {r.Best, `"value":null`}, {r.Best.History, `"value":null`}, {progress, `"RunsDone":1`},
	} {
		if text, err := json.Marshal(c.value); err != nil || !strings.Contains(string(text), c.want) {
			t.Errorf("%T: got %s and %v", c.value, text, err)
		}
	}
}

func TestCancelledBeforeTheStart(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("own cause"))
	if r, err := Minimize(ctx, builtin(t, "sphere", 2, 0), DefaultSettings()); r != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v", r, err)
	}
}

// Three runs meet in their first evaluation, so that two of those that panic are not on the caller's goroutine.
func TestAPanicInTheObjectiveReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for _, guilty := range [][3]bool{{true, true, true}, {true}, {false, true}, {false, false, true}} {
		var all sync.WaitGroup
		var calls atomic.Int64
		all.Add(3)
		p := Problem{Dim: 2, Objective: func(dst []float64, columns [][]float64) error {
			if call := calls.Add(1); call <= 3 {
				all.Done()
				if all.Wait(); guilty[call-1] {
					panic("mine")
				}
			}
			return ObjectiveOf(bowl)(dst, columns)
		}}
		s := DefaultSettings()
		s.Runs = 3
		func() {
			defer func() {
				if got := recover(); got != "mine" {
					t.Errorf("%v: got %v", guilty, got)
				}
			}()
			mustMinimize(t, p, s)
		}()
	}
}
