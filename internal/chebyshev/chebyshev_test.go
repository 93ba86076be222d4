package chebyshev

import (
	"math"
	"testing"
)

func TestExponential(t *testing.T) {
	var v, kink Values
	sum, weights := 0.0, Weights()
	for i := range v {
		v[i], kink[i] = math.Exp(2*Node(i)), math.Abs(Node(i)-0.3)
		sum += weights[i] * v[i]
	}
	fit, rough := v.Fit(), kink.Fit()
	integral := fit.Integral()
	for _, u := range []float64{0, 0.123, 0.7, 1} {
		if math.Abs(fit.At(u)-math.Exp(2*u)) > 1e-14 || math.Abs(integral.At(u)-math.Expm1(2*u)/2) > 1e-14 {
			t.Errorf("at %v the fit is %v and its integral %v", u, fit.At(u), integral.At(u))
		}
	}
	if math.Abs(sum-math.Expm1(2)/2) > 1e-14 || fit.Roughness() > 1e-14 || rough.Roughness() < 1e-4 {
		t.Errorf("the rule gives %v; the roughness is %v, and %v with a kink", sum, fit.Roughness(), rough.Roughness())
	}
}
