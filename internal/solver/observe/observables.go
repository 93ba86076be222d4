package observe

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/survey"
)

// Observable sets dst to φ at the positions x, which lie y from the centre, and at the time t.
type Observable func(dst, x, y []float64, t float64)

// Integral is ∫ φ f and ∫ |φ| f, and the error that the quadrature could not remove.
type Integral struct{ Value, Size, Error float64 }

// observables integrates the caller's functions.
type observables struct {
	functions  []Observable
	center     float64     // at which they were surveyed
	breaks     [][]float64 // where each is not smooth, as distances from that
	finest     float64     // the shortest distance from it over which one changes much; +Inf if there is none
	integrator profile.Integrator
	x, y, cuts []float64
}

func (o *observables) survey(e *analysis.Epoch, functions []Observable) {
	const most = 32
	o.functions, o.center, o.breaks, o.finest = functions, e.Center, nil, math.Inf(1)
	left, right := e.Model.Domain.Left-e.Center, e.Model.Domain.Right-e.Center
	for _, φ := range functions {
		ofY := func(dst, y []float64) {
			o.setArguments(e.Model, e.Center, y, 0, 1)
			φ(dst, o.x, o.y, e.Model.Final)
		}
		o.breaks = append(o.breaks, survey.Of(ofY, left, right).Breaks(most))
		o.finest = min(o.finest, finestFeature(ofY, left), finestFeature(ofY, right))
	}
}

// setArguments sets those of an observable for distances from the centre, or with the sign −1 for their mirror images.
func (o *observables) setArguments(m *model.Model, center float64, distances []float64, mirror, sign float64) {
	o.x, o.y = o.x[:0], o.y[:0]
	d, central := m.Domain, m.YAt(center)
	for _, y := range distances {
		y = mirror + sign*(y-mirror)
		o.x, o.y = append(o.x, d.Clamp(center+y)), append(o.y, y+central)
	}
}

// finestFeature is the least distance from 0, toward a wall, over which a function changes by a fair part of its size; +Inf if
// it never does.
func finestFeature(f survey.Function, wall float64) float64 {
	const halvings = 200
	y, values := make([]float64, halvings), make([]float64, halvings)
	for k := range y {
		y[k] = math.Ldexp(wall, -k-1)
	}
	f(values, y)
	size := max(slices.Max(values), -slices.Min(values))
	for k := halvings - 1; k > 0; k-- {
		if math.Abs(values[k]-values[k-1]) > 0.05*size {
			return math.Abs(y[k])
		}
	}
	return math.Inf(1)
}

func (o *observables) integrate(e *analysis.Epoch, s *semidiscrete.State, tol float64) ([]Integral, error) {
	if len(o.functions) == 0 {
		return nil, nil
	}
	integrals := make([]Integral, len(o.functions))
	for k := range integrals {
		for _, sign := range []float64{1, -1}[:int(e.Region.Copies())] {
			if err := o.addHalf(&integrals[k], k, sign, e, s, tol); err != nil {
				return nil, err
			}
		}
	}
	return integrals, nil
}

// addHalf integrates function k over the region that is solved for, or with the sign −1 over its mirror image.
func (o *observables) addHalf(sum *Integral, k int, sign float64, e *analysis.Epoch, s *semidiscrete.State, tol float64) (invalid error) {
	center := s.Place.Center
	mirror := e.Region.Mirror(center)
	o.cuts = append(o.cuts[:0], 0)
	for _, y := range o.breaks[k] { // a break may go with the centre, or stay
		o.cuts = append(o.cuts, sign*y, mirror+sign*(y+o.center-center-mirror))
	}
	o.integrator.Integrate(s.Profile, func(dst, y, mass []float64) {
		o.setArguments(e.Model, center, y, mirror, sign)
		o.functions[k](dst, o.x, o.y, s.Place.T)
		for j, v := range dst {
			if check.IsFinite(v) {
				continue
			}
			dst[j] = 0
			harmless := slices.Contains(o.cuts, y[j]) && !s.Profile.IsPoint(mass[j]) // a pole on a cut, without a point mass
			if mass[j] > 0 && !harmless {
				invalid = &check.Error{Name: "observe", Value: fmt.Sprintf("%v at x = %.6g", v, o.x[j]), Want: "must be finite wherever there is mass"}
			}
		}
	}, o.cuts, 2e-3*tol, 0)
	for _, part := range o.integrator.Integral {
		sum.Value += part
	}
	sum.Size += o.integrator.Size
	sum.Error += o.integrator.Error
	return invalid
}
