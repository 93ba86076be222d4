// Package panics turns a panic into an error that asks for a report. The command wants that everywhere, so that it can keep
// what was computed. The library does it only for the command, since any other caller's functions may panic on purpose.
package panics

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// ErrInternal is wrapped by the error for a panic.
var ErrInternal = errors.New("internal error")

// Catch returns the error of work, or that for its panic.
func Catch(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			cause := strings.Join(strings.Fields(fmt.Sprint(value)), " ")
			err = fmt.Errorf("%w (%s, in %s): please report this fault of fpsolve, with the command line and the version", ErrInternal, cause, origin())
		}
	}()
	return work()
}

type guardKey struct{}

// Guarded returns a context under which [Guard] catches panics.
func Guarded(ctx context.Context) context.Context { return context.WithValue(ctx, guardKey{}, true) }

// Guard is [Catch] under a context from [Guarded]. Under any other it only calls work.
func Guard(ctx context.Context, work func() error) error {
	if ctx.Value(guardKey{}) == nil {
		return work()
	}
	return Catch(work)
}

// origin names the innermost line of this module on the stack of the panic that Catch is recovering from.
func origin() string {
	const own = 3 // runtime.Callers, origin and the deferred function
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(own, callers)])
	for {
		frame, more := frames.Next()
		if strings.HasPrefix(frame.Function, "fpsolve/") || !more {
			return fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
}
