package swarm

import (
	"fmt"
	"math"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/internal/limit"
	"fpsolve/particle/internal/kernel"
)

// sample summarises values so that a large mean does not cancel their spread.
type sample struct {
	size, mean float64
	squares    float64 // of the deviations from the mean
}

func sampleOf(values []float64) sample {
	s := sample{size: float64(len(values))}
	for _, v := range values { // in order, as a vector sum depends on the alignment
		s.mean += v
	}
	s.mean /= s.size
	for _, v := range values {
		s.squares += (v - s.mean) * (v - s.mean)
	}
	return s
}

func (s *sample) merge(other sample) {
	if other.size == 0 {
		return
	}
	difference, share := other.mean-s.mean, other.size/(s.size+other.size)
	s.squares += other.squares + s.size*share*difference*difference
	s.mean += share * difference
	s.size += other.size
}

// Observe returns (ρ/N) Σ φ(X) and the standard error that it would have if the particles were independent.
func (s *Swarm) Observe(phi fp.Observable, t float64) (value, standardError float64, err error) {
	phi = limit.Box{Left: s.problem.Domain[0], Right: s.problem.Domain[1], Final: s.problem.Time}.Extend(phi)
	err = s.each(func(w int, c *chunk) (err error) {
		c.observed, err = s.workers[w].observe(phi, c.x, s.Histogram.Center, t)
		return err
	})
	if err != nil {
		return 0, 0, err
	}
	var all sample
	for i := range s.chunks {
		all.merge(s.chunks[i].observed)
	}
	all.merge(sample{size: float64(s.Size - s.Histogram.Particles)}) // an absorbed particle counts as 0
	mass := s.problem.Mass
	value, standardError = mass*all.mean, mass*math.Sqrt(all.squares/all.size/(all.size-1))
	return value, standardError, check.That(check.IsFinite(value) && check.IsFinite(all.squares), "observe", nil,
		"is too large: its integral or its variance leaves the range of floating-point numbers")
}

func (w *worker) observe(phi fp.Observable, positions []float64, center, t float64) (all sample, err error) {
	for first := 0; first < len(positions); first += kernel.BlockSize {
		x := positions[first:min(first+kernel.BlockSize, len(positions))]
		y, values := w.normals[:len(x)], w.values[:len(x)]
		for i := range x {
			y[i] = x[i] - center
		}
		phi(values, x, y, t)
		for i, v := range values {
			if !check.IsFinite(v) {
				return all, &fp.InputError{Name: "observe", Value: fmt.Sprintf("%v at x = %.6g, t = %.6g", v, x[i], t), Want: "must be finite"}
			}
		}
		all.merge(sampleOf(values))
	}
	return all, nil
}
