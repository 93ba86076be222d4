// Package exit decides the exit code that an error stands for.
package exit

import (
	"context"
	"errors"

	"fpsolve/internal/check"
	"fpsolve/internal/panics"
)

// Exit codes.
const (
	Done        = 0
	Failed      = 1
	BadInput    = 2
	NoAgreement = 3
	Interrupted = 130
)

// Error is an error that has chosen its exit code.
type Error struct {
	Code  int
	Cause error
}

func (e *Error) Error() string { return e.Cause.Error() }
func (e *Error) Unwrap() error { return e.Cause }

// Code returns the exit code of a run that ended with err.
func Code(err error) int {
	if err == nil {
		return Done
	}
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure.Code
	}
	if errors.Is(err, context.Canceled) {
		return Interrupted
	}
	if _, ok := errors.AsType[*check.Error](err); ok {
		return BadInput
	}
	return Failed
}

// AsBadInput marks an error as the user's to mend, unless it is nil, an interruption or a panic.
func AsBadInput(err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, panics.ErrInternal) {
		return err
	}
	return &Error{BadInput, err}
}
