package compare

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"
)

func TestResultsMarshalWithNullForNaN(t *testing.T) {
	r, nan := run(t, problem(quiet), small(100)), math.NaN()
	for _, v := range []any{r, r.Checks, Blowup{PDE: nan}, &Study{BinsRate: nan}, Level{Scatter: nan}} {
		if text, err := json.Marshal(v); err != nil || !strings.Contains(string(text), ":null") {
			t.Errorf("%T: got %s and %v", v, text, err)
		}
	}
}

func TestCancellationKeepsWhatThereIs(t *testing.T) {
	for _, atOnce := range []bool{true, false} {
		start := func() (context.Context, Settings) {
			ctx, cancel := context.WithCancelCause(t.Context())
			s := small(1000)
			if s.Observer = func(float64) { cancel(errors.New("own cause")) }; atOnce {
				s.Observer(0)
			}
			return ctx, s
		}
		ctx, s := start()
		if r, err := Run(ctx, problem(quiet), s); (r == nil) != atOnce || !errors.Is(err, context.Canceled) {
			t.Errorf("at once %v: got %v and %v", atOnce, r, err)
		}
		ctx, s = start()
		if study, err := Refine(ctx, problem(quiet), s); study != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("at once %v: got the study %v and %v", atOnce, study, err)
		}
	}
}

func TestAPanicInTheObserverReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "mine" {
			t.Errorf("got %v", got)
		}
	}()
	s := small(100)
	s.Threads, s.Observer = 2, func(float64) { panic("mine") }
	run(t, problem(quiet), s)
}
