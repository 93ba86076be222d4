package stops

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/feature"
	"fpsolve/particle/internal/coefficient"
	"fpsolve/particle/internal/stepsize"
)

const (
	timeProbes  = 20 // times the fineness: the equal intervals at which the coefficients are sampled
	timeChange  = 10 // over the fineness: the share of its range that a coefficient may cover between stops
	placeProbes = 61
)

// probes are places at which to watch the coefficients change.
type probes = [placeProbes]float64

// probeSets returns some over the domain, near the mass, and on narrow features.
func probeSets(s *coefficient.Structure) (sets []probes) {
	var x probes
	for _, w := range slices.Compact([]feature.Window{s.Domain, s.Near}) {
		for i := range x {
			x[i] = w.Left + w.Length()*(float64(i)+1/math.Pi)/placeProbes
		}
		sets = append(sets, x)
	}
	narrow := feature.Midpoints(s.Features.X.Narrow(s.Near.Length()/(4*placeProbes)).Knots(placeProbes), 1)
	if len(narrow) == 0 {
		return sets
	}
	for i := range x {
		x[i] = narrow[i*len(narrow)/placeProbes]
	}
	return append(sets, x)
}

// sampleTimes are about evenly spread, but avoid round times, with which a period could keep step. More lie on each short pulse,
// or else its tail could pass for a coefficient's whole range.
func sampleTimes(r Request) (times []float64) {
	final, intervals := r.Problem.Time, int(timeProbes*r.Fineness)
	for i := 0; i <= intervals; i++ {
		_, jitter := math.Modf(float64(i+1) * math.Phi)
		times = append(times, final*min(1, (float64(i)+jitter)/float64(intervals)))
	}
	pulses := feature.Midpoints(r.Structure.Features.T.Narrow(final/float64(intervals)).Knots(placeProbes), 1)
	times = append(times, pulses[:min(len(pulses), int(stepsize.Budget*r.Fineness))]...)
	slices.Sort(times)
	return times
}

// reading is the drift, H² and K at the probes at one time, and ln(1 + γ).
type reading struct {
	t      float64
	values [4]probes
}

// sampler follows the coefficients through time at one set of probes.
type sampler struct {
	request Request
	x, y    probes
	ranges  [4]float64 // of each coefficient over time, summed over the probes
	covered float64    // the share of a range, since the last stop
	budget  int        // of readings between the given times
	found   Times
}

// bySampling returns the stops that the coefficients at the places x ask for.
func bySampling(r Request, x probes, times []float64) (Times, error) {
	s := sampler{request: r, x: x, budget: int(stepsize.Budget * r.Fineness)}
	for i := range x {
		s.y[i] = x[i] - r.Center
	}
	if err := s.measureRanges(times); err != nil {
		return Times{}, err
	}
	err := s.scan(times, s.divide)
	return s.found, err
}

func (s *sampler) measureRanges(times []float64) error {
	var least, most [4]probes
	err := s.scan(times, func(_, r *reading) error {
		if r.t == 0 {
			least, most = r.values, r.values
		}
		for k := range r.values {
			for i, v := range r.values[k] {
				least[k][i], most[k][i] = min(least[k][i], v), max(most[k][i], v)
			}
		}
		return nil
	})
	for k := range s.ranges {
		for i := range placeProbes {
			s.ranges[k] += most[k][i] - least[k][i] + 1e-9*math.Abs(most[k][i]) // rounding is no change
		}
	}
	return err
}

func (s *sampler) read(t float64) (*reading, error) {
	r, p := &reading{t: t}, s.request.Problem
	if coefficient.GammaVaries(p) {
		gamma, err := p.GammaAt(t)
		if err != nil {
			return r, err
		}
		r.values[3][0] = math.Log1p(gamma)
	}
	x, y := s.x[:], s.y[:]
	return r, cmp.Or(s.request.Err(), p.DriftAt(r.values[0][:], x, y, t), p.CoefficientsAt(r.values[1][:], r.values[2][:], x, y, t))
}

// scan visits each interval from 0 through the times, with the readings at its ends. The first has no length.
func (s *sampler) scan(times []float64, visit func(from, to *reading) error) error {
	var from *reading
	for _, t := range slices.Concat([]float64{0}, times) {
		to, err := s.read(t)
		if err != nil {
			return err
		}
		if err := visit(cmp.Or(from, to), to); err != nil {
			return err
		}
		from = to
	}
	return nil
}

// divide adds the stops between two readings. It halves the interval while the change in it is too large, and so closes
// in on a jump.
func (s *sampler) divide(from, to *reading) error {
	change, allowed := 0.0, timeChange/s.request.Fineness
	for k, scale := range s.ranges {
		if scale > 0 {
			change = max(change, floats.Distance(from.values[k][:], to.values[k][:], 1)/scale)
		}
	}
	if change > allowed && to.t-from.t > 1e-13*s.request.Problem.Time {
		if s.budget > 0 {
			s.budget--
			middle, err := s.read((from.t + to.t) / 2)
			if err != nil {
				return err
			}
			return cmp.Or(s.divide(from, middle), s.divide(middle, to))
		}
		s.found.Incomplete = true
	}
	s.covered += change
	if s.covered > allowed {
		s.found.times, s.covered = append(s.found.times, to.t), 0
	}
	return nil
}
