// Package interrupt turns signals into the end of a context, and words that for the user.
package interrupt

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"fpsolve/internal/panics"
)

// Context returns a context that Ctrl-C, SIGTERM or a closed terminal ends. A second signal ends the process at once.
func Context() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop)
	return ctx
}

// Reword returns err, in the user's words if it is an interruption.
func Reword(err error) error {
	if errors.Is(err, context.Canceled) {
		return interruption{err}
	}
	return err
}

// Abandon leaves behind work that cannot be stopped, such as reading a large file, when ctx ends.
func Abandon[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		done <- panics.Catch(func() (err error) {
			value, err = work()
			return err
		})
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, interruption{ctx.Err()}
	}
}

var contextWords = strings.NewReplacer(context.Canceled.Error(), "interrupted", "interrupt signal received", "interrupted",
	"terminated signal received", "interrupted", "hangup signal received", "interrupted")

// interruption words a context's error for the user.
type interruption struct{ error }

func (i interruption) Unwrap() error { return i.error }

// Error keeps what the cause says about where the work stopped.
func (i interruption) Error() string {
	text := contextWords.Replace(i.error.Error())
	if before, after, ok := strings.Cut(text, ": interrupted"); ok && strings.Contains(before, "interrupted") {
		return before + after
	}
	return text
}
