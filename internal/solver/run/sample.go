package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// Trace is what one run measured of one equation, as far as it came.
type Trace struct {
	Samples    []Sample
	Checks     []Sample
	Snapshots  []*profile.Profile // of the right half, if the equation is folded
	Blowup     float64            // NaN if there was none
	Doubt      float64            // an error of that time which does not shrink with the tolerance
	Unresolved Unresolved
	Faint      float64 // ∫ |c − x*| dt over the times when mass near or below underflow decided the consensus point
	Work       float64
	Cells      int // the most at any time
	Steps      int
}

// Sample holds the diagnostics at one time. What is infinite, or not resolved by the mesh, is NaN.
type Sample struct {
	Center, V         float64
	Condensate        Part   // of all sites; its Excess is at most 0 before blow-up
	Parts             []Part // of each, unless the drift is −λy
	Absorbed, Outflow [2]float64
	Hidden            float64 // the part of V in cells that underflow keeps from being narrower
	Withheld          float64 // how far underflow may be keeping the centre from where it belongs
	Origin            float64 // the point that a snapshot's distances are from
	Mirror            float64 // the distance at which a folded one is mirrored

	Mass, Min, Max, U, L2, L2Weighted, FreeEnergy float64
	Ripple                                        float64 // the relative error that the cells about Max show
	Observed                                      []Observation
}

// Part is the reading at a site.
type Part struct {
	X float64
	condensate.Reading
	Kept float64 // the point mass that it has from the initial data, and that the reading does not show
}

// sampler holds what sampling needs from one time to the next.
type sampler struct {
	observer
	entropy *equation.Entropy // nil without a free energy
	nodes   profile.Nodes

	h2, potential, f []float64 // at the nodes
	work             [4][]float64
	storage          slab.Slab
}

func (s *sampler) prepare(e *equation.Equation, observables []Observable) {
	if e.HasFreeEnergy && s.entropy == nil {
		s.entropy = equation.NewEntropy(e)
	}
	s.observer.prepare(e, observables)
}

// at returns the unknowns at the time back before the end of the last step. They hold until the next call.
func (r *run) at(back float64) []float64 {
	s := r.stepper
	if back == 0 && !r.tracks[0].sharesSeam() {
		return s.State
	}
	r.change = slab.Fit(r.change, len(s.State))
	s.Interpolate(r.change, back)
	for _, t := range r.tracks {
		t.LimitOutflow(t.unknowns(s.State), t.unknowns(r.change), t.unknowns(s.Weights))
	}
	if floats.Add(r.change, s.State); r.tracks[0].sharesSeam() {
		r.tracks[0].evenSeam(r.change, s.Time-back)
	}
	return r.change
}

// record takes the samples and the checks that the last step has passed.
func (r *run) record() error {
	for _, t := range r.tracks {
		if t.Weight != nil && t.Moving.Faint() {
			t.trace.Faint += r.stepper.Last() * math.Abs(t.center()-t.Minimizer)
		} else {
			t.trace.Faint += r.stepper.Last() * t.withheld
		}
		if err := t.watch(); err != nil {
			return err
		}
	}
	now := r.stepper.Time
	for ; r.nextCheck < len(r.Checks) && r.Checks[r.nextCheck] <= now; r.nextCheck++ {
		time := r.Checks[r.nextCheck]
		unknowns := r.at(now - time)
		for _, t := range r.tracks {
			sample, err := t.sample(t.unknowns(unknowns), time, false)
			if t.trace.Checks = append(t.trace.Checks, sample); err != nil {
				return err
			}
		}
	}
	for ; r.nextTime < len(r.Times) && r.Times[r.nextTime] <= now; r.nextTime++ {
		time := r.Times[r.nextTime]
		unknowns := r.at(now - time)
		for _, t := range r.tracks {
			sample, err := t.sample(t.unknowns(unknowns), time, true)
			if err != nil {
				return err
			}
			t.trace.Samples = append(t.trace.Samples, sample)
			if _, found := slices.BinarySearch(r.Snapshots, time); found {
				t.trace.Snapshots = append(t.trace.Snapshots, t.Profile(t.unknowns(unknowns)).Clone())
			}
		}
	}
	return nil
}

func (t *track) sample(unknowns []float64, time float64, whole bool) (sample Sample, err error) {
	sample = Sample{Center: t.Axis, FreeEnergy: math.NaN()}
	if t.Leaks() {
		if err := t.sampleWalls(unknowns, time, &sample); err != nil {
			return sample, err
		}
	}
	s := t.state(unknowns, time)
	if sample.Origin, sample.Mirror = s.Center, t.Mirror(s.Center); t.Weight != nil {
		sample.Center, sample.Withheld = min(max(s.Center+t.Moving.Lag(s.T), t.Left), t.Right), t.withheld
	}
	if err := t.sampleCondensates(s, &sample); err != nil {
		return sample, err
	}
	if err := t.sampleNodes(s); err != nil {
		return sample, err
	}
	if whole {
		sample.Mass = t.Copies() * floats.SumCompensated(s.Mass)
		t.norms(s, &sample)
		if t.sampler.entropy != nil && !t.run.Rough {
			sample.FreeEnergy = t.freeEnergy()
		}
		if sample.Observed, err = t.observe(s); err != nil {
			return sample, err
		}
	}
	t.secondMoments(s, &sample)
	sample.Hidden = t.hiddenMoment(s.Profile)
	return sample, nil
}

func (t *track) sampleWalls(unknowns []float64, time float64, sample *Sample) error {
	err := t.Drive(unknowns, time)
	sample.Absorbed, sample.Outflow = [2]float64(t.Absorbed(unknowns)), t.Outflow()
	if t.Folded {
		sample.Absorbed[0], sample.Outflow[0] = sample.Absorbed[1], sample.Outflow[1]
	}
	return err
}

// sampleCondensates sums the excesses that are positive; with none it takes the greatest.
func (t *track) sampleCondensates(s condensate.State, sample *Sample) error {
	all := &sample.Condensate
	all.Excess = math.Inf(-1)
	for k := range t.gauges {
		g := &t.gauges[k]
		r, err := g.Read(s)
		if err != nil {
			return err
		}
		if !(s.T >= t.trace.Blowup) {
			r.Excess = min(r.Excess, 0)
		}
		kept := 0.0
		if s.T == 0 || g.KeepsPointMass() {
			kept = g.PointMass()
		}
		for _, y := range t.images(s.Center, g.At) {
			if all.Ball, all.Kept = all.Ball+r.Ball, all.Kept+kept; r.Excess > 0 {
				all.Excess = max(all.Excess, 0) + r.Excess
			}
			if all.Excess = max(all.Excess, r.Excess); t.Drift != nil {
				sample.Parts = append(sample.Parts, Part{s.Center + y, r, kept})
			}
		}
	}
	return nil
}

// images returns a distance from the centre, and its mirror image if the equation is folded and that is another.
func (t *track) images(center, y float64) []float64 {
	if mirror := t.Mirror(center); t.Folded && y != mirror {
		return []float64{y, 2*mirror - y}
	}
	return []float64{y}
}
