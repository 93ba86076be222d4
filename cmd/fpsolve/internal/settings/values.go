package settings

import (
	"math"
	"slices"
	"time"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/check"
)

// These turn flags' values into the types that the library takes.

// interval returns a flag that holds two ends, or zeros if it has no value.
func (r *Reader) interval(name string) ([2]float64, error) {
	ends := r.Numbers(name)
	switch len(ends) {
	case 0:
		return [2]float64{}, nil
	case 2:
		return [2]float64(ends), check.Interval(name, ends[0], ends[1])
	}
	return [2]float64{}, &check.Error{Name: name, Value: option.Quote(option.Format(ends)), Want: "must be two numbers, such as -3,3"}
}

// point returns a flag that holds one number for each coordinate, or one for all.
func (r *Reader) point(name string) []float64 {
	x := r.Numbers(name)
	if len(x) == 1 {
		return slices.Repeat(x, r.Integer("dim"))
	}
	return x
}

func (r *Reader) seed() (uint64, error) {
	seed := r.Integer("seed")
	return uint64(seed), check.That(seed >= 0, "seed", seed, "must not be negative")
}

// Duration returns a flag that is in seconds.
func (r *Reader) Duration(name string) (time.Duration, error) {
	seconds := r.Number(name)
	return time.Duration(math.Ceil(seconds * 1e9)), check.That(seconds >= 0 && seconds <= 1e9, name, seconds, "must be between 0 and 1e9 seconds")
}
