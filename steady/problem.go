package steady

import (
	"cmp"
	"math"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// Problem holds the numbers that fix a steady state. They are taken as they are: 0 never stands for a default.
type Problem struct {
	Lambda float64    // λ ≥ 0; not used with a drift of your own
	Sigma2 float64    // σ² > 0
	Alpha  float64    // α ≥ 0
	Beta   float64    // β; below 0 for fermions
	Eta    float64    // 0 ≤ η < ½
	Mass   float64    // ρ > 0
	Domain [2]float64 // the walls; the zero value is the whole line, or all space
	Center float64
	// Radial is the dimension d ≥ 2 of a radial state, or 0 on a line. Then x is the radius, and densities and masses
	// are those in d dimensions.
	Radial int
	Terms  *Terms // nil is the model's own
}

// Terms replace parts of the model. Each function sets dst[i] to its value at the position x[i], which lies y[i] from
// the centre. They may jump, and H may vanish at a wall.
type Terms struct {
	Drift func(dst, x, y []float64) // nil is −λy
	H, K  func(dst, x, y []float64) // if one is nil it is 1; if both are, they are those of Eta
	Noise Noise
	// Breaks are positions at which a function is not smooth, or has a narrow feature. Functions are sampled, and a lone
	// feature narrower than about a thousandth of its distance from the centre, or of 1, can be missed unless it is declared here.
	Breaks []float64
	// Features is what the command knows of its formulas. Other callers leave it nil.
	Features feature.Finder
}

// Noise is the sense in which the noise is taken.
type Noise int

// With D = σ²/2, the diffusive flux is D ∂(H² f), D H ∂(H f) or D H² ∂f.
const (
	Ito Noise = iota
	Stratonovich
	Fick
)

// Validate returns an error that names the first invalid field, or nil.
func (p Problem) Validate() error {
	return cmp.Or(p.validateShape(), check.Positive("mass", p.Mass))
}

// validateShape checks all but the mass, which the critical profile does not depend on.
func (p Problem) validateShape() error {
	err := cmp.Or(
		check.NonNegative("lambda", p.Lambda),
		check.That(p.Sigma2 != 0, "sigma2", 0, "must be above 0; without noise the only steady states are point masses"),
		check.Positive("sigma2", p.Sigma2),
		check.NonNegative("alpha", p.Alpha),
		check.That(p.Alpha <= 1e300, "alpha", p.Alpha, "must be at most 1e300"),
		check.Finite("beta", p.Beta),
		check.That(p.Eta >= 0 && p.Eta < 0.5, "eta", p.Eta, "must be at least 0 and below 0.5"),
		check.Finite("center", p.Center),
		check.That(p.Terms == nil || Ito <= p.Terms.Noise && p.Terms.Noise <= Fick, "noise", nil, "must be Ito, Stratonovich or Fick"),
	)
	if err == nil && p.Domain != [2]float64{} {
		err = check.Interval("domain", p.Domain[0], p.Domain[1])
	}
	if err != nil || p.Radial == 0 {
		return err
	}
	return cmp.Or(
		check.Between("radial", p.Radial, 2, check.MaxRadial),
		check.That(p.Center == 0, "center", p.Center, "must be 0 in a radial problem"),
		check.That(p.Domain[0] >= 0, "domain", p.Domain[0], "is a range of radii in a radial problem, and cannot be negative"),
	)
}

func (p Problem) walls() (left, right float64) {
	switch {
	case p.Domain != [2]float64{}:
		return p.Domain[0], p.Domain[1]
	case p.Radial != 0:
		return 0, math.Inf(1)
	}
	return math.Inf(-1), math.Inf(1)
}

func (p Problem) dimension() float64 { return float64(max(p.Radial, 1)) }

// closed reports whether the state is the closed form about the centre.
func (p Problem) closed() bool {
	left, right := p.walls()
	return p.Terms == nil && p.Lambda > 0 && p.Beta >= 0 && left <= p.Center && p.Center <= right
}

// CriticalAlpha returns α_c = 2(1−η)/(d−2η), with d = 1 on a line: the exponent above which the closed form has a
// critical mass. [State] has that of any other problem.
func (p Problem) CriticalAlpha() float64 { return 2 * (1 - p.Eta) / (p.dimension() - 2*p.Eta) }

// HasCriticalMass reports whether the critical profile has a finite mass; for the closed form, whether β > 0 and
// α > α_c. An α that differs from α_c only by the rounding of α and η, such as 3.5 for η = 0.3, counts as α_c.
func (p Problem) HasCriticalMass() bool {
	if left, right := p.walls(); p.Terms == nil && left <= p.Center && p.Center <= right {
		return p.Beta > 0 && p.margin() > 0
	}
	critical, err := p.CriticalMassWithin(math.Inf(1))
	return err == nil && check.IsFinite(critical)
}

// margin returns (α − α_c)(d − 2η), with a single rounding where it is small: the critical mass grows as its inverse.
func (p Problem) margin() float64 {
	m := math.FMA(-2*p.Eta, p.Alpha-1, math.FMA(p.Alpha, p.dimension(), -2))
	if (p.Eta > 0 || p.Radial != 0) && math.Abs(m) <= 0x1p-51*p.Alpha*p.dimension() {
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
	if !p.closed() {
		return p.generalCriticalMass(r)
	}
	if !p.HasCriticalMass() {
		return math.Inf(1), nil
	}
	critical := newProfile(p, math.Inf(1))
	return math.Exp(critical.logMomentWithin(massMoment, r)), nil
}
