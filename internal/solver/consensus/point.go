package consensus

import (
	"errors"
	"math"

	"fpsolve/internal/arith"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"
	"fpsolve/internal/vec"
)

// ErrNoWeight is returned for a density that has no consensus point.
var ErrNoWeight = errors.New("the objective is NaN or infinite wherever there is mass")

// noMass is the share of the mass below which a node counts as empty, safely above underflow.
const noMass = 1e-280

// leastRegular keeps the rounding of a condensate's own weight from moving the centre.
const leastRegular = 1e-6

// Point locates the consensus point of one density after another.
type Point struct {
	Weight    *Weight
	Objective survey.Function // the weight's own at first; coupled equations replace it as they go
	Gamma     float64         // the greatest at first; where it varies, the caller sets it

	// Locate sets these.
	Offset float64 // the consensus point less the centre
	Total  float64 // ∫ weight·f
	// RegularShare is the share of that outside a point mass at the centre. That goes wherever the centre does, so that the centre
	// must move by Offset/RegularShare to reach the consensus point.
	RegularShare float64

	tails         tailPart
	tailShare     float64 // of the weight
	integrator    profile.Integrator
	integrand     profile.Integrand
	empty         float64
	center, least float64 // the weight is 1 where F is least
	unweighted    []int   // the nodes without a weight of their own
	x, cuts       []float64
}

// NewPoint returns one for densities of the given mass.
func NewPoint(w *Weight, mass float64) *Point {
	c := &Point{Weight: w, Objective: w.Objective, Gamma: w.Gamma.Most, empty: noMass * mass}
	c.integrand = c.weights
	return c
}

// Locate finds the consensus point of a density about the given centre, to within about tol·length. Its tails may be nil.
func (c *Point) Locate(p *profile.Profile, tails *Tails, center, tol, length float64) error {
	c.center, c.least, c.cuts = center, math.NaN(), c.cuts[:0]
	for _, x := range c.Weight.cuts {
		c.cuts = append(c.cuts, x-center)
	}
	c.tails.integrate(c, p, tails, tol*length)
	c.integrator.Integrate(p, c.integrand, c.cuts, tol, length)
	inTails := c.integrator.Besides
	total, moment := inTails, inTails*c.tails.mean
	for i, share := range c.integrator.Integral {
		total, moment = total+share, moment+c.integrator.Moment[i]
	}
	if math.IsInf(c.least, 0) {
		return ErrNoWeight
	}
	c.Total, c.Offset, c.RegularShare, c.tailShare = total, moment/total, 1, inTails/total
	for _, i := range p.Core {
		c.RegularShare -= (1 - p.Regular(i)/(p.Mass[i]+1e-300)) * c.integrator.Integral[i] / total
	}
	c.RegularShare = max(c.RegularShare, leastRegular)
	if tails != nil {
		c.tails.differentiate(tails, c.tailShare, c.Offset)
	}
	return nil
}

// TailSensitivities are the derivatives of the consensus point by the logarithms of the tails that it was last given.
func (c *Point) TailSensitivities() []float64 { return c.tails.sensitivities }

// levelWithTails lowers the F at which the weight is 1, if the tails outweigh the cells. It tells the integrator their weight.
func (c *Point) levelWithTails(least float64) float64 {
	c.integrator.Besides = 0
	if math.IsInf(c.tails.logTotal, -1) {
		return least
	}
	exponent := c.tails.logTotal + c.Gamma*(least-c.Weight.Least())
	c.integrator.Besides = math.Exp(min(exponent, 0))
	if exponent > 0 {
		return c.Weight.Least() - c.tails.logTotal/c.Gamma
	}
	return least
}

func (c *Point) weights(dst, y, mass []float64) {
	c.x = slab.Fit(c.x, len(y))
	arith.Affine(c.x, y, 1, c.center)
	c.Objective(dst, c.x)
	first := math.IsNaN(c.least) // that call has nodes in every cell
	if first {
		c.least = math.Inf(1)
	}
	for j := 0; j < len(y) && len(c.tails.spans) > 0; j++ {
		if c.tails.holds(y[j]) {
			dst[j] = math.NaN()
		}
	}
	least, empty, mass := c.least, c.empty, mass[:len(dst)]
	for j, value := range dst {
		switch {
		case value >= least && value < math.Inf(1):
		case !(value < math.Inf(1)):
			dst[j] = math.NaN()
			c.unweighted = append(c.unweighted, j)
		case !(mass[j] > empty):
			c.unweighted = append(c.unweighted, j)
		case first:
			least = value
		default:
			dst[j] = max(value, least-300/c.Gamma)
		}
	}
	if first {
		least = c.levelWithTails(least)
	}
	c.least = least
	arith.Affine(dst, dst, 1, -least) // first, or γ would magnify the rounding of F
	arith.Affine(dst, dst, -c.Gamma, 0)
	vec.Exp(dst, dst)
	for _, j := range c.unweighted {
		if math.IsNaN(dst[j]) {
			dst[j] = 0
		} else if dst[j] > 1 { // better than anywhere that there is mass
			dst[j] = 1
		}
	}
	c.unweighted = c.unweighted[:0]
}

// Sensitivity is the derivative of the consensus point by the mass of cell i, which is given, if the cell keeps its shape.
func (c *Point) Sensitivity(i int, mass float64) float64 {
	if !c.Counts(mass) {
		return 0
	}
	return (c.integrator.Moment[i] - c.Offset*c.integrator.Integral[i]) / c.Total / mass
}

// Gibbs is the normalised weight e^(−γF) / ∫ e^(−γF) f of a unit of mass in cell i.
func (c *Point) Gibbs(i int, mass float64) float64 {
	if !c.Counts(mass) {
		return 0
	}
	return math.Abs(c.integrator.Integral[i]) / c.Total / mass
}

// GibbsAt is the most that that weight may become at x, or as much of it as a float64 holds.
func (c *Point) GibbsAt(x float64) float64 { return math.Exp(min(c.LogGibbs(c.Weight.At(x)), 640)) }

// LogGibbs is the logarithm of all of it, where F has the given value. It looks ahead to the greatest γ.
func (c *Point) LogGibbs(value float64) float64 {
	now := c.Gamma*(c.least-value) - math.Log(c.Total)
	if rise := c.Weight.Gamma.Most - c.Gamma; rise > 0 {
		return now + rise*max(c.Weight.At(c.center)-value, 0)
	}
	return now
}

// Counts reports whether a mass is enough to be weighed.
func (c *Point) Counts(mass float64) bool { return mass > c.empty }

// Width is the mean distance from the centre of the weighted mass outside a point mass there.
func (c *Point) Width() float64 {
	first, second := 1e-300, 0.0
	for k, y := range c.tails.quadrature.X {
		moment := c.tailShare * c.Total * c.tails.quadrature.Log[k] * math.Abs(y)
		first, second = first+moment, second+moment*math.Abs(y)
	}
	for i, moment := range c.integrator.Moment {
		if share := c.integrator.Integral[i]; share > 0 {
			first, second = first+math.Abs(moment), second+math.Abs(moment*(moment/share))
		}
	}
	return second / first
}

// ErrUnderflow is returned where the cells' masses are too small to tell the consensus point.
var ErrUnderflow = errors.New("the densities that decide the consensus point underflow, as gamma is too large,")

// Underflows reports whether the weight, as last located, lies on masses that are about to cease to count.
func (c *Point) Underflows() bool { return c.tailShare < 0.5 && c.Total < 1e10*c.empty }

// LogTotal is ln ∫ e^(−γ(F − min F)) f, as last located.
func (c *Point) LogTotal() float64 {
	return math.Log(c.Total) - c.Gamma*(c.least-c.Weight.Least())
}
