package trials

import "math"

// narrow has features that are small beside the domain or the final time. All its problems have exact answers.
func narrow(d dice) trial {
	f := feature{at: rounded(d.uniform(-1, 1), 4), width: d.scale(1e-5, 0.1), size: d.between(0.3, 0.9), wall: pick(d, 6, 6, 300, 1e6)}
	return pick(d, f.spikeInDrift, f.dipInNoise, f.pulseOfDrift, f.pulseOfNoise, f.poleAtOrigin)(d)
}

// feature lies in the domain [−wall, wall]. The width of one in time is relative to the final time.
type feature struct{ at, width, size, wall float64 }

func (f feature) argument() string { return text("(x-(%v))/%v", f.at, f.width) }

// settled is a problem that has reached the given steady state by the time t.
func (f feature) settled(flags string, t float64, steady func(x, u float64) float64) trial {
	cuts := []float64{-6}
	for _, u := range []float64{-20, -1, 0, 1, 20} {
		cuts = append(cuts, f.at+u*f.width)
	}
	v := secondMoment(func(x float64) float64 { return steady(x, (x-f.at)/f.width) }, append(cuts, 6)...)
	return trial{flags: flags + text(" --sigma2 1 --domain %v,%v --initial normal(0,0.5)", -f.wall, f.wall), time: t, known: exactV(v)}
}

func (f feature) spikeInDrift(d dice) trial {
	type spike struct {
		formula  string
		integral func(u float64) float64
	}
	s := pick(d,
		spike{text("exp(-(%s)^2)/sqrt(pi)", f.argument()), func(u float64) float64 { return math.Erf(u) / 2 }},
		spike{text("(0<%s<1)", f.argument()), func(u float64) float64 { return min(max(u, 0), 1) }},
		spike{text("0.5/cosh(%s)^2", f.argument()), func(u float64) float64 { return math.Tanh(u) / 2 }})
	return f.settled(text("--drift -x+%v/%v*%s", f.size, f.width, s.formula), 60,
		func(x, u float64) float64 { return math.Exp(2*f.size*s.integral(u) - x*x) })
}

// dipInNoise has the drift −x H², which makes H² f a Gaussian.
func (f feature) dipInNoise(dice) trial {
	h := text("1-%v*exp(-(%s)^2)", f.size, f.argument())
	return f.settled(text("--drift -x*(%s)^2 --H %s", h, h), 600,
		func(x, u float64) float64 { return math.Exp(-x*x) / math.Pow(1-f.size*math.Exp(-u*u), 2) })
}

func (f feature) pulse(d dice) (final, start, length float64) {
	final = d.scale(1, 1e5)
	return final, rounded(d.uniform(0.05, 0.7)*final, 4), rounded(f.width*final/4, 2)
}

// pulseOfDrift shifts a Gaussian by the feature's size, at once or in a train of pulses.
func (f feature) pulseOfDrift(d dice) trial {
	final, start, length := f.pulse(d)
	count := pick(d, 10, 50)
	pulse := pick(d, text("t<%v", length), text("%v<t<%v+%v", start, start, length), text("exp(-(4*(t-%v)/%v)^2)*4/sqrt(pi)", start, length),
		text("abs(mod(t,%v/%v)-%v/%v)<%v/%v", final, count, final, 2*count, length, 2*count))
	return trial{
		flags: text("--drift %v/%v*(%s) --sigma2 %v --domain %v,%v --initial normal(0,0.2)", f.size, length, pulse, 0.01/final, -f.wall, f.wall),
		time:  final, known: exactV(f.size*f.size + 0.05),
	}
}

func (f feature) pulseOfNoise(d dice) trial {
	final, start, length := f.pulse(d)
	return trial{
		flags: text("--drift 0 --H %v<t<%v+%v --sigma2 %v --domain %v,%v --initial delta(%v)", start, start, length, f.size/2/length, -f.wall-1, f.wall+1, f.at),
		time:  final, known: exactV(f.at*f.at + f.size/2),
	}
}

// poleAtOrigin makes the radius a Bessel process of another dimension.
func (f feature) poleAtOrigin(d dice) trial {
	dimensions, bessel := pick(d, 2.0, 3, 5), d.scale(0.05, 2)
	return trial{
		flags: text("--radial %v --drift %.5g/x --sigma2 1 --domain 0,%v --initial delta(1)", dimensions, (bessel-dimensions)/2, 2*f.wall),
		time:  f.size, known: exactV(1 + bessel*f.size),
	}
}
