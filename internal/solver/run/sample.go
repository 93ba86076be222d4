package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/volumes"

	"gonum.org/v1/gonum/floats"
)

// Trace is what one run measured of one equation, as far as it came.
type Trace struct {
	Samples   []Sample
	Checks    []Sample
	Snapshots []*profile.Profile // of the right half, if the equation is folded
	Blowup    float64            // NaN if there was none
	Faint     float64            // ∫ |c − x*| dt over the times when mass near underflow decided the consensus point
	Work      float64
	Cells     int // the most at any time
	Steps     int
}

// Sample holds the diagnostics at one time. What is infinite, or not resolved by the mesh, is NaN.
type Sample struct {
	Center, V  float64
	Condensate condensate.Reading // its Excess is at most 0 before blow-up
	Origin     float64            // the point that a snapshot's distances are from

	Mass, Min, Max, U, L2, L2Weighted, FreeEnergy float64
	Ripple                                        float64 // the relative error that the cells about Max show
	Observed                                      []Observation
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
	if back == 0 {
		return s.State
	}
	r.change = slab.Fit(r.change, len(s.State))
	s.Interpolate(r.change, back)
	for _, t := range r.tracks {
		masses, _ := t.Split(t.unknowns(s.State))
		volumes.LimitOutflow(masses, t.unknowns(r.change), t.unknowns(s.Weights))
	}
	floats.Add(r.change, s.State)
	return r.change
}

// record takes the samples and the checks that the last step has passed.
func (r *run) record() error {
	now := r.stepper.Time
	for _, t := range r.tracks {
		if t.Moving != nil && t.Moving.Faint() {
			t.trace.Faint += r.stepper.Last() * math.Abs(t.center()-t.Minimizer)
		}
		if err := t.watch(); err != nil {
			return err
		}
	}
	for ; r.nextCheck < len(r.Checks) && r.Checks[r.nextCheck] <= now; r.nextCheck++ {
		time := r.Checks[r.nextCheck]
		unknowns := r.at(now - time)
		for _, t := range r.tracks {
			sample, err := t.sample(t.state(t.unknowns(unknowns), time), false)
			if t.trace.Checks = append(t.trace.Checks, sample); err != nil {
				return err
			}
		}
	}
	for ; r.nextTime < len(r.Times) && r.Times[r.nextTime] <= now; r.nextTime++ {
		time := r.Times[r.nextTime]
		unknowns := r.at(now - time)
		for _, t := range r.tracks {
			state := t.state(t.unknowns(unknowns), time)
			sample, err := t.sample(state, true)
			if err != nil {
				return err
			}
			t.trace.Samples = append(t.trace.Samples, sample)
			if _, found := slices.BinarySearch(r.Snapshots, time); found {
				t.trace.Snapshots = append(t.trace.Snapshots, state.Clone())
			}
		}
	}
	return nil
}

func (t *track) sample(s condensate.State, whole bool) (sample Sample, err error) {
	sample = Sample{Center: s.Center, Origin: s.Center, FreeEnergy: math.NaN()}
	if t.Moving != nil {
		sample.Center = min(max(s.Center+t.Moving.Lag(s.T), t.Left), t.Right)
	}
	if sample.Condensate, err = t.gauge.Read(s); err != nil {
		return sample, err
	}
	if !(s.T >= t.trace.Blowup) {
		sample.Condensate.Excess = min(sample.Condensate.Excess, 0)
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
	return sample, nil
}
