package steady

import (
	"cmp"
	"fmt"
	"math"

	"fpsolve/internal/check"
)

// Problem holds the numbers that fix a steady state. They are taken as they are: 0 never stands for a default.
type Problem struct {
	Lambda float64    // λ > 0
	Sigma2 float64    // σ² > 0
	Alpha  float64    // α ≥ 0
	Beta   float64    // β ≥ 0
	Eta    float64    // 0 ≤ η < ½
	Mass   float64    // ρ > 0
	Domain [2]float64 // the walls; the zero value is the whole line
	Center float64    // between the walls or on one
}

// Validate returns an error that names the first invalid field, or nil.
func (p Problem) Validate() error {
	return cmp.Or(p.validateShape(), check.Positive("mass", p.Mass))
}

// validateShape checks all but the mass, which the critical profile does not depend on.
func (p Problem) validateShape() error {
	err := cmp.Or(
		check.Positive("lambda", p.Lambda),
		check.That(p.Sigma2 != 0, "sigma2", 0, "must be above 0; without noise the only steady state is a point mass at the centre"),
		check.Positive("sigma2", p.Sigma2),
		check.NonNegative("alpha", p.Alpha),
		check.That(p.Alpha <= 1e300, "alpha", p.Alpha, "must be at most 1e300"),
		check.NonNegative("beta", p.Beta),
		check.That(p.Eta >= 0 && p.Eta < 0.5, "eta", p.Eta, "must be at least 0 and below 0.5"),
		check.Finite("center", p.Center),
	)
	if err != nil || p.Domain == [2]float64{} {
		return err
	}
	left, right := p.walls()
	if err := check.Interval("domain", left, right); err != nil {
		return err
	}
	if p.Center < left || p.Center > right {
		return &check.Error{Name: "center", Value: p.Center, Want: fmt.Sprintf("must lie in the domain [%v, %v]", left, right)}
	}
	return nil
}

func (p Problem) walls() (left, right float64) {
	if p.Domain == [2]float64{} {
		return math.Inf(-1), math.Inf(1)
	}
	return p.Domain[0], p.Domain[1]
}

// CriticalAlpha returns α_c = 2(1−η)/(1−2η), the exponent above which there is a critical mass.
func (p Problem) CriticalAlpha() float64 { return 2 * (1 - p.Eta) / (1 - 2*p.Eta) }

// HasCriticalMass reports whether β > 0 and α > α_c. An α that differs from α_c only by the rounding of α and η,
// such as 3.5 for η = 0.3, counts as α_c.
func (p Problem) HasCriticalMass() bool { return p.Beta > 0 && p.margin() > 0 }

// margin returns (α − α_c)(1 − 2η), with a single rounding where it is small: the critical mass grows as its inverse.
func (p Problem) margin() float64 {
	m := math.FMA(-2*p.Eta, p.Alpha-1, p.Alpha-2)
	if p.Eta > 0 && math.Abs(m) <= 0x1p-51*p.Alpha {
		return 0
	}
	return m
}

// CriticalMassWithin returns the mass of the critical profile within r of the centre and between the walls.
// It is +Inf unless [Problem.HasCriticalMass]. r may be +Inf, and Mass is not used.
func (p Problem) CriticalMassWithin(r float64) (float64, error) {
	if err := p.validateShape(); err != nil {
		return math.NaN(), err
	}
	if !(r >= 0) {
		return math.NaN(), &check.Error{Name: "radius", Value: r, Want: "must not be negative"}
	}
	if !p.HasCriticalMass() {
		return math.Inf(1), nil
	}
	critical := newProfile(p, math.Inf(1))
	return math.Exp(critical.logMomentWithin(massMoment, r)), nil
}
