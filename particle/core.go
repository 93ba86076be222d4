package particle

import "math"

// The constants of the stable scheme, chosen against solutions of the equation for errors in V of about 1% or less
// at 201 bins. Those divided by the fineness make the errors fall as the bins grow.
const (
	coreVariance  = 0.25 // over the fineness: the core's width², as a share of the swarm's mean y²
	coreRadius    = 4    // in widths
	binsInCore    = 1.5  // bins to a width
	corePull      = 0.5  // the largest rate·Δt in a core that the noise keeps open
	strongestPull = 2    // the largest rate·Δt anywhere
	courant       = 0.7  // the bins that a density wave may cross in a step
	change        = 2    // over the fineness: the relative change in a step from the linear drift or the noise
	mostSteps     = 300  // times the fineness: the steps to which one time scale of the run is entitled
)

// core is the region about a sink that stands for a condensate.
//
// Where the noise acts at the sink, a condensate gives off mass as well as taking it in. A bin cannot do that once
// the drift has squeezed its particles into a small part of it. So the rate in the core is capped at the value that
// balances the noise at the core's width, which the bins resolve and which shrinks as they grow in number.
type core struct {
	width float64
	rate  float64 // the cap; +Inf where the sink only absorbs
	share float64 // of V, due to the width
}

func (c core) radius() float64 { return coreRadius * c.width }

func (s *stableScheme) coreWidthFor(spread float64) float64 {
	return spread * math.Sqrt(coreVariance/s.fineness)
}
