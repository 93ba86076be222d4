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
	Meshes    int // renewals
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
		if t.sampler.entropy != nil {
			sample.FreeEnergy = t.freeEnergy()
		}
		if sample.Observed, err = t.observe(s); err != nil {
			return sample, err
		}
	}
	t.secondMoments(s, &sample)
	return sample, nil
}

// sampleNodes takes the density at the nodes of a quadrature, with what the diagnostics need there.
func (t *track) sampleNodes(s condensate.State) error {
	w := &t.sampler
	if moved := w.nodes.Sample(s.Profile); !moved {
		return nil
	}
	y := w.nodes.Y
	if len(w.f) != len(y) {
		w.storage.Cut(len(y), &w.h2, &w.potential, &w.f, &w.work[0], &w.work[1], &w.work[2], &w.work[3])
	}
	for j, y := range y {
		w.work[1][j] = min(max(s.Center+y, t.Left), t.Right)
	}
	if w.entropy != nil {
		t.Potential(w.potential, y)
	}
	return t.Coefficients(w.h2, w.work[0], w.work[1], y)
}

// secondMoments sets V and U. It leaves the point mass out of the nodes.
func (t *track) secondMoments(s condensate.State, sample *Sample) {
	w := &t.sampler
	w.nodes.LeavePointOut(s.Profile)
	offset, unseen := s.Center-t.Minimizer, 0.0
	if t.Folded {
		offset, unseen = 0, offset*offset
	}
	v := s.Point() * (offset*offset + unseen)
	u := 0.0
	if v > 0 && t.Core.Eta == 0 {
		u = v * t.Core.H2
	}
	for j, mass := range w.nodes.Mass {
		d := w.nodes.Y[j] + offset
		part := mass * (d*d + unseen)
		v, u = v+part, u+part*w.h2[j]
	}
	sample.V, sample.U = t.Copies()*v, t.Copies()*u
}

// norms sets the extremes and the L² norms. They are NaN where a peak at the centre that the mesh does not resolve
// decides them.
func (t *track) norms(s condensate.State, sample *Sample) {
	w, n := &t.sampler, len(s.Mass)
	w.nodes.Density(w.f)
	var square, weighted, coreSquare, coreWeighted float64
	for j, mass := range w.nodes.Mass {
		square, weighted = square+mass*w.f[j], weighted+mass*w.f[j]*w.h2[j]
	}
	peaked, corePeak := false, 0.0
	for _, i := range s.Core {
		peaked, corePeak = peaked || s.Mean(i) > 1.02*s.Mean(s.Outward(i)), max(corePeak, w.f[i])
		for j := i; j < len(w.f); j += n {
			coreSquare, coreWeighted = coreSquare+w.nodes.Mass[j]*w.f[j], coreWeighted+w.nodes.Mass[j]*w.f[j]*w.h2[j]
		}
	}
	low, high := profile.Extremes(w.f[:n])
	sample.Min, sample.Max, sample.Ripple = s.Peak(low, -1), s.Peak(high, 1), t.ripple(high)
	cusp := max(t.Core.Cusp, t.Walls[0].Cusp, t.Walls[1].Cusp)
	sample.Max = nanIf(sample.Max, cusp > 0 || peaked && corePeak >= w.f[high])
	sample.L2 = nanIf(math.Sqrt(t.Copies()*square), cusp >= 0.5 && s.T > 0 || peaked && coreSquare > 1e-3*square)
	sample.L2Weighted = nanIf(math.Sqrt(t.Copies()*weighted), peaked && coreWeighted > 1e-3*weighted)
}

// ripple is the greatest relative error at the faces near cell i. Beside a shock it is of the size of the overshoot.
func (t *track) ripple(i int) (relative float64) {
	const near = 3
	for j := max(i-near+1, 1); t.Cells.Segments != nil && j <= min(i+near, t.Cells.Cells()-1); j++ {
		relative = max(relative, t.Flux.Error(j)/t.Flux.G[i])
	}
	return relative
}

func nanIf(v float64, unresolved bool) float64 {
	if unresolved {
		return math.NaN()
	}
	return v
}

// freeEnergy is Σ mass·(Ψ(g)/g + Φ) over nodes whose density is set. A condensate's part is the limit of that for large g.
func (t *track) freeEnergy() float64 {
	w := &t.sampler
	g, perMass := w.work[0], w.work[1]
	for j, f := range w.f {
		g[j] = max(f, 0) * w.h2[j]
	}
	w.entropy.PerMass(perMass, g, w.work[2], w.work[3])
	return t.Copies() * (floats.Dot(w.nodes.Mass, perMass) + floats.Dot(w.nodes.Mass, w.potential)/t.Diffusion)
}

// keepsFreeEnergy reports whether a step does not raise the free energy.
func (t *track) keepsFreeEnergy(before, after []float64) bool {
	of := func(unknowns []float64) float64 {
		if t.sampleNodes(t.state(unknowns, 0)) != nil {
			return math.NaN()
		}
		t.sampler.nodes.Density(t.sampler.f)
		return t.freeEnergy()
	}
	if s := t.run.stepper; t.energyStep != s.Steps || s.Steps == 0 {
		t.energy = of(before)
	}
	next := of(after)
	if !(next <= t.energy+1e-14*(math.Abs(t.energy)+t.Mass)) {
		return false
	}
	t.energy, t.energyStep = next, t.run.stepper.Steps+1
	return true
}
