package trials

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

func exact(d dice) trial {
	lambda, sigma2 := d.scale(0.3, 3), d.scale(0.05, 1)
	return pick(d, cboBlowup, wrightFisher, jumpInNoise, rarefaction)(d, lambda, sigma2)
}

func exactV(v float64) values { return values{"V": {Value: v}} }

// cboBlowup has a closed equation for the density at the centre, which a symmetric objective leaves at 0.
func cboBlowup(d dice, lambda, sigma2 float64) trial {
	alpha, mass, sd := d.between(0.25, 4), d.scale(1, 20), d.between(0.2, 0.5)
	peak, rate := mass/(sd*math.Sqrt(2*math.Pi)*math.Erf(3/sd/math.Sqrt2)), lambda+sigma2
	blowup := math.Log1p(rate/(lambda*math.Pow(peak, alpha))) / (alpha * rate)
	flags := text("--lambda %v --sigma2 %v --model cbo --alpha %v --mass %v --initial normal(0,%v)", lambda, sigma2, alpha, mass, sd)
	flags += pick(d, "", text(" --objective sphere --gamma %v", d.scale(1, 100)))
	return trial{flags: flags, time: rounded(1.2*blowup, 2), known: values{"blowup": {Value: blowup}}}
}

// wrightFisher has a closed equation for V.
func wrightFisher(d dice, lambda, sigma2 float64) trial {
	start, t, rate := d.between(0.05, 0.95), d.scale(0.1, 3), 2*lambda+4*sigma2
	return trial{
		flags: text("--lambda %v --sigma2 %v --beta 0 --center 0.5 --H sqrt(x*(1-x)) --domain 0,1 --initial delta(%v)", lambda, 4*sigma2, start),
		time:  t, known: exactV(sigma2/rate + (math.Pow(start-0.5, 2)-sigma2/rate)*math.Exp(-rate*t)),
	}
}

// jumpInNoise reaches its steady state.
func jumpInNoise(d dice, lambda, sigma2 float64) trial {
	at, high := rounded(d.uniform(-0.5, 0.5)*math.Sqrt(sigma2/lambda), 3), d.scale(0.5, 3)
	steady := func(x float64) float64 {
		if x < at {
			return math.Exp(-lambda / sigma2 * x * x)
		}
		return math.Exp(-lambda/sigma2*(at*at+(x*x-at*at)/(high*high))) / (high * high)
	}
	return trial{
		flags: text("--lambda %v --sigma2 %v --beta 0 --H x<%v?1:%v", lambda, sigma2, at, high) + anyStart(d),
		time:  math.Round(60 / lambda), known: exactV(secondMoment(steady, -3, at, 3)),
	}
}

// rarefaction is a plateau without noise, which two fans wear down.
func rarefaction(d dice, lambda, _ float64) trial {
	height, t := d.scale(0.2, 3), d.scale(0.1, 3)
	tau := math.Expm1(lambda * t)
	root := max(1-height*tau, 0) // of the plateau's half width, in the contracting frame
	plateau, fans := height*math.Pow(root, 5)/3, ((1-math.Pow(root, 5))/2.5-(1-math.Pow(root, 6))/3)/tau
	return trial{
		flags: text("--lambda %v --sigma2 0 --alpha 1 --mass %v --initial uniform(-1,1)", lambda, 2*height),
		time:  t, known: exactV(2 * math.Exp(-2*lambda*t) * (plateau + fans)),
	}
}

// secondMoment is that of f scaled to the mass 1. f is smooth between the cuts, the first and last of which are the walls.
func secondMoment(f func(float64) float64, cuts ...float64) float64 {
	const nodes = 300
	var mass, moment float64
	for k := 1; k < len(cuts); k++ {
		mass += quad.Fixed(f, cuts[k-1], cuts[k], nodes, quad.Legendre{}, 0)
		moment += quad.Fixed(func(x float64) float64 { return x * x * f(x) }, cuts[k-1], cuts[k], nodes, quad.Legendre{}, 0)
	}
	return moment / mass
}
