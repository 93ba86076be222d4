package observe

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/terms"

	"gonum.org/v1/gonum/floats"
)

// nodeValues is a density at the nodes of a quadrature, with what the diagnostics need there.
type nodeValues struct {
	quadrature       profile.Nodes
	entropy          *entropy // nil without a free energy
	h2, potential, f []float64
	work             [4][]float64
	storage          slab.Slab
}

// set takes the masses of a state, and the coefficients at their places.
func (n *nodeValues) set(e *analysis.Epoch, s *semidiscrete.State) error {
	m := e.Model
	if moved := n.quadrature.Sample(s.Profile); !moved && !m.Varies {
		return nil
	}
	distances := n.quadrature.Y
	if len(n.f) != len(distances) {
		n.storage.Cut(len(distances), &n.h2, &n.potential, &n.f, &n.work[0], &n.work[1], &n.work[2], &n.work[3])
	}
	k, x, y := n.work[0], n.work[1], n.work[2]
	d, center, central := m.Domain, s.Place.Center, m.YAt(s.Place.Center)
	for j, distance := range distances {
		x[j], y[j] = d.Clamp(center+distance), distance+central
	}
	if n.entropy != nil {
		terms.Potential(n.potential, e, distances)
	}
	return m.Coefficients(n.h2, k, x, y, s.Place.T)
}

// setDensity sets f, which the norms and the free energy need.
func (n *nodeValues) setDensity() { n.quadrature.Density(n.f) }

// secondMoments returns V and U. It takes the point masses out of the nodes, and so comes last.
func (n *nodeValues) secondMoments(e *analysis.Epoch, s *semidiscrete.State) (v, u float64) {
	p := s.Profile
	n.quadrature.LeavePointOut(p)
	offset, constant := e.Region.SquaredDistance(s.Place.Center, e.Model.Minimizer)
	for k := range p.Singularities {
		at := &p.Singularities[k]
		d := p.Y(at.At) + offset
		part := p.PointMass(at) * (d*d + constant)
		v += part
		if part > 0 && e.Points[k].Eta == 0 {
			u += part * n.h2[at.Core[0]]
		}
	}
	for j, mass := range n.quadrature.Mass {
		d := n.quadrature.Y[j] + offset
		part := mass * (d*d + constant)
		v += part
		u += part * n.h2[j]
	}
	return e.Region.Copies() * v, e.Region.Copies() * u
}

// norms sets the extremes and the L² norms. They are NaN where a peak at a singular point that the mesh does not resolve
// decides them.
func (n *nodeValues) norms(sample *Sample, e *analysis.Epoch, s *semidiscrete.State, o *flux.Operator) {
	p, masses := s.Profile, n.quadrature.Mass
	cells := len(p.Mass)
	var square, weighted, coreSquare, coreWeighted float64
	for j, mass := range masses {
		square += mass * n.f[j]
		weighted += mass * n.f[j] * n.h2[j]
	}
	peaked, corePeak := false, 0.0
	for _, i := range p.Core {
		peaked = peaked || p.Mean(i) > 1.02*p.Mean(p.Outward(i))
		corePeak = max(corePeak, n.f[i])
		for j := i; j < len(n.f); j += cells {
			coreSquare += masses[j] * n.f[j]
			coreWeighted += masses[j] * n.f[j] * n.h2[j]
		}
	}
	low, high := profile.Extremes(n.f[:cells])
	sample.Min, sample.Ripple = p.Peak(low, -1), ripple(e, p, o, high)
	if left, right := e.Region.Span(s.Place.Center); e.Contraction > 0 && p.Y(p.Edges[cells])-p.Y(p.Edges[0]) < (1-1e-12)*(right-left) {
		sample.Min = 0 // beyond the mesh
	}
	cusp, copies := max(e.Central.Cusp, e.Central.Cusps()[0], e.Walls[0].Cusp, e.Walls[1].Cusp), e.Region.Copies()
	sample.Max = nanIf(p.Peak(high, 1), cusp > 0 || peaked && corePeak >= n.f[high])
	sample.L2 = nanIf(math.Sqrt(copies*square), cusp >= 0.5 && s.Place.T > 0 || peaked && coreSquare > 1e-3*square)
	sample.L2Weighted = nanIf(math.Sqrt(copies*weighted), peaked && coreWeighted > 1e-3*weighted)
}

// ripple is the relative error of a peak in cell i that runs may share. It is a few times the greatest at the faces nearby.
func ripple(e *analysis.Epoch, p *profile.Profile, o *flux.Operator, i int) (relative float64) {
	const near, sharedPerFace = 3, 4
	if p.Segments == nil { // only the flux of high order measures its error
		return 0
	}
	if e.Model.Domain.Radial > 0 { // the cells inside the bulk hold too little mass to be kept accurate
		for j, bulk := i+1, floats.MaxIdx(p.Mass); j < bulk; j++ {
			relative += o.Error(j) / (o.G[j] + 1e-300) / 2
		}
	}
	for j := max(i-near+1, 1); j <= min(i+near, len(p.Mass)-1); j++ {
		relative = max(relative, o.Error(j)/o.G[i])
	}
	relative *= sharedPerFace
	if e.Model.Nonlinear() && e.Central.Degenerate { // no noise damps the oscillations that a kink leaves
		relative = max(relative, overshoot(p, i))
	}
	return relative
}

// overshoot is the relative depth of a dip within one stencil of the peak in cell i, or 0 if the density only falls from there.
func overshoot(p *profile.Profile, i int) (depth float64) {
	const stencil = 8
	for _, step := range [2]int{-1, 1} {
		for j := i + step; 0 <= j+step && j+step < len(p.Mass) && (j-i)*step < stencil; j += step {
			if p.Mean(j+step) > p.Mean(j) {
				depth = max(depth, 1-p.Mean(j)/p.Mean(i))
				break
			}
		}
	}
	return depth
}

func nanIf(v float64, unresolved bool) float64 {
	if unresolved {
		return math.NaN()
	}
	return v
}

// freeEnergy is Σ mass·(Ψ(g)/g + Φ). A condensate's part is the limit of that for large g.
func (n *nodeValues) freeEnergy(e *analysis.Epoch) float64 {
	g, perMass, masses := n.work[0], n.work[1], n.quadrature.Mass
	for j, f := range n.f {
		g[j] = max(f, 0) * n.h2[j]
	}
	n.entropy.perMass(perMass, g, n.work[2], n.work[3])
	return e.Region.Copies() * (floats.Dot(masses, perMass) + floats.Dot(masses, n.potential)/e.Model.Diffusion)
}
