package particle

import "math"

// stableScheme splits a step into drift and noise. The noise runs half a step ahead of the drift, and waits for
// it at each row, which makes the splitting symmetric.
type stableScheme struct {
	*swarm
	flow      flow
	timetable timetable
	largest   float64 // the caller's limit on the step
	fineness  float64 // the scheme's own errors fall as 1/fineness
	ahead     float64 // by how much the noise has run ahead of the drift
	roughened bool
	rushed    bool // a step has been too long for the density waves
	trailed   bool // a core has lagged behind a sink that an interaction moves
	unbounded bool // the drift has been so at an absorbing wall
	coarse    bool // the last step was too long for the changes of the drift

	coefficients *coefficients
	regular      *coefficients // with H/√W for H; the same where the noise vanishes at no wall
	wallStep     wallStep
	crowding     *crowding
	effective    []float64 // room for effectiveCounts
	capped       []float64 // q under the cores' caps, with two imagined bins beyond each end
}

// flow is the part of the stable scheme that depends on the form of the drift.
type flow interface {
	// start lays out the first bins.
	start() error
	// roughen parts the particles of a point mass. They would share a bin and a speed for ever, whereas the
	// equation spreads it at once unless it lies on a sink.
	roughen() error
	// survey brings the velocity and the coefficients up to date with the bins, at the time t.
	survey(t float64) error
	// inflow is the speed at which the drift leaves the bin at a wall, or 0 if that bin is not clear of a sink.
	inflow(side int) float64
	// accurateStep sizes the cores, and returns the longest step that keeps the scheme's accuracy.
	accurateStep(t, until float64) float64
	// split moves the swarm by the drift, and then by the noise.
	split(interval) error
	// widening is the share of V that is due to the cores' width.
	widening() float64
}

// interval is the time that one pass over the swarm covers.
type interval struct {
	from, drift  float64 // the drift's start and length
	ahead, noise float64 // the noise starts ahead later
}

// aheadAfter is the lead of the noise at the end.
func (in interval) aheadAfter() float64 { return in.ahead + in.noise - in.drift }

func newStableScheme(sw *swarm, s Settings) *stableScheme {
	scheme := &stableScheme{
		swarm: sw, largest: s.Dt, fineness: float64(max(s.Bins, 50)), capped: make([]float64, s.Bins+4),
		coefficients: newCoefficients(&sw.problem, s.Bins), crowding: newCrowding(s),
	}
	if scheme.regular = scheme.coefficients; sw.vanishing.exists() {
		scheme.regular = newCoefficients(sw.vanishing.divide(sw.problem), s.Bins)
	}
	if s.Dt == 0 {
		scheme.largest = math.Inf(1)
	}
	if confined(&sw.problem) && !sw.hasJump() {
		scheme.flow = &confinedFlow{stableScheme: scheme, kept: make([]float64, s.Bins+1)}
	} else {
		scheme.flow = newGeneralFlow(scheme)
	}
	return scheme
}

func (s *stableScheme) start() (err error) {
	if s.timetable, err = newTimetable(s.swarm, s.fineness); err != nil {
		return err
	}
	return s.flow.start()
}

func (s *stableScheme) lead() float64 { return s.ahead }

func (s *stableScheme) advance(t, row float64) (float64, error) {
	if !s.roughened && s.problem.Alpha != 0 && s.problem.Beta != 0 {
		s.roughened = true
		if err := s.flow.roughen(); err != nil {
			return t, err
		}
	}
	until := s.timetable.next(t, row)
	if err := s.followGamma(t, until); err != nil {
		return t, err
	}
	dt, err := s.plan(t, until, row)
	if err == nil && s.ahead == 0 && s.problem.Sigma2 > 0 {
		s.ahead = dt / 2
		if err = s.flow.split(interval{from: t, noise: s.ahead}); err == nil && s.inside > 0 {
			dt, err = s.plan(t, until, row)
		}
	}
	if err != nil || s.inside == 0 {
		return t + s.ahead, err
	}
	end, in := t+dt, interval{from: t, drift: dt, ahead: s.ahead, noise: max(0, 1.5*dt-s.ahead)}
	if until-end <= 1e-6*dt {
		end, in.drift, in.noise = until, until-t, max(0, until-t-s.ahead)
	}
	if s.ahead += in.noise - in.drift; end == until {
		s.ahead = 0
	}
	if err := s.useGammaAt(end); err != nil {
		return t, err
	}
	return end, s.flow.split(in)
}

// plan brings the coefficients and the density up to date, and returns a step that divides the time left evenly.
func (s *stableScheme) plan(t, until, row float64) (float64, error) {
	if err := s.flow.survey(t); err != nil {
		return 0, err
	}
	s.crowding.update(s.swarm, s.effectiveCounts(), s.coefficients.k)
	dt := min(s.largest, s.flow.accurateStep(t, row))
	if steps := (until - t) / dt; steps < 1e9 {
		dt = (until - t) / max(1, math.Ceil(steps-1e-6))
	}
	return dt, nil
}

// cover returns the range for bins over particles from low to high, and over a margin into which they may spread.
func (s *stableScheme) cover(low, high, margin float64) (from, to float64) {
	left, right := s.problem.Domain[0], s.problem.Domain[1]
	// Bins must stay wider than the spacing of floating-point numbers, both in x and in y.
	margin = max(margin, 1e-13*s.fineness*max(math.Abs(low), math.Abs(high)), 1e-100*(right-left))
	if inY := 1e-13 * s.fineness * math.Abs(s.center); high-low+margin < inY/100 {
		margin = inY
	}
	return max(left, low-margin), min(right, high+margin)
}

// finestFor returns the width of the bins that resolve a core.
func (s *stableScheme) finestFor(coreWidth float64) float64 {
	if len(s.crowding.taps) > 1 {
		return coreWidth / binsInCore / 2
	}
	return coreWidth / binsInCore
}

func (s *stableScheme) width(i int) float64 { return s.edges[i+1] - s.edges[i] }

// edge is the distance, with its sign, from the centre to the left edge of bin i.
func (s *stableScheme) edge(i int) float64 { return s.edges[i] + (s.bins.anchor - s.center) }

// middle is the distance, with its sign, from the centre to the middle of bin i.
func (s *stableScheme) middle(i int) float64 {
	return (s.edges[i]+s.edges[i+1])/2 + (s.bins.anchor - s.center)
}

// position is the middle of bin i.
func (s *stableScheme) position(i int) float64 { return (s.edges[i]+s.edges[i+1])/2 + s.bins.anchor }

// clamp limits |v|. It is in the loops over bins, where min and max, which look out for NaN, are much slower.
func clamp(v, limit float64) float64 {
	if math.Abs(v) > limit {
		return math.Copysign(limit, v)
	}
	return v
}
