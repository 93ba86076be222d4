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

// leastLoose keeps the rounding of a condensate's own weight from moving the centre.
const leastLoose = 1e-6

// Scales weigh densities.
type Scales struct {
	*Weight
	Objective survey.Function // the weight's own at first; coupled equations replace it as they go

	// Weigh sets these.
	Offset float64 // the consensus point less the centre
	Total  float64 // ∫ weight·f
	// Loose is the share of that outside a point mass at the centre. That goes wherever the centre does, so that the centre
	// must move by Offset/Loose to reach the consensus point.
	Loose float64

	integrator    profile.Integrator
	integrand     profile.Integrand
	empty         float64
	center, least float64 // the weight is 1 where F is least
	unweighted    []int   // the nodes without a weight of their own
	x, cuts       []float64
}

// NewScales returns those for densities of the given mass.
func NewScales(w *Weight, mass float64) *Scales {
	s := &Scales{Weight: w, Objective: w.Objective, empty: noMass * mass}
	s.integrand = s.weights
	return s
}

// Weigh finds the consensus point of a density about the given centre, to within about tol·length.
func (s *Scales) Weigh(p *profile.Profile, center, tol, length float64) error {
	s.center, s.least, s.cuts = center, math.NaN(), s.cuts[:0]
	for _, x := range s.Weight.cuts {
		s.cuts = append(s.cuts, x-center)
	}
	s.integrator.Integrate(p, s.integrand, s.cuts, tol, length)
	total, moment := 0.0, 0.0
	for i, share := range s.integrator.Integral {
		total, moment = total+share, moment+s.integrator.Moment[i]
	}
	if math.IsInf(s.least, 0) {
		return errNoWeight
	}
	s.Total, s.Offset, s.Loose = total, moment/total, 1
	for _, i := range p.Core {
		s.Loose -= (1 - p.Regular(i)/(p.Mass[i]+1e-300)) * s.integrator.Integral[i] / total
	}
	s.Loose = max(s.Loose, leastLoose)
	return nil
}

func (s *Scales) weights(dst, y, mass []float64) {
	s.x = slab.Fit(s.x, len(y))
	arith.Affine(s.x, y, 1, s.center)
	s.Objective(dst, s.x)
	first := math.IsNaN(s.least) // that call has nodes in every cell
	if first {
		s.least = math.Inf(1)
	}
	least, empty, mass := s.least, s.empty, mass[:len(dst)]
	for j, value := range dst {
		switch {
		case value >= least && value < math.Inf(1):
		case !(value < math.Inf(1)):
			dst[j] = math.NaN()
			s.unweighted = append(s.unweighted, j)
		case !(mass[j] > empty):
			s.unweighted = append(s.unweighted, j)
		case first:
			least = value
		default:
			dst[j] = max(value, least-300/s.Gamma)
		}
	}
	s.least = least
	arith.Affine(dst, dst, 1, -least) // first, or γ would magnify the rounding of F
	arith.Affine(dst, dst, -s.Gamma, 0)
	vec.Exp(dst, dst)
	for _, j := range s.unweighted {
		if math.IsNaN(dst[j]) {
			dst[j] = 0
		} else if dst[j] > 1 { // better than anywhere that there is mass
			dst[j] = 1
		}
	}
	s.unweighted = s.unweighted[:0]
}

// Lever is the derivative of the consensus point by the mass of cell i, which is given, if the cell keeps its shape.
func (s *Scales) Lever(i int, mass float64) float64 {
	if !s.Counts(mass) {
		return 0
	}
	return (s.integrator.Moment[i] - s.Offset*s.integrator.Integral[i]) / s.Total / mass
}

// Share is the part of the total weight that a unit of mass in cell i has.
func (s *Scales) Share(i int, mass float64) float64 {
	if !s.Counts(mass) {
		return 0
	}
	return math.Abs(s.integrator.Integral[i]) / s.Total / mass
}

// ShareAt is the Share of mass at x, or as much of it as a float64 holds.
func (s *Scales) ShareAt(x float64) float64 { return math.Exp(min(s.LogShareAt(x), 640)) }

// LogShareAt is the logarithm of all of it.
func (s *Scales) LogShareAt(x float64) float64 { return s.Gamma*(s.least-s.At(x)) - math.Log(s.Total) }

// Counts reports whether a mass is enough to be weighed.
func (s *Scales) Counts(mass float64) bool { return mass > s.empty }

// Width is the mean distance from the centre of the weighted mass outside a point mass there.
func (s *Scales) Width() float64 {
	first, second := 1e-300, 0.0
	for i, moment := range s.integrator.Moment {
		if share := s.integrator.Integral[i]; share > 0 {
			first, second = first+math.Abs(moment), second+math.Abs(moment*(moment/share))
		}
	}
	return second / first
}

// Faint reports whether the mass that decides the consensus point is about to underflow.
func (s *Scales) Faint() bool { return s.Total < 1e10*s.empty }
