package run

import (
	"math"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// sampleNodes takes the density at the nodes of a quadrature, with what the diagnostics need there.
func (t *track) sampleNodes(s condensate.State) error {
	w := &t.sampler
	if moved := w.nodes.Sample(s.Profile); !moved && !t.Varies {
		return nil
	}
	y := w.nodes.Y
	if len(w.f) != len(y) {
		w.storage.Cut(len(y), &w.h2, &w.potential, &w.f, &w.work[0], &w.work[1], &w.work[2], &w.work[3])
	}
	for j, y := range y {
		w.work[1][j], w.work[2][j] = min(max(s.Center+y, t.Left), t.Right), y+t.Lead(s.Center)
	}
	if w.entropy != nil {
		t.Potential(w.potential, y)
	}
	return t.Coefficients(w.h2, w.work[0], w.work[1], w.work[2], s.T)
}

// secondMoments sets V and U. It leaves the point masses out of the nodes.
func (t *track) secondMoments(s condensate.State, sample *Sample) {
	w := &t.sampler
	w.nodes.LeavePointOut(s.Profile)
	offset, unseen := t.fromMinimizer(s.Center)
	var v, u float64
	for k := range s.Singularities {
		d := s.Y(s.Singularities[k].At) + offset
		part := s.PointMass(&s.Singularities[k]) * (d*d + unseen)
		if v += part; part > 0 && t.Sites[k].Eta == 0 {
			u += part * w.h2[s.Singularities[k].Core[0]]
		}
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
	if left, right := t.Span(s.Center); t.Contracts && s.Y(s.Edges[n])-s.Y(s.Edges[0]) < (1-1e-12)*(right-left) {
		sample.Min = 0
	}
	cusp := max(t.Core.Cusp, t.Walls[0].Cusp, t.Walls[1].Cusp)
	sample.Max = nanIf(sample.Max, cusp > 0 || peaked && corePeak >= w.f[high])
	sample.L2 = nanIf(math.Sqrt(t.Copies()*square), cusp >= 0.5 && s.T > 0 || peaked && coreSquare > 1e-3*square)
	sample.L2Weighted = nanIf(math.Sqrt(t.Copies()*weighted), peaked && coreWeighted > 1e-3*weighted)
}

// ripple is the greatest relative error at the faces near cell i. Beside a shock it is of the size of the overshoot.
func (t *track) ripple(i int) (relative float64) {
	const near = 3
	if t.Radial > 0 && t.Cells.Segments != nil { // the cells inside the bulk hold too little mass to be kept accurate
		masses, _ := t.Split(t.unknowns(t.present()))
		for j, bulk := i+1, floats.MaxIdx(masses); j < bulk; j++ {
			relative += t.Flux.Error(j) / (t.Flux.G[j] + 1e-300) / 2
		}
	}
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
