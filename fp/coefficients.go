package fp

import (
	"fmt"
	"math"

	"fpsolve/internal/check"
	"fpsolve/internal/limit"
	"fpsolve/internal/vec"
)

// Coefficients is [Problem.CoefficientsAt] at time 0.
func (p Problem) Coefficients(h2, k, x, y []float64) error { return p.CoefficientsAt(h2, k, x, y, 0) }

// CoefficientsAt sets h2 to H² and k to K at the time t and the positions x, which lie y from the centre.
// It returns an [*InputError] where either has no finite value or limit, or K is negative.
func (p Problem) CoefficientsAt(h2, k, x, y []float64, t float64) error {
	switch p.Kind() {
	case KQ:
		for i := range h2 {
			h2[i] = math.Abs(y[i])
		}
		vec.Pow(h2, h2, 2*p.Eta)
		vec.Pow(k, h2, p.Alpha)
	case CBO:
		for i := range h2 {
			h2[i], k[i] = y[i]*y[i], 1
		}
	default:
		box := p.box()
		evaluate(box, p.H, p.Varying.H, 1, h2, x, y, t)
		evaluate(box, p.K, p.Varying.K, 1, k, x, y, t)
		for i, h := range h2 {
			h2[i] = h * h
			if !check.IsFinite(h2[i]) {
				return invalidAt("H", h, x[i], t, "must be finite")
			}
			if !(k[i] >= 0 && check.IsFinite(k[i])) {
				return invalidAt("K", k[i], x[i], t, "must be finite and not negative")
			}
		}
	}
	return nil
}

// DriftAt sets dst to the velocity without the interaction's part, at the time t and the positions x, which lie y from
// the centre. It returns an [*InputError] where that has no finite value or limit.
func (p Problem) DriftAt(dst, x, y []float64, t float64) error {
	if p.Confined() {
		for i := range dst {
			dst[i] = -p.Lambda * y[i]
		}
		return nil
	}
	evaluate(p.box(), p.Drift, p.Varying.Drift, 0, dst, x, y, t)
	for i, b := range dst {
		if !check.IsFinite(b) {
			return invalidAt("drift", b, x[i], t, "must be finite inside the domain")
		}
	}
	return nil
}

// InteractionAt sets dst[i] to the interaction of the pair x[i], z[i]. It returns an [*InputError] where that is not finite.
func (p Problem) InteractionAt(dst, x, z []float64) error {
	if p.Interaction == nil {
		clear(dst)
		return nil
	}
	p.Interaction(dst, x, z)
	for i, k := range dst {
		if !check.IsFinite(k) {
			return &InputError{Name: "interaction", Value: fmt.Sprintf("%v at x = %.6g, z = %.6g", k, x[i], z[i]), Want: "must be finite"}
		}
	}
	return nil
}

// box is where the problem's functions are used.
func (p *Problem) box() limit.Box {
	return limit.Box{Left: p.Domain[0], Right: p.Domain[1], Final: p.Time}
}

// evaluate takes a coefficient's limit at any removable singularity.
func evaluate(box limit.Box, fixed Coefficient, varying Field, absent float64, dst, x, y []float64, t float64) {
	switch {
	case varying != nil:
		varying(dst, x, y, t)
		box.Fill(varying, dst, x, y, t)
	case fixed != nil:
		fixed(dst, x, y)
		box.FillFixed(fixed, dst, x, y)
	default:
		for i := range dst {
			dst[i] = absent
		}
	}
}

func invalidAt(name string, value, x, t float64, want string) error {
	where := fmt.Sprintf("%.6g at x = %.6g", value, x)
	if t != 0 {
		where += fmt.Sprintf(", t = %.6g", t)
	}
	return &InputError{Name: name, Value: where, Want: want}
}

// GammaAt is γ at the time t. It returns an [*InputError] where that is negative or not finite.
func (p Problem) GammaAt(t float64) (float64, error) {
	if p.Varying.Gamma == nil {
		return p.Gamma, nil
	}
	gamma := p.Varying.Gamma(t)
	if !(gamma >= 0 && check.IsFinite(gamma)) {
		return 0, &InputError{Name: "gamma", Value: fmt.Sprintf("%.6g at t = %.6g", gamma, t), Want: "must be finite and not negative"}
	}
	return gamma, nil
}
