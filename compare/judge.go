package compare

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	confidence = 0.99
	// A check whose uncertainty exceeds this many tolerances cannot agree.
	mostTolerances = 3
	// ParticlesNeeded is this many times the bare need, as the interval is itself an estimate.
	spare = 3
)

// measurement is one quantity on both sides. Its three standard errors are of the value over all runs.
type measurement struct {
	name           Quantity
	t              float64
	pde, particles float64
	scale          float64 // what the tolerance is relative to
	// reference, if it is more than the scale, stands for that in telling whether the uncertainty is too wide to agree. A quantity
	// can be so small beside the whole problem that no swarm would measure it to a few percent.
	reference   float64
	size        float64 // of what is measured; an error of that size must fail for the check to have power
	solverError float64

	betweenRuns float64 // from the scatter of the runs; NaN for one run
	withinSwarm float64 // if the particles were independent; 0 where that is no guide
	// ifEqual is the standard error of independent draws from the equation's density, or 0.
	// It knows of tails that no particle has reached.
	ifEqual float64
}

// overRuns sets the particles' value and its standard error from one value for each run.
func (m *measurement) overRuns(values []float64) {
	mean, deviation := stat.MeanStdDev(values, nil)
	m.particles, m.betweenRuns = mean, deviation/math.Sqrt(float64(len(values)))
}

var normalQuantile = distuv.UnitNormal.Quantile((1 + confidence) / 2)

// interval returns the standard error and the half-width of the sampling interval. Student's t is wide for a few
// runs, so the swarm's own variance is used where it is sharper, unless the runs scatter more than it explains.
func (m measurement) interval(runs int) (standardError, halfWidth float64) {
	standardError, halfWidth = math.NaN(), math.Inf(1)
	plausible := true
	if freedom := float64(runs - 1); freedom > 0 {
		student := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + confidence) / 2)
		standardError, halfWidth = m.betweenRuns, student*m.betweenRuns
		ratio := m.betweenRuns / m.withinSwarm
		plausible = freedom*ratio*ratio <= distuv.ChiSquared{K: freedom}.Quantile(0.999)
	}
	if own := normalQuantile * m.withinSwarm; own > 0 && own < halfWidth && plausible {
		return m.withinSwarm, own
	}
	return standardError, halfWidth
}

// widest is the greatest uncertainty with which the check can agree.
func (m measurement) widest(s Settings) float64 {
	return mostTolerances * (s.RTol * max(m.scale, m.reference))
}

// judge turns a measurement into a check.
func (m measurement) judge(s Settings) Check {
	c := Check{
		Name: m.name, T: m.t, PDE: m.pde, Particles: m.particles,
		Tolerance: s.RTol * m.scale, ParticlesNeeded: math.NaN(),
	}
	if !math.IsNaN(m.solverError) { // a single run has no estimate, and gets no allowance
		c.SolverError = m.solverError
	}
	c.StandardError, c.Sampling = m.interval(s.Runs)
	widest := m.widest(s)
	difference := math.Abs(m.particles - m.pde)
	// A swarm that misses a heavy tail understates both V and its variance. That is no evidence of a difference.
	if wide := normalQuantile * m.ifEqual; difference > c.Sampling+c.SolverError+c.Tolerance &&
		wide > max(c.Sampling, widest) {
		c.StandardError, c.Sampling = m.ifEqual, wide
	}
	c.Allowed = c.Sampling + c.SolverError + c.Tolerance
	c.Powerless = difference <= c.Allowed && c.Allowed >= m.size
	switch {
	case difference > c.Allowed:
		c.Verdict = Disagree
	case difference <= c.Allowed && max(c.Sampling, c.SolverError) <= widest:
		c.Verdict = Agree
	default:
		c.Verdict = Inconclusive
		if excess := c.Sampling / widest; excess > 1 && !math.IsInf(excess, 1) {
			c.ParticlesNeeded = roundUp(spare * excess * excess * float64(s.Particles.Particles))
		}
	}
	return c
}

// roundUp keeps two significant digits.
func roundUp(v float64) float64 {
	unit := math.Pow10(max(0, int(math.Log10(v))-1))
	return math.Ceil(v/unit) * unit
}

func overall(checks []Check) Verdict {
	verdict := Agree
	for _, c := range checks {
		if c.Verdict == Disagree {
			return Disagree
		}
		if c.Verdict == Inconclusive {
			verdict = Inconclusive
		}
	}
	return verdict
}
