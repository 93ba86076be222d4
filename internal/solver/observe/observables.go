package observe

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"
	"fpsolve/internal/solver/terms"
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
	knots      []float64   // the x among which no feature of a formula hides
	moving     bool        // those depend on the time or on the centre
	finest     float64     // the shortest distance from it over which one changes much; +Inf if there is none
	integrator profile.Integrator
	x, y, cuts []float64
}

func (o *observables) survey(e *analysis.Epoch, functions []Observable) {
	m := e.Model
	o.functions, o.center, o.breaks, o.finest = functions, e.Center, nil, math.Inf(1)
	left, right := e.Model.Domain.Left-e.Center, e.Model.Domain.Right-e.Center
	windows := analysis.Windows(m)
	windows = append(windows, windows[0].Zoom(m.Breaks)...)
	for k, w := range windows {
		windows[k] = feature.Window{Left: w.Left - e.Center, Right: w.Right - e.Center}
	}
	for _, φ := range functions {
		ofY := func(dst, y []float64) {
			o.setArguments(e.Model, e.Center, y, 0, 1)
			φ(dst, o.x, o.y, e.Model.Final)
		}
		o.breaks = append(o.breaks, knotsOf(survey.Features(ofY, windows, 0.01), m.Domain))
		o.finest = min(o.finest, finestFeature(ofY, left), finestFeature(ofY, right))
	}
	if len(functions) > 0 && m.Structure.Observables != nil {
		box := feature.Box{Left: m.Domain.Left, Right: m.Domain.Right, Center: m.FixedCenter, End: m.Final, Focus: m.Initial.Bulk()}
		found := m.Structure.Observables(box)
		o.knots = knotsOf(found.X, m.Domain)
		o.moving = len(found.T.Breaks)+len(found.T.Scales) > 0 || found.MovingBreaks || e.Weight != nil && len(o.knots) > 0
	}
}

// knotsOf returns the breaks of a set, and points in those of its scales that the cells may not resolve.
func knotsOf(s feature.Set, d model.Domain) []float64 {
	const mostInScale, narrow = 32, 0.01
	s.Scales = slices.DeleteFunc(s.Scales, func(scale feature.Scale) bool { return scale.Length > narrow*d.Scale() })
	return s.Knots(mostInScale)
}

// follow updates the knots for a state, if they move.
func (o *observables) follow(m *model.Model, at terms.Place) {
	if o.moving {
		box := feature.Box{Left: m.Domain.Left, Right: m.Domain.Right, Center: at.Center - m.YAt(at.Center), Start: at.T, End: at.T, Focus: [2]float64{at.Center, at.Center}}
		o.knots = knotsOf(m.Structure.Observables(box).X, m.Domain)
	}
}

// ofData integrates function k against the initial data, about the given centre.
func (o *observables) ofData(m *model.Model, k int, center float64) (Integral, error) {
	cuts := slices.Concat(o.knots, []float64{center})
	for _, y := range o.breaks[k] {
		cuts = append(cuts, o.center+y, center+y)
	}
	sum := integrateData(m, func(dst, x []float64) {
		o.y = slab.Fit(o.y, len(x))
		arith.Affine(o.y, x, 1, m.YAt(center)-center)
		o.functions[k](dst, x, o.y, 0)
	}, cuts)
	if !check.IsFinite(sum.Value) {
		return sum, &check.Error{Name: "observe", Value: fmt.Sprintf("%v on a point mass", sum.Value), Want: "must be finite wherever there is mass"}
	}
	return sum, nil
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
	o.follow(e.Model, s.Place)
	for k := range integrals {
		if s.Place.T == 0 {
			var err error
			if integrals[k], err = o.ofData(e.Model, k, startCenter(e, s)); err != nil {
				return nil, err
			}
			continue
		}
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
	for _, x := range o.knots {
		o.cuts = append(o.cuts, mirror+sign*(x-center-mirror))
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

func startCenter(e *analysis.Epoch, s *semidiscrete.State) float64 {
	if e.Weight == nil || math.IsNaN(e.StartCenter) {
		return s.Place.Center
	}
	return e.StartCenter
}
