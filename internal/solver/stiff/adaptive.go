package stiff

import (
	"math"

	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// control is the state of the control of the step's size and order.
type control struct {
	step     float64 // the next to try; 0 before the first
	order    int
	known    int  // differences that the past steps determine
	atOrder  int  // steps since the order changed
	cautious int  // the steps for which growth stays slow, after one has failed
	moved    bool // the unknowns have been transformed since the last step
}

// growthLimit bounds the ratio of consecutive steps for each order, which keeps the formulas stable.
var growthLimit = [maxOrder + 1]float64{1: 100, 2: 3, 3: 2, 4: 1.6, 5: 1.4}

// Advance takes one step with an error below Tol, which passes neither the time end nor a stop.
func (s *Stepper) Advance(end float64) error {
	const mostFailures = 100
	end = min(end, s.nextStop())
	c := &s.control
	if c.step == 0 {
		c.step = s.Tol * (end - s.Time)
	}
	longest := s.longestStep()
	c.step = min(c.step, longest)
	for failures := 0; failures < mostFailures && c.step > 1e-290; failures++ {
		// Equal steps up to the end leave no sliver before it. They may be a little longer than wanted, but not than a limit.
		count := math.Ceil(max((end-s.Time)/c.step*0.99, (end-s.Time)/longest))
		step, t := (end-s.Time)/count, end
		if count > 1 {
			t = s.Time + step
		}
		excess, err := s.attempt(step, t)
		if err != nil {
			return err
		}
		if excess <= 1 {
			sizes := s.accept()
			if len(s.Frames) > 0 {
				sizes = s.sizes
			}
			c.moved = false
			c.choose(&s.formula, &sizes, s.Tol, failures > 0)
			return nil
		}
		c.reject(step, excess, failures)
	}
	return ErrStalled
}

// attempt solves a step, and returns its error over the tolerance; +Inf if it has no solution in reach.
func (s *Stepper) attempt(step, t float64) (float64, error) {
	limited, err := s.predict(s.control.order, step, t)
	if err != nil || limited > s.Tol {
		return limited / s.Tol, err
	}
	if converged, err := s.solve(0.1*s.Tol, 1e5*s.Tol, 8); !converged {
		return math.Inf(1), err
	}
	f := &s.formula
	var size float64
	if len(s.Frames) > 0 {
		s.sizes = s.sizesInFrames()
		size = s.sizes[f.order-1]
	} else {
		size = s.kernels.miss(s.Iterate, s.State, s.Weights, &s.past, &f.predict)
	}
	if s.control.known > 0 { // the first step has no prediction, so that all its change counts
		size *= f.errorFactor(f.order)
	}
	if s.control.moved {
		return s.filterError(size / s.Tol), nil
	}
	return size / s.Tol, nil
}

// filterError takes the stiff part of a solved step's error for a fault of the transformed state, if the step passes without
// it. No shorter step would follow that part, and it would spoil the next predictions. It returns the error that is left.
func (s *Stepper) filterError(excess float64) float64 {
	f, miss, slow := &s.formula, s.History, s.spare()
	s.kernels.combine(miss, s.State, &s.past, &f.predict)
	floats.SubTo(miss, s.Iterate, miss)
	copy(slow, miss)
	s.system.Solve(slow)
	left := s.kernels.norm(slow, s.Weights) * f.errorFactor(f.order) / s.Tol
	if !(left < min(excess/2, 1)) {
		return excess
	}
	for i := range s.Compensation { // as an error of the state before, it stays out of the past differences
		s.Compensation[i] += miss[i] - slow[i]
	}
	return left
}

func (s *Stepper) spare() []float64 {
	s.guess = slab.Fit(s.guess, len(s.State))
	return s.guess
}

func (c *control) reject(step, excess float64, failures int) {
	switch {
	case c.known == 0:
		c.step = step * max(0.5/excess, 1e-3)
	case excess < math.Inf(1) && failures < 3:
		c.step = step * max(0.8*math.Pow(excess, -1/float64(c.order+1)), 0.1)
	default:
		c.step = step / 4
	}
	if failures > 0 {
		c.order, c.atOrder = max(c.order-1, 1), 0
	}
}

// choose picks the order, of the present one and its neighbours, that allows the longest next step.
func (c *control) choose(f *formula, sizes *[maxOrder]float64, tol float64, failed bool) {
	growth := func(order int) float64 { // as a logarithm
		return math.Log(0.35*tol/(sizes[order-1]*f.errorFactor(order)+1e-300)) / float64(order+1)
	}
	if c.known == 0 {
		c.step, c.known = f.spans[0]*growthLimit[1], 1
		return
	}
	c.atOrder++
	best, order := growth(c.order), c.order
	// Beyond order 2, modes that hardly decay grow at some steps. They show as differences that cease to fall.
	falls := func(order int) bool { return order <= 2 || sizes[order-1] < 0.8*sizes[order-2] }
	if c.order > 1 {
		if lower := growth(c.order - 1); lower > best || !falls(c.order) {
			best, order = lower, c.order-1
		}
	}
	if order == c.order && c.order < c.known && (c.atOrder > c.order || c.known < maxOrder) {
		if higher := growth(c.order + 1); higher > best+0.05 && falls(c.order+1) {
			best, order = higher, c.order+1
		}
	}
	if order != c.order {
		c.order, c.atOrder = order, 0
	}
	limit := growthLimit[order]
	c.cautious--
	if failed {
		limit, c.cautious = 1, 20
	} else if c.cautious > 0 {
		limit = min(limit, 1.5)
	}
	c.step, c.known = f.spans[0]*min(max(math.Exp(best), 0.5), limit), min(c.known+1, maxOrder)
}

// Next is the length of step that Advance would try, but for limits; 0 before the first.
func (s *Stepper) Next() float64 { return s.control.step }
