package fp

import (
	"fmt"
	"math"

	"fpsolve/internal/quadrature"
)

// bounds returns what theory says of the blow-up time.
func (e *prepared) bounds() Blowup {
	p := &e.problem
	b := Blowup{Exact: math.NaN(), LowerBound: math.NaN(), UpperBound: math.NaN()}
	if p.Kind() == Custom || p.Eta != 0 || p.Alpha == 0 || p.Beta == 0 || !p.asInPaper() {
		return b
	}
	// A flat density obeys f′ = rate·f + λβ f^(α+1). Where no noise acts at the centre, so does f there.
	rate, closes := p.Lambda, p.Kind() == CBO || p.Sigma2 == 0
	if p.Kind() == CBO {
		rate += p.Sigma2
	}
	timeFrom := func(density float64) float64 {
		return math.Log1p(rate/(p.Lambda*p.Beta*math.Pow(p.Mass*density, p.Alpha))) / (p.Alpha * rate * float64(max(p.Radial, 1)))
	}
	initial := e.model.Initial.Measure
	b.LowerBound = timeFrom(initial.Peak())
	if p.Objective != nil {
		return b
	}
	upper := math.Inf(1)
	if closes {
		upper = timeFrom(max(initial.Density(p.Center), initial.Density(math.Nextafter(p.Center, math.Inf(-1)))))
	}
	if closes && e.epoch.Central.InitialMass() > 0 {
		upper = 0
	}
	if upper <= b.LowerBound*(1+1e-9) {
		b.Exact = upper
	}
	if upper = min(upper, e.momentBound()); upper < math.Inf(1) {
		b.UpperBound = upper
	}
	return b
}

// checkBounds returns an error for a time that its own error does not bring within the bounds of theory.
func (b *Blowup) checkBounds() error {
	const rounding = 1e-8 // of the bounds, which take a quadrature and the sampled peak of the data
	if b.Time+b.Error < b.LowerBound*(1-rounding) || b.Time-b.Error > b.UpperBound*(1+rounding) {
		return fmt.Errorf("%w: the blow-up time %.8g ± %.1g lies outside the bounds of theory, %.8g and %.8g", ErrTolerance, b.Time, b.Error, b.LowerBound, b.UpperBound)
	}
	return nil
}

// momentBound is the time by which the second moment V about the centre would vanish if f stayed bounded, or +Inf.
// The nonlinear drift takes at least pull·(V/V₀)^(1−α/2) from V′.
func (e *prepared) momentBound() float64 {
	p := &e.problem
	a := p.Alpha
	if a <= 2 || p.Radial != 0 {
		return math.Inf(1)
	}
	moment, _ := quadrature.Integrate(func(u float64) float64 {
		y := e.model.Initial.Measure.Quantile(u) - p.Center
		return p.Mass * y * y
	}, 0, 1, 1e-8)
	if moment == 0 {
		return 0
	}
	constant := 3 * a / (a - 2) * math.Pow((a-2)/(2*a+2), (2*a+2)/(3*a)) * math.Pow(2*a/(a-2), 2.0/3)
	pull := 2 * p.Lambda * p.Beta * math.Exp(1.5*a*math.Log(p.Mass/constant)+(1-a/2)*math.Log(moment))
	if p.Kind() == CBO {
		if p.Sigma2 > 2*p.Lambda {
			return math.Inf(1)
		}
		return moment / pull
	}
	fall := func(s float64) float64 { return 2*p.Lambda*moment*s + pull*math.Pow(s, 1-a/2) - p.Sigma2*p.Mass }
	slowest := min(math.Pow(pull*(a/2-1)/(2*p.Lambda*moment), 2/a), 1)
	if !(fall(slowest) > 0) {
		return math.Inf(1)
	}
	time, _ := quadrature.Integrate(func(s float64) float64 { return moment / fall(s) }, 0, 1, 1e-8)
	return time
}
