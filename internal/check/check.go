// Package check holds the error that every package returns for an invalid argument, and the tests that produce it.
package check

import (
	"fmt"
	"math"
)

// Limits past which an input is refused before anything is allocated.
const (
	MaxCells       = 10_000_000
	MaxRows        = 1_000_000
	MaxRadial      = 100
	MaxCoordinates = 500_000_000
)

// Error reports an invalid argument.
type Error struct {
	Name  string // the argument, spelled as the command's flag without its dashes
	Value any    // the offending value; nil when there is no single one
	Want  string // what is allowed, as a phrase that follows the name
}

func (e *Error) Error() string {
	if e.Value == nil {
		return fmt.Sprintf("%s %s", e.Name, e.Want)
	}
	return fmt.Sprintf("%s is %v: it %s", e.Name, e.Value, e.Want)
}

// That returns an Error unless ok.
func That(ok bool, name string, value any, want string) error {
	if ok {
		return nil
	}
	return &Error{Name: name, Value: value, Want: want}
}

// IsFinite reports whether v is neither NaN nor infinite.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Finite refuses NaN and infinities.
func Finite(name string, v float64) error {
	return That(IsFinite(v), name, v, "must be a finite number")
}

// Positive refuses all but finite v > 0.
func Positive(name string, v float64) error {
	return That(IsFinite(v) && v > 0, name, v, "must be a finite number above 0")
}

// NonNegative refuses all but finite v ≥ 0.
func NonNegative(name string, v float64) error {
	return That(IsFinite(v) && v >= 0, name, v, "must be a finite number, 0 or more")
}

// Between refuses v outside [low, high].
func Between(name string, v, low, high int) error {
	return That(low <= v && v <= high, name, v, fmt.Sprintf("must be between %d and %d", low, high))
}

// Interval refuses all but finite ends with left < right.
func Interval(name string, left, right float64) error {
	return That(IsFinite(right-left) && left < right, name, fmt.Sprintf("%v,%v", left, right),
		"must be two finite numbers, the smaller first")
}
