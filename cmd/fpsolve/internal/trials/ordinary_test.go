package trials

import "slices"

// The families in this file have no exact answers, and are checked by a sharper run.

func anyStart(d dice) string {
	at, width := d.between(-1.5, 1.5), d.scale(0.1, 1)
	return " --initial " + pick(d, "uniform", text("normal(%v,%v)", at, width), text("normal(0,%v)", width),
		text("uniform(%.3g,%.3g)", at-width, at+width), text("exp(-((x-(%v))/%v)^2)+0.5*exp(-((x+1)/0.3)^2)", at, width))
}

func anyPhysics(d dice) string {
	return text(" --alpha %v --mass %v --sigma2 %v", pick(d, 0.25, 0.5, 1, 1.5, 2, 2.25, 2.5, 3, 4), d.scale(0.5, 20), d.scale(0.05, 2))
}

func anyModel(d dice) string {
	return pick(d, " --model cbo", " --model cbo", " --model kq", text(" --eta %v", d.between(0.05, 0.4)))
}

func fixed(d dice) trial {
	return trial{flags: anyModel(d) + anyPhysics(d) + anyStart(d), time: d.scale(0.1, 10)}
}

func moving(d dice) trial {
	objective := pick(d, "x^2", "(x-1)^2", "abs(x-0.4)", "x^2+2.5*(1-cos(2*pi*x))", "rastrigin", "ackley", "(x^2-1)^2+0.3*x", "1-exp(-x^2)")
	flags := anyModel(d) + anyPhysics(d) + anyStart(d) + text(" --objective %s --gamma %v", objective, d.scale(1, 1000))
	if d.chance(0.3) {
		flags += " --beta 0"
	}
	return trial{flags: flags, time: d.scale(0.1, 5)}
}

func custom(d dice) trial {
	a := d.scale(0.3, 3)
	h := pick(d, text("sqrt(1+%v*y^2)", a), text("tanh(%v*abs(y))", a), "1-x^2/9", "sqrt(9-x^2)/3", text("1+0.5*sin(%v*x)", a),
		text("abs(y)<%v?1:0.5", a), text("min(abs(y),%v)", a))
	k := pick(d, "1", "exp(-y^2)", "1/(1+x^2)")
	return trial{flags: text("--H %s --K %s", h, k) + anyPhysics(d) + anyStart(d), time: d.scale(0.1, 10)}
}

func drift(d dice) trial {
	a := d.scale(0.3, 3)
	fixed := []string{text("%v*x-x^3", a), text("-%v*sign(x)", a), text("%v*x", a), text("-tanh(%v*x)", a)}
	periodic := []string{text("%v", a), text("0.5-%v*sin(pi*x/1.5)", a)}
	varying := []string{text("-x+%v*sin(3*t)", a), text("x-x^3+0.2*%v*cos(t)", a)}
	b := pick(d, slices.Concat(fixed, periodic, varying)...)
	interaction := pick(d, "", "", text(" --interaction %v*(z-x)", a), text(" --interaction %v*(z-x)*exp(-(z-x)^2)", a))
	walls := []string{"reflect", "reflect", "absorb", "reflect,absorb"}
	if slices.Contains(periodic, b) && interaction == "" {
		walls = append(walls, "periodic", "periodic")
	}
	physics := text(" --sigma2 %v", d.scale(0.02, 2))
	switch {
	case d.chance(0.6): // it stays linear
	case interaction != "" || slices.Contains(varying, b): // no condensate where the sinks move
		physics += text(" --alpha %v", pick(d, 0.5, 1))
	default:
		physics = anyPhysics(d)
	}
	return trial{flags: text("--drift %s --walls %s", b, pick(d, walls...)) + interaction + physics + anyStart(d), time: d.scale(0.1, 10)}
}

func radial(d dice) trial {
	initial := pick(d, "uniform", text("normal(0,%v)", d.scale(0.2, 1.5)), "uniform(1,2)", "exp(-(x-1.5)^2/0.2)")
	flags := text("--radial %v --alpha %v --mass %v --sigma2 %v --initial %s",
		pick(d, 2, 3, 3, 5), pick(d, 0.5, 1, 1, 1.5, 2.25), d.scale(1, 200), d.scale(0.1, 2), initial)
	return trial{flags: flags + anyModel(d), time: d.scale(0.1, 5)}
}
