package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/survey"
)

// checkPoles returns an error for a breakpoint toward which the drift grows without bound.
func checkPoles(e *Epoch, t float64) error {
	m := e.Model
	for _, b := range e.Breaks {
		for _, near := range [2]float64{-1e-10, 1e-10} {
			size := func(times float64) float64 {
				return math.Abs(m.At(e.Center, b.X-e.Center+times*near*m.Domain.ScaleAt(b.X), t).Advection)
			}
			if size(1) > 1.1*size(100) && size(100) > 1.1*size(1e4) && size(1e-2) > 1.1*size(1) {
				if m.Domain.Same(b.X, 0) {
					b.X = 0
				}
				return &check.Error{Name: "drift", Value: fmt.Sprintf("unbounded at x = %.6g", b.X), Want: "must be finite inside the domain"}
			}
		}
	}
	return nil
}

// poleInTime returns the greatest p for which a coefficient grows like |t − t₀|^(−p) toward a discontinuity or the final time. It
// returns an error if that has no integral.
func poleInTime(e *Epoch) (power float64, err error) {
	const nearest, ratio = 0x1p-42, 16 // of the distances, as shares of t₀
	const weakest = 0.01               // power that those distances tell from 0
	m := e.Model
	if !m.Varies {
		return 0, nil
	}
	sum, x := sumOfCoefficients(m), survey.Points(feature.Set{}, Windows(m), 16)
	values := make([]float64, len(x))
	size := func(t float64) float64 {
		sum(values, x, e.Center, t)
		return floats.Norm(values, math.Inf(1))
	}
	for _, t := range append(slices.Clip(e.Features.T.Breaks), m.Final) {
		for _, step := range [2]float64{-nearest * t, nearest * t} {
			if t+step > m.Final {
				continue
			}
			near, middle, far := size(t+step), size(t+ratio*step), size(t+ratio*ratio*step)
			if p := math.Log(min(near/middle, middle/far)) / math.Log(ratio); p > max(power, weakest) && far > 0 {
				power = p
			}
		}
		if power > 1-weakest {
			return power, &check.Error{Name: "time", Value: m.Final, Want: fmt.Sprintf("must end before t = %.6g, where a coefficient has a pole without an integral", t)}
		}
	}
	return power, nil
}
