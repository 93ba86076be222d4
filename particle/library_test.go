package particle

import (
	"context"
	"encoding/json"
	"errors"
	"runtime"
	"strings"
	"testing"

	"fpsolve/fp"
)

// One particle has no standard error.
func TestResultsMarshalWithNullForNaN(t *testing.T) {
	r := simulate(t, fp.DefaultProblem(), Settings{Particles: 1, Times: []float64{}, Observables: []fp.Observable{observableOf(below(0))}})
	for _, v := range []any{r, *r, r.Series, r.Observed} {
		if text, err := json.Marshal(v); err != nil || !strings.Contains(string(text), "null") {
			t.Errorf("%T: got %s and %v", v, text, err)
		}
	}
}

func TestCancelledBeforeTheStart(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("own cause"))
	if r, err := Simulate(ctx, fp.DefaultProblem(), Settings{}); r != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v", r, err)
	}
}

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestAPanicInAnObservableReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	s := Settings{Observables: []fp.Observable{func(_, _, _ []float64, _ float64) { panic("mine") }}}
	if got := panicOf(func() { simulate(t, fp.DefaultProblem(), s) }); got != "mine" {
		t.Errorf("got %v", got)
	}
}
