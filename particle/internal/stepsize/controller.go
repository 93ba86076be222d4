// Package stepsize chooses the steps of the stable scheme.
package stepsize

import (
	"math"

	"fpsolve/particle/internal/core"
	"fpsolve/particle/internal/state"
)

// These were chosen against solutions of the equation, for errors in V of about 1% or less at 201 bins. Those that scale with
// the fineness make the errors fall as the bins grow.
const (
	courant = 0.7 // the bins that a density wave may cross in a step
	change  = 2   // over the fineness: the relative change in a step from the drift or the noise
	// Budget, times the fineness, is the steps to which one time scale of the run is entitled. That puts a floor under the step,
	// as a point mass or a jump has no scale, and would ask for steps without end.
	Budget = 300
	// The floor gives way, by at most the factor deepestFloor, to keep |b′|·Δt below stiffest.
	stiffest     = 0.1
	deepestFloor = 30
)

// Controller gives the longest step that keeps the scheme's accuracy, and notes where it had to give that up.
type Controller struct {
	Rushed bool // a step has been too long for the density waves
	Coarse bool // the last step was too long for the changes of the drift

	state   *state.State
	largest float64
	scratch []float64 // a value on each edge
}

// New returns one whose steps are at most largest, unless that is 0.
func New(s *state.State, largest float64) *Controller {
	if largest == 0 {
		largest = math.Inf(1)
	}
	return &Controller{state: s, largest: largest, scratch: make([]float64, len(s.Histogram.Edges))}
}

// Floor is the shortest ordinary step on the way to a row.
func (c *Controller) Floor(row float64) float64 {
	return min(c.largest, c.horizon(row)/(Budget*c.state.Histogram.Fineness()))
}

// horizon is the time scale of the run on its way to a row. The paper's equation has relaxed after a few times 1/λ, however
// long the run.
func (c *Controller) horizon(row float64) float64 {
	const relaxed = 6
	horizon := math.Sqrt(row) * math.Sqrt(c.state.Problem.Time)
	if c.confined() {
		return min(horizon, relaxed/c.state.Problem.Lambda)
	}
	return horizon
}

// confined reports whether the drift −λy draws the swarm to a centre between reflecting walls, with no other scale in its way.
func (c *Controller) confined() bool {
	p, d, center := c.state.Problem, c.state.Domain, c.state.Histogram.Center
	plain := d.Radial == 0 && d.Reflects(0) && d.Reflects(1) && len(c.state.Coefficients.Jumps) == 0
	return plain && p.Confined() && p.Lambda > 0 && !p.Varies() && p.Domain[0] <= center && center <= p.Domain[1]
}

// Longest returns the step from t on the way to a row, given what the cores demand and the rate at which the swarm's motion
// changes its interaction.
func (c *Controller) Longest(t, row float64, cores core.Demands, feedback float64) float64 {
	s, p, h := c.state, c.state.Problem, c.state.Histogram
	smooth, abrupt, speed := c.driftRates()
	noise := p.Sigma2 * h.Mean(func(i int) float64 { return s.Coefficients.Full.H2[i] })
	rate := max(smooth, feedback, speed/s.Domain.Length())
	if c.confined() { // the bins about a point mass are too narrow to show the slope
		rate = max(rate, p.Lambda)
	}
	if noise > 0 { // without noise the characteristics are all there is to a step, and they follow a jump by themselves
		variance := h.Variance()
		if c.confined() { // the distance from the centre is the scale of that drift
			variance = max(variance, h.MeanSquare())
		}
		rate = max(rate, abrupt, noise/(2*variance), p.Sigma2*max(c.noiseGradient(variance), c.noiseLayers()))
	}
	floor := c.Floor(row)
	floor = min(floor, max(stiffest/smooth, floor/deepestFloor))
	dt := max(min(change/h.Fineness()/rate, core.MaxContraction/cores.Rate, c.atJumps()), floor)

	// Waves slow down as time goes on, so only a swarm that the bins cannot resolve meets their floor.
	byWaves := courant / ((1 + p.Alpha) * cores.Crossings)
	dt = min(dt, c.largest, max(byWaves, min(t, c.horizon(row))/(Budget*h.Fineness()), t*1e-14))
	c.Rushed = c.Rushed || dt > 4*byWaves
	c.Coarse = noise > 0 && dt*max(smooth, abrupt) > 2*stiffest
	return dt
}
