package trials

import (
	"math"
	"strings"
)

// consensus has the γ of practice, at which the far tails of the density decide the consensus point.
func consensus(d dice) trial {
	gamma, best := d.scale(30, pick(d, 1e5, 1e15)), d.between(-1.5, 1.5)
	t := pick(d, landscape, parabola, parabola)(d, gamma, best)
	t.early = 1e-9
	return t
}

func landscape(d dice, gamma, best float64) trial {
	objective := pick(d, "(#)^2", "abs(#)", "(#)^2+10*(1-cos(2*pi*(#)))", "20*(1-exp(-0.2*abs(#)))+e-exp(cos(2*pi*(#)))")
	flags := text("--alpha %v --beta %v --mass %v --objective %s --gamma %v",
		pick(d, 0.25, 0.25, 1, 2.25), pick(d, 0, 1, 1), pick(d, 1, 12), strings.ReplaceAll(objective, "#", text("x-(%v)", best)), gamma)
	return trial{flags: flags + anyModel(d), time: d.scale(1, 15)}
}

// parabola is linear kq, which only blurs, shrinks and shifts its data. The shift obeys an ODE.
func parabola(d dice, gamma, best float64) trial {
	low, width, final := d.between(0.3, 2), d.scale(0.02, 1), d.scale(0.01, 3)
	mean, variance, weight := low+width/2, width*width/12, 0.5/gamma // the last is the variance of the Gibbs weight
	blur := func(t float64) float64 { return -0.125 * math.Expm1(-2*t) }

	// Positions are taken from the minimiser.
	initial := text("normal(%v,%v)", best+mean, math.Sqrt(variance))
	center := func(t, shift float64) float64 {
		decay := math.Exp(-t)
		return (shift + decay*mean) * weight / (blur(t) + variance*decay*decay + weight)
	}
	if d.chance(0.5) {
		initial = text("uniform(%v,%v)", best+low, best+low+width)
		center = func(t, shift float64) float64 {
			decay, sd := math.Exp(-t), math.Sqrt(blur(t)+weight)
			return weight / sd * truncatedMean((shift+decay*low)/sd, (shift+decay*(low+width))/sd)
		}
	}
	shift := integrateInLogTime(func(t, shift float64) float64 { return center(t, shift) - shift }, final)
	v := math.Pow(shift+math.Exp(-final)*mean, 2) + variance*math.Exp(-2*final) + blur(final)
	return trial{
		flags: text("--beta 0 --domain -6,9 --initial %s --objective (x-(%v))^2 --gamma %v", initial, best, gamma),
		time:  final, known: values{"V": {Value: v}, "center": {Value: best + center(final, shift)}},
	}
}

// truncatedMean is that of a standard normal variable between 0 < a < b.
func truncatedMean(a, b float64) float64 {
	fall := math.Exp(-(b - a) * (b + a) / 2)
	return math.Sqrt(2/math.Pi) * (1 - fall) / (erfcx(a/math.Sqrt2) - fall*erfcx(b/math.Sqrt2))
}

// erfcx is e^(z²) erfc z, by Laplace's continued fraction where that product would lose digits.
func erfcx(z float64) float64 {
	if z < 5 {
		return math.Exp(z*z) * math.Erfc(z)
	}
	fraction := z
	for k := 30.0; k > 0; k-- {
		fraction = z + k/2/fraction
	}
	return 1 / (math.SqrtPi * fraction)
}

// integrateInLogTime solves u′ = rate(t, u) from u(0) = 0, by the classical Runge–Kutta method in ln t.
func integrateInLogTime(rate func(t, u float64) float64, final float64) (u float64) {
	const first, steps = -60, 20_000
	h := (math.Log(final) - first) / steps
	slope := func(s, u float64) float64 { return math.Exp(s) * rate(math.Exp(s), u) }
	for k := range steps {
		s := first + float64(k)*h
		k1 := slope(s, u)
		k2 := slope(s+h/2, u+h/2*k1)
		k3 := slope(s+h/2, u+h/2*k2)
		k4 := slope(s+h, u+h*k3)
		u += h / 6 * (k1 + 2*k2 + 2*k3 + k4)
	}
	return u
}
