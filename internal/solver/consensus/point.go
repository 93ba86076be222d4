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

var errNoWeight = errors.New("the objective is NaN or infinite wherever there is mass")

// noMass is the share of the mass below which a node counts as empty, safely above underflow.
const noMass = 1e-280

// leastRegular keeps the rounding of a condensate's own weight from moving the centre.
const leastRegular = 1e-6

// Point locates the consensus point of one density after another.
type Point struct {
	Weight    *Weight
	Objective survey.Function // the weight's own at first; coupled equations replace it as they go

	// Locate sets these.
	Offset float64 // the consensus point less the centre
	Total  float64 // ∫ weight·f
	// RegularShare is the share of that outside a point mass at the centre. That goes wherever the centre does, so that the centre
	// must move by Offset/RegularShare to reach the consensus point.
	RegularShare float64

	integrator    profile.Integrator
	integrand     profile.Integrand
	empty         float64
	center, least float64 // the weight is 1 where F is least
	unweighted    []int   // the nodes without a weight of their own
	x, cuts       []float64
}

// NewPoint returns one for densities of the given mass.
func NewPoint(w *Weight, mass float64) *Point {
	c := &Point{Weight: w, Objective: w.Objective, empty: noMass * mass}
	c.integrand = c.weights
	return c
}

// Locate finds the consensus point of a density about the given centre, to within about tol·length.
func (c *Point) Locate(p *profile.Profile, center, tol, length float64) error {
	c.center, c.least, c.cuts = center, math.NaN(), c.cuts[:0]
	for _, x := range c.Weight.cuts {
		c.cuts = append(c.cuts, x-center)
	}
	c.integrator.Integrate(p, c.integrand, c.cuts, tol, length)
	total, moment := 0.0, 0.0
	for i, share := range c.integrator.Integral {
		total, moment = total+share, moment+c.integrator.Moment[i]
	}
	if math.IsInf(c.least, 0) {
		return errNoWeight
	}
	c.Total, c.Offset, c.RegularShare = total, moment/total, 1
	for _, i := range p.Core {
		c.RegularShare -= (1 - p.Regular(i)/(p.Mass[i]+1e-300)) * c.integrator.Integral[i] / total
	}
	c.RegularShare = max(c.RegularShare, leastRegular)
	return nil
}

func (c *Point) weights(dst, y, mass []float64) {
	c.x = slab.Fit(c.x, len(y))
	arith.Affine(c.x, y, 1, c.center)
	c.Objective(dst, c.x)
	first := math.IsNaN(c.least) // that call has nodes in every cell
	if first {
		c.least = math.Inf(1)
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
			dst[j] = max(value, least-300/c.Weight.Gamma)
		}
	}
	c.least = least
	arith.Affine(dst, dst, 1, -least) // first, or γ would magnify the rounding of F
	arith.Affine(dst, dst, -c.Weight.Gamma, 0)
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

// GibbsAt is that weight at x, or as much of it as a float64 holds.
func (c *Point) GibbsAt(x float64) float64 { return math.Exp(min(c.LogGibbsAt(x), 640)) }

// LogGibbsAt is the logarithm of all of it.
func (c *Point) LogGibbsAt(x float64) float64 {
	return c.Weight.Gamma*(c.least-c.Weight.At(x)) - math.Log(c.Total)
}

// Counts reports whether a mass is enough to be weighed.
func (c *Point) Counts(mass float64) bool { return mass > c.empty }

// Width is the mean distance from the centre of the weighted mass outside a point mass there.
func (c *Point) Width() float64 {
	first, second := 1e-300, 0.0
	for i, moment := range c.integrator.Moment {
		if share := c.integrator.Integral[i]; share > 0 {
			first, second = first+math.Abs(moment), second+math.Abs(moment*(moment/share))
		}
	}
	return second / first
}

// Faint reports whether the mass that decides the consensus point is about to underflow.
func (c *Point) Faint() bool { return c.Total < 1e10*c.empty }
