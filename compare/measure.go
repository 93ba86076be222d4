package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpsolve/fp"
	"fpsolve/particle"
	"fpsolve/steady"
)

// checks measures and judges every quantity that the problem has.
func (c *comparison) checks() ([]Check, *Blowup) {
	var checks []Check
	add := func(m measurement) { checks = append(checks, c.judge(m)) }
	atEachTime := func(measure func(t float64) measurement) {
		for _, t := range c.plan.checkTimes {
			add(measure(t))
		}
	}
	atEachTime(c.variance)
	if m, ok := c.decayRate(); ok {
		add(m)
	}
	if c.problem.Objective != nil {
		atEachTime(c.center)
	}
	atEachTime(c.wasserstein)
	checks = slices.Concat(checks, c.ballChecks(), c.absorptionChecks())
	blowup, check := c.blowup()
	if check != nil {
		checks = append(checks, *check)
	}
	if state := c.steadyState(); state != nil {
		add(c.steadyDistance(state))
	}
	for k := range c.settings.Observables {
		for _, t := range c.plan.checkTimes {
			checks = append(checks, c.judgeObserved(k, t))
		}
	}
	c.allowForLump(checks)
	return checks, blowup
}

func (c *comparison) judge(m measurement) Check {
	if c.problem.Objective != nil || c.problem.Interaction != nil { // their noise moves all particles together
		m.withinSwarm = 0
	}
	return m.judge(c.settings)
}

// row returns the index of a time in both sides' series.
func (c *comparison) row(t float64) int {
	i, _ := slices.BinarySearchFunc(c.pde.Series, t, func(r fp.Row, t float64) int { return cmp.Compare(r.T, t) })
	return i
}

func (c *comparison) distributionAt(snapshots []fp.Snapshot, t, absorbedLeft, absorbedRight float64) distribution {
	d := newDistribution(snapshots[slices.IndexFunc(snapshots, func(s fp.Snapshot) bool { return s.T == t })], c.problem.Radial)
	d.absorbed = [2]float64{absorbedLeft, absorbedRight}
	return d
}

func (c *comparison) equationAt(t float64) distribution {
	row := c.pde.Series[c.row(t)]
	return c.distributionAt(c.pde.Snapshots, t, row.AbsorbedLeft, row.AbsorbedRight)
}

func (c *comparison) eachRun(value func(*particle.Result) float64) []float64 {
	values := make([]float64, len(c.runs))
	for i, run := range c.runs {
		values[i] = value(run)
	}
	return values
}

// pooledError is the standard error of a mean over the runs, given that of each run.
func (c *comparison) pooledError(standardError func(*particle.Result) float64) float64 {
	return floats.Norm(c.eachRun(standardError), 2) / float64(len(c.runs))
}

func (c *comparison) draws() float64 {
	return float64(c.settings.Runs) * float64(c.settings.Particles.Particles)
}

func (c *comparison) domainWidth() float64 { return c.problem.Domain[1] - c.problem.Domain[0] }

// pointLike, as a share of the domain, is the spread of a point mass in the solver's innermost cell.
const pointLike = 1e-7

// length is the scale of positions at a time. It is the initial spread about a centre that draws the mass in. Under any
// other drift the centre is only a mark, so the largest standard deviation so far stands in. For 0 the domain's width does.
func (c *comparison) length(t float64) float64 {
	p, spread := c.problem, 0.0
	if p.Confined() && p.Lambda > 0 && c.inDomain(c.pde.Series[0].Center) == c.pde.Series[0].Center {
		spread = math.Sqrt(c.pde.Series[0].V / p.Mass)
	} else {
		for _, s := range c.pde.Snapshots {
			if s.T <= t {
				spread = max(spread, c.equationAt(s.T).deviation())
			}
		}
	}
	if spread > pointLike*c.domainWidth() {
		return spread
	}
	return c.domainWidth()
}

func (c *comparison) variance(t float64) measurement {
	i, mass := c.row(t), c.problem.Mass
	row := c.pde.Series[i]
	m := measurement{name: Variance, t: t, pde: row.V, scale: row.V, size: row.V, solverError: row.VError}
	d := c.equationAt(t)
	if c.depleted(t) && d.inside > 0 {
		m.scale = max(m.scale, leastShare*mass*d.survivors().moment(2, c.pde.Minimizer))
	}
	if m.scale <= 0 {
		m.scale = mass * c.domainWidth() * c.domainWidth()
	}
	m.overRuns(c.eachRun(func(r *particle.Result) float64 { return r.Series[i].V }))
	m.withinSwarm = c.pooledError(func(r *particle.Result) float64 { return r.Series[i].VError })
	second := d.moment(2, c.pde.Minimizer)
	m.ifEqual = mass * math.Sqrt(max(0, d.moment(4, c.pde.Minimizer)-second*second)/c.draws())
	return m
}

// decayRate fits a line to ln V. The slope is a weighted sum of the logarithms, and so are its errors.
// Its scale is the rate, but at least that of one e-fold over the run. The fit ends where the walls have taken nearly
// all the mass. It is not ok where that is at once, or the equation's V is 0.
func (c *comparison) decayRate() (m measurement, ok bool) {
	m = measurement{name: DecayRate, t: math.NaN()}
	times := slices.DeleteFunc(slices.Clone(c.plan.fitTimes), c.depleted)
	if len(times) < 3 {
		return m, false
	}
	mean, variance := stat.PopMeanVariance(times, nil)
	rate, deviations := 0.0, make([]float64, len(c.runs))
	for _, t := range times {
		i, weight := c.row(t), (mean-t)/(variance*float64(len(times)))
		row := c.pde.Series[i]
		if !(row.V > 0) {
			return m, false
		}
		values := c.eachRun(func(r *particle.Result) float64 { return r.Series[i].V })
		v := max(stat.Mean(values, nil), math.SmallestNonzeroFloat64)
		m.pde += weight * math.Log(row.V)
		rate += weight * math.Log(v)
		for run, value := range values {
			deviations[run] += weight * (value / v)
		}
		// Sums of absolute values hold however the times are correlated.
		m.solverError += math.Abs(weight) * row.VError / row.V
		m.withinSwarm += math.Abs(weight) * c.pooledError(func(r *particle.Result) float64 { return r.Series[i].VError }) / v
	}
	m.overRuns(deviations)
	end := times[len(times)-1]
	m.particles, m.scale, m.size = rate, max(math.Abs(m.pde), 1/end), math.Abs(m.pde)
	if checked := slices.DeleteFunc(slices.Clone(c.plan.checkTimes), c.depleted); len(checked) > 0 {
		last := c.variance(checked[len(checked)-1])
		m.ifEqual = last.ifEqual / last.pde / end
	}
	return m, true
}

// center measures the consensus point against its distance from the minimiser, which is what a user asks of it. Where the two
// coincide, a tenth of the swarm's own distance stands in.
func (c *comparison) center(t float64) measurement {
	i := c.row(t)
	row := c.pde.Series[i]
	m := measurement{name: Center, t: t, pde: row.Center, size: math.Abs(row.Center - c.pde.Minimizer), reference: c.length(t), solverError: row.CenterError}
	m.scale = min(m.reference, max(m.size, math.Sqrt(row.V/c.problem.Mass)/10))
	m.overRuns(c.eachRun(func(r *particle.Result) float64 { return r.Series[i].Center }))
	return m
}

func (c *comparison) wasserstein(t float64) measurement {
	return c.distanceFrom(Wasserstein, c.equationAt(t))
}

// distancesOfRuns returns each swarm's own W₁ distance from the equation.
func (c *comparison) distancesOfRuns(t float64) []float64 {
	return c.eachRun(func(run *particle.Result) float64 {
		alone := *c
		alone.runs = []*particle.Result{run}
		return alone.wasserstein(t).particles
	})
}

// distanceFrom measures each side's W₁ distance from a target, at the target's time. Neither distance can move by
// more than its side's distribution function does, so the errors are integrals of that function's errors.
// The swarms are put on the equation's cells, since it says nothing of the shape within one.
func (c *comparison) distanceFrom(name Quantity, target distribution) measurement {
	pde := c.equationAt(target.t)
	var swarms []distribution
	for _, run := range c.runs {
		row := run.Series[c.row(target.t)]
		swarms = append(swarms, c.distributionAt(run.Snapshots, target.t, row.AbsorbedLeft, row.AbsorbedRight).on(pde.edges))
	}
	r := newRuler(target, pde)
	pooled, scatter := r.pool(swarms)
	wanted, distance := r.cumulative(target), r.distance
	if c.problem.Walls[0] == fp.Periodic {
		distance = r.distanceOnRing
	}
	// The scale is the present width of the density, unless that is a point.
	deviation, reference := pde.deviation(), c.length(target.t)
	scale := min(reference, 2*deviation)
	if !(deviation > pointLike*c.domainWidth()) {
		scale = reference
	}
	return measurement{
		name: name, t: target.t, scale: scale, reference: reference, size: deviation,
		pde: distance(r.cumulative(pde), wanted), particles: distance(pooled, wanted),
		solverError: c.pde.L1Error / c.problem.Mass * c.domainWidth() / 2,
		betweenRuns: scatter / math.Sqrt(float64(c.settings.Runs)),
		withinSwarm: r.integrate(func(i int) float64 { return math.Sqrt(max(0, pooled[i]*(1-pooled[i])) / c.draws()) }),
	}
}

// steadyState returns the closed-form steady state, or nil if the problem has none.
func (c *comparison) steadyState() *steady.State {
	numbers, ok := c.problem.Steady()
	if !ok {
		return nil
	}
	state, err := steady.Solve(numbers)
	if err != nil {
		c.warn(fmt.Sprintf("the distance from the steady state is left out: %v", err))
		return nil
	}
	return state
}

func (c *comparison) steadyDistance(state *steady.State) measurement {
	edges := c.equationAt(c.problem.Time).edges
	target := fp.Snapshot{T: c.problem.Time, Edges: edges, Center: c.problem.Center, Condensate: state.Condensate}
	for i, right := range edges[1:] {
		target.F = append(target.F, state.MassBetween(edges[i], right)/max(right-edges[i], math.SmallestNonzeroFloat64))
	}
	return c.distanceFrom(SteadyDistance, newDistribution(target, 0)) // masses over widths, in any dimension
}
