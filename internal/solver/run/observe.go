package run

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/survey"
)

// Observable sets dst to φ at the positions x, which lie y from the centre, and at the time t.
type Observable func(dst, x, y []float64, t float64)

// Observation is ∫ φ f and ∫ |φ| f, and the error that the quadrature could not remove.
type Observation struct{ Value, Size, Error float64 }

// observer integrates observables.
type observer struct {
	observables []Observable
	breaks      [][]float64 // where each is not smooth at first, as distances from the centre
	finest      float64     // the shortest such distance; 0 if there is none
	integrator  profile.Integrator
	x, y, cuts  []float64
}

func (o *observer) prepare(e *equation.Equation, observables []Observable) {
	const most = 32
	o.observables, o.breaks, o.finest = observables, nil, 0
	for _, φ := range observables {
		ofY := func(dst, y []float64) {
			o.place(e, e.Center, y, 0, 1)
			φ(dst, o.x, o.y, e.Final)
		}
		o.breaks = append(o.breaks, survey.Of(ofY, e.Left-e.Center, e.Right-e.Center).Breaks(most))
		if finest := finestFeature(ofY, e.Left-e.Center, e.Right-e.Center); finest > 0 && (o.finest == 0 || finest < o.finest) {
			o.finest = finest
		}
	}
}

// place sets the arguments of an observable for distances from the centre, or with the sign −1 for their mirror images.
func (o *observer) place(e *equation.Equation, center float64, distances []float64, mirror, sign float64) {
	o.x, o.y = o.x[:0], o.y[:0]
	for _, y := range distances {
		y = mirror + sign*(y-mirror)
		o.x, o.y = append(o.x, min(max(center+y, e.Left), e.Right)), append(o.y, y+e.Lead(center))
	}
}

// finestFeature is the least distance from 0 over which a function changes by a fair part of its size; 0 if it never does.
func finestFeature(f survey.Function, left, right float64) (finest float64) {
	const halvings = 200
	for _, wall := range [2]float64{left, right} {
		y, values := make([]float64, halvings), make([]float64, halvings)
		for k := range y {
			y[k] = math.Ldexp(wall, -k-1)
		}
		f(values, y)
		size := max(slices.Max(values), -slices.Min(values))
		for k := 1; k < halvings; k++ {
			if math.Abs(values[k]-values[k-1]) > 0.05*size && (finest == 0 || math.Abs(y[k]) < finest) {
				finest = math.Abs(y[k])
			}
		}
	}
	return finest
}

func (t *track) observe(s condensate.State) ([]Observation, error) {
	o := &t.sampler.observer
	if len(o.observables) == 0 {
		return nil, nil
	}
	observed := make([]Observation, len(o.observables))
	mirror := t.Mirror(s.Center)
	for k, φ := range o.observables {
		for _, sign := range []float64{1, -1}[:int(t.Copies())] {
			o.cuts = append(o.cuts[:0], 0)
			for _, y := range o.breaks[k] {
				o.cuts = append(o.cuts, sign*y, mirror+sign*(y+t.own.Center-s.Center-mirror))
			}
			var invalid error
			o.integrator.Integrate(s.Profile, func(dst, y, mass []float64) {
				o.place(t.Equation, s.Center, y, mirror, sign)
				φ(dst, o.x, o.y, s.T)
				for j, v := range dst {
					if !check.IsFinite(v) {
						// A pole on a cut does no harm, unless a point mass sits there.
						if dst[j] = 0; mass[j] > 0 && !(slices.Contains(o.cuts, y[j]) && !s.IsPoint(mass[j])) {
							invalid = &check.Error{Name: "observe", Value: fmt.Sprintf("%v at x = %.6g", v, o.x[j]), Want: "must be finite wherever there is mass"}
						}
					}
				}
			}, o.cuts, 2e-3*t.tol, 0)
			if invalid != nil {
				return nil, invalid
			}
			for _, part := range o.integrator.Integral {
				observed[k].Value += part
			}
			observed[k].Size, observed[k].Error = observed[k].Size+o.integrator.Size, observed[k].Error+o.integrator.Error
		}
	}
	return observed, nil
}
