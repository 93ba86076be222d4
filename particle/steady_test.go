package particle

import (
	"math"

	"fpsolve/fp"
)

// steadyCase is a problem on [0, 1] with σ² = 1, H² = x^left·(1−x)^right and K = H^(2·kPower).
type steadyCase struct {
	left, right, lambda, center float64
	alpha, beta, kPower         float64
	peak                        float64 // H² f at the centre, which fixes the mass
}

func (c steadyCase) h2(x, rest float64) float64 { return math.Pow(x, c.left) * math.Pow(rest, c.right) }

// integrate returns ∫ φ f for the steady state. With no flux, w = (H² f)^(−α) obeys the linear equation
// w′ = 2αλy (w + β K H^(−2α))/H², which is followed outward from the centre in steps of ln(x/(1−x)).
func (c steadyCase) integrate(phi func(x float64) float64) (sum float64) {
	const step, reach = 0.002, 100
	for _, du := range []float64{-step, step} {
		w := math.Pow(c.peak, -c.alpha)
		for u := math.Log(c.center/(1-c.center)) + du/2; math.Abs(u) < reach && w < 1e200; u += du {
			x, rest := 1/(1+math.Exp(-u)), 1/(1+math.Exp(u))
			h2 := c.h2(x, rest)
			source := c.beta * math.Pow(h2, c.kPower-c.alpha)
			growth := math.Expm1(c.alpha * c.lambda * (x - c.center) / h2 * x * rest * du)
			w += (w + source) * growth
			sum += phi(x) * math.Pow(w, -1/c.alpha) / h2 * x * rest * step
			w += (w + source) * growth
		}
	}
	return sum
}

func (c steadyCase) problem(time float64) fp.Problem {
	return fp.Problem{
		Lambda: c.lambda, Sigma2: 1, Alpha: c.alpha, Beta: c.beta, Center: c.center, Domain: [2]float64{0, 1}, Time: time,
		Mass: c.integrate(func(float64) float64 { return 1 }),
		H:    fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(c.h2(x, 1-x)) }),
		K:    fp.CoefficientOf(func(x, _ float64) float64 { return math.Pow(c.h2(x, 1-x), c.kPower) }),
	}
}
