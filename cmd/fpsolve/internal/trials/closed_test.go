package trials

import (
	"math"

	"fpsolve/cmd/fpsolve/internal/trials/plain"
)

// closed mixes centres, drifts, interactions, noises, walls, pulses and radial problems. None blows up.
func closed(d dice) trial {
	return resolved(func() mild {
		m := mixture{dice: d, at: math.Round(d.uniform(6, 24)) / 20, strength: d.between(0.5, 2), start: d.between(0.05, 0.35)}
		m.end = rounded(m.start+pick(d, 0.02, 0.1), 2)
		m.chooseDomain()
		m.chooseVelocity()
		m.chooseNoise()
		m.chooseData()
		return m.problem
	})
}

// mixture draws the parts of a problem, whose features lie at one place and between two times.
type mixture struct {
	dice       dice
	at         float64 // an edge of the plain solver's cells
	strength   float64
	start, end float64
	problem    mild
}

func (m *mixture) isRadial() bool { return m.problem.flags["radial"] != "" }
func (m *mixture) isRing() bool   { return m.problem.flags["walls"] == "periodic,periodic" }

func (m *mixture) chooseDomain() {
	d := m.dice
	wall := func() string { return pick(d, "reflect", "reflect", "absorb") }
	flags := map[string]string{"domain": "-1.5,2.5", "walls": wall() + "," + wall()}
	if d.chance(1.0 / 6) {
		flags = map[string]string{"domain": "0,4", "walls": "reflect," + wall(), "radial": pick(d, "2", "3")}
	} else if d.chance(1.0 / 7) {
		flags["walls"] = "periodic,periodic"
	}
	m.problem = mild{flags: flags, time: pick(d, 0.5, 1, 3), stops: []float64{m.start, m.end}}
}

func (m *mixture) chooseVelocity() {
	d, flags, a := m.dice, m.problem.flags, m.strength
	pulse, bistable := text("(t>%v)*(t<%v)", m.start, m.end), text("%v*x-x^3", a)
	if m.isRadial() {
		bistable = text("%v*x*(1-x)", a)
	}
	switch {
	case m.isRing():
		flags["drift"] = pick(d, text("%v", a), text("0.5-%v*sin(pi*x/2)", a), "sin(pi*x/2-3*t)+5*"+pulse)
	case !m.isRadial() && d.chance(1.0/3):
		flags["lambda"], flags["gamma"], flags["minimizer"] = text("%v", a), text("%v", d.between(1, 8)), "0"
		flags["objective"] = pick(d, text("(x-%v)^2", 2*m.at), text("(x-%v)^2+0.3*cos(4*x)", m.at))
	case d.chance(0.25):
		flags["lambda"] = text("%v", a)
	default:
		flags["drift"] = pick(d, text("-%v*x", a), bistable, text("-x+%v*x*sin(3*t)", a), text("-x*(t<%v)", m.start),
			text("-x+10*exp(-((x-%v)/0.15)^2)*%s", m.at, pulse), text("-x+%v*(x>%v)", a, m.at), text("-x+10*(x>%v)*(x<%.2f)*%s", m.at, m.at+0.1, pulse))
	}
	switch {
	case m.isRadial() || d.chance(0.75):
	case m.isRing():
		flags["interaction"] = text("%v*sin(pi*(z-x)/2)", a)
	default:
		flags["interaction"] = pick(d, text("%v*(z-x)", a), text("%v*(z-x)*exp(-(z-x)^2)", a), "0.5*cos(x)*z")
	}
}

func (m *mixture) chooseNoise() {
	d, flags := m.dice, m.problem.flags
	flags["sigma2"] = text("%v", d.between(0.5, 4))
	noises := []string{"1+0.5*cos(pi*x/2)", "1+0.5*cos(5*t)", text("1-0.5*(t>%v)*cos(pi*x/2)^2", m.start), text("1-0.5*exp(-((x-%v)/0.15)^2)", m.at)}
	if !m.isRing() {
		noises = append(noises, "sqrt(0.2+y^2)", text("1+0.5*(x>%v)", m.at))
	}
	if d.chance(0.5) {
		flags["H"], flags["noise"] = pick(d, noises...), pick(d, "ito", "ito", "stratonovich", "fick")
	}
}

// chooseData chooses the nonlinearity too, since only some data are mild under it.
func (m *mixture) chooseData() {
	d, flags := m.dice, m.problem.flags
	flags["mass"], flags["alpha"], flags["beta"] = text("%v", d.between(0.5, 2)), "1", "0"
	shape := pick(d, "normal", "uniform", "delta")
	switch shape {
	case "normal":
		mean, sd := d.between(-0.5, 1.5), d.between(0.25, 0.7)
		if m.isRadial() {
			mean = 0
		}
		flags["initial"], m.problem.initial = text("normal(%v,%v)", mean, sd), plain.Normal(mean, sd)
	case "uniform":
		flags["initial"], m.problem.initial = text("uniform(%v,%.2f)", m.at, m.at+0.8), plain.Uniform(m.at, m.at+0.8)
	default:
		flags["initial"], m.problem.initial = text("delta(%.2f)", m.at+0.3), plain.Delta(m.at+0.3)
	}
	switch {
	case shape != "delta" && d.chance(0.5):
		flags["alpha"], flags["beta"] = pick(d, "0.5", "1"), "1"
		if d.chance(1.0 / 3) {
			flags["K"] = pick(d, "1+cos(pi*x/2)", text("t<%v", m.start))
		}
	case shape == "uniform" && flags["H"] == "" && d.chance(0.5):
		flags["beta"], flags["mass"] = "-1", "0.6"
	}
}
