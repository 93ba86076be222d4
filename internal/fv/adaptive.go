package fv

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

// clock is the state of the control of the step's size and order.
type clock struct {
	step     float64 // the next to try; 0 before the first
	order    int
	known    int     // differences that the past steps determine
	atOrder  int     // steps since the order changed
	failures int     // in a row
	chatter  float64 // a running mean of how often Newton's method has failed
	leaps    int
	tol      float64 // Job.Tol, eased where the errors are sharp
}

// growthLimit bounds the ratio of consecutive steps for each order, which keeps the formulas stable.
var growthLimit = [maxOrder + 1]float64{1: 6, 2: 3, 3: 2, 4: 1.6, 5: 1.4}

// begin starts the history with the initial rate of change, and a first step that suits it.
func (r *run) begin(end float64) {
	step := end - r.t
	for _, l := range r.lines {
		l.forget()
		l.evaluate(l.mass, 1)
		rate := 0.0
		for i, weight := range l.weights {
			l.past[0][i] = l.moved[i+1] - l.moved[i]
			rate += weight * math.Abs(l.past[0][i])
		}
		step = min(step, 0.3*math.Sqrt(r.Tol)/rate)
	}
	for _, l := range r.lines {
		floats.Scale(step, l.past[0])
	}
	r.spans = [maxOrder + 1]float64{step}
	r.clock = clock{step: step, order: 1, known: 1, leaps: r.clock.leaps, tol: r.Tol}
}

// adaptiveStep tries one step toward the output time end, and chooses the next.
func (r *run) adaptiveStep(end float64) error {
	c := &r.clock
	if r.tries%8 == 0 || c.step == 0 || r.lines[0].moving != nil { // V changes little in a few steps
		r.prepare(end)
	}
	if c.step == 0 {
		r.begin(end)
	}
	if !(c.step > 1e-290) {
		return errStalled
	}
	// Equal steps up to the output time leave no sliver before it.
	count := math.Ceil((end - r.t) / c.step * 0.99)
	step, t := (end-r.t)/count, end
	if count > 1 {
		t = r.t + step
	}
	f := r.useFormula(c.order, step)
	excess, err := r.attempt(f)
	if err != nil {
		return err
	}
	if c.chatter *= 0.95; math.IsInf(excess, 1) {
		c.chatter += 0.05
	}
	if !(excess <= 1) {
		return r.retreat(step, excess, end)
	}
	sizes, err := r.accept(f, t)
	if r.allowed += c.tol; r.steps%4 == 0 && c.known == maxOrder {
		c.tol = max(r.Tol, r.ShockTol)
		for _, l := range r.lines {
			c.tol = min(c.tol, r.Tol*l.sharpness(f.order))
		}
	}
	c.choose(f, &sizes)
	if c.step < 1e-13*r.t && c.step < 0.01*(end-r.t) && r.lines[0].moving != nil {
		return errors.Join(err, r.leap(end))
	}
	return err
}

// attempt solves a step, and returns its error over the tolerance; +Inf if it has no solution in reach.
func (r *run) attempt(f *formula) (float64, error) {
	tol := r.clock.tol
	held, err := r.predict(f)
	if err != nil || held > tol {
		return held / tol, err
	}
	if converged, err := r.correct(f.dt, 0.03*tol, 7); !converged {
		return math.Inf(1), err
	}
	size := 0.0
	for _, l := range r.lines {
		size = max(size, l.predictionError(f))
	}
	return size * f.errorFactor(f.order) / tol, nil
}

func (r *run) retreat(step, excess, end float64) error {
	c := &r.clock
	c.failures++
	c.step = step * 0.25
	if excess < math.Inf(1) && c.failures <= 3 {
		c.step = step * max(0.8*math.Pow(excess, -1/float64(c.order+1)), 0.1)
	}
	if c.failures > 1 {
		c.order, c.atOrder = max(c.order-1, 1), 0
	}
	switch {
	case (c.failures > 16 || c.chatter > 0.3) && r.lines[0].moving != nil && c.step < r.leapStep():
		return r.leap(end)
	case c.failures > 200:
		return errStalled
	}
	return nil
}

// choose picks the order, of the present one and its neighbours, that allows the longest next step.
func (c *clock) choose(f *formula, s *sizes) {
	growth := func(order int) float64 { // as a logarithm
		return math.Log(0.35*c.tol/(s[order-1]*f.errorFactor(order)+1e-300)) / float64(order+1)
	}
	c.atOrder++
	best, order := growth(c.order), c.order
	if c.order > 1 {
		if lower := growth(c.order - 1); lower > best {
			best, order = lower, c.order-1
		}
	}
	if order == c.order && c.order < c.known && (c.atOrder > c.order || c.known < maxOrder) {
		if higher := growth(c.order + 1); higher > best+0.05 {
			best, order = higher, c.order+1
		}
	}
	if order != c.order {
		c.order, c.atOrder = order, 0
	}
	limit := growthLimit[order]
	if c.failures > 0 {
		limit = 1
	}
	c.step, c.failures, c.known = f.spans[0]*min(max(math.Exp(best), 0.5), limit), 0, min(c.known+1, maxOrder)
}
