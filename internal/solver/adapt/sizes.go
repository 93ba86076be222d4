package adapt

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/slab"
)

// sizer turns the measured errors of the flux into target cell sizes.
type sizer struct {
	norm         *Norm
	underflow    semidiscrete.Underflow
	coefficients coefficientErrors
	ratios       []float64 // each face's weighted error over its target
}

// target is the weighted error that a new mesh aims for at each face.
func (s *sizer) target() float64 {
	if s.norm.chases() {
		return chaseTargetPerTol * s.norm.view.Goal.Tol
	}
	return targetPerTol * s.norm.view.Goal.Tol
}

// leastWidth is that below which no cell at the distance y from the centre is refined.
func (s *sizer) leastWidth(y float64) float64 {
	q, floors := s.norm.equation, &s.norm.weights.Floors
	e, length := q.Epoch, q.Epoch.Model.Domain.Scale()
	least := 1e-13*math.Abs(y) + 1e-130*length + floors.Lag + floors.Diffusive + s.underflow.LeastWidth(y)
	if !q.Grid.Fitted && len(e.Cusps) == 0 {
		least += 1e-13 * length
	}
	if e.OnlyLumps() || e.Central.Regime == analysis.Bounded {
		return least + cmp.Or(floors.Lump, floors.Wake)
	}
	return least + floors.Wake*math.Sqrt(s.norm.view.Goal.Tol) // a condensate is measured against the wake that is left
}

// widest is the most that a cell may be. It shrinks with the tolerance, so that no two runs have the same mesh.
func (s *sizer) widest() float64 {
	return s.norm.equation.Epoch.Model.Domain.Length() / (leastCells * math.Pow(1e-5/s.norm.view.Goal.Tol, 1.0/12))
}

// refinable reports whether cell i is well above that.
func (s *sizer) refinable(i int) bool {
	c := s.norm.equation.Grid.Cells
	return c.Widths[i] > aboveFloor*s.leastWidth(c.Edges[i])
}

// measure sets the ratios by the norm's last weights, and returns the worst that refining can mend.
func (s *sizer) measure() (worst float64) {
	q, weights := s.norm.equation, s.norm.weights.Cells
	c, perTarget := q.Grid.Cells, 0.5/s.target()
	s.ratios = slab.Fit(s.ratios, len(c.Edges))
	clear(s.ratios)
	s.coefficients.measure(&s.norm.view, weights, s.ratios, s.target())
	resolveWaves(&s.norm.view, s.ratios)
	for j := 1; j < len(c.Widths); j++ {
		s.ratios[j] += q.Flux.Error(j) * (c.Capacity[j-1]*weights[j-1] + c.Capacity[j]*weights[j]) * perTarget
		if tails := s.norm.weights.TailErrors; len(tails) > 0 {
			s.ratios[j] += (tails[j-1] + tails[j]) * perTarget
		}
		if s.ratios[j] > worst && s.refinable(j) {
			worst = s.ratios[j]
		}
	}
	return worst
}

// measureIsolated adds the cells that no stencil reads. They may hide more of the initial masses than a point mass at the
// centre.
func (s *sizer) measureIsolated(masses []float64) (worst float64) {
	q := s.norm.equation
	c := q.Grid.Cells
	for k, i := range c.Segments[:len(c.Segments)-1] {
		if c.Segments[k+1] > i+1 || !slices.Contains(c.Breaks, i) && !slices.Contains(c.Breaks, i+1) {
			continue
		}
		own, next := masses[i], i+1
		if slices.Contains(c.Breaks, i+1) {
			next = max(i-1, 0)
		}
		if k := slices.Index(c.Core, i); k >= 0 {
			own -= initialMassAt(q.Epoch, c.Owner(k)) / float64(len(c.Owner(k).Core))
		}
		hidden := (own - 2*masses[next]*c.Capacity[i]/c.Capacity[next]) * s.norm.weights.Cells[i] / s.target()
		if hidden > 1 && s.refinable(i) {
			worst, s.ratios[max(i, next)] = max(worst, hidden), hidden
		}
	}
	return worst
}

// initialMassAt is the part of the initial data that lies on a singular point, and belongs to the region that is solved for.
func initialMassAt(e *analysis.Epoch, s *profile.Singularity) float64 {
	mass := e.Model.PointMassAt(e.Center + s.At)
	if s.Mid == 0 {
		return mass / e.Region.Copies()
	}
	return mass
}

// sizes appends the widths that would meet the target, at distances from the centre of the measured density p. No width
// changes by a factor outside the given range. It uses the ratios up.
func (s *sizer) sizes(dst []mesh.Size, p *profile.Profile, finest, coarsest float64) []mesh.Size {
	q, n, factors := s.norm.equation, len(p.Mass), s.ratios
	for j := 1; j < n; j++ {
		ratio, order := s.ratios[j], 8.0
		if math.IsNaN(ratio) { // the steps report what overflows
			ratio = 1
		} else if ratio > 1 {
			order = q.Flux.Order(j) + 1
			if s.norm.weights.Discounted[j] {
				order += 2
			}
		}
		factors[j] = min(max(math.Exp(-math.Log(ratio)/order), finest), coarsest)
	}
	factors[0], factors[n] = coarsest, coarsest
	// An error passes through 0 here and there, smoothing widens the finest cells, and fronts move: so a size holds for
	// some cells around.
	reach, widest := int(0.5/growth(s.norm.view.Goal.Tol))+2, s.widest()
	for j, at := range p.Edges {
		factor := slices.Min(factors[max(j-reach, 0) : min(j+reach, n)+1])
		before, after := max(j-1, 0), min(j+1, n)
		y, width := p.Y(at), (p.Y(p.Edges[after])-p.Y(p.Edges[before]))/float64(after-before)
		dst = append(dst, mesh.Size{At: y, Width: max(min(factor*width, widest), s.leastWidth(y))})
	}
	return dst
}

// Unresolved is the relative error of the density within a radius, which underflow keeps any run from mending.
type Unresolved struct{ Error, Radius float64 }

// Max returns the greater error within the greater radius.
func (u Unresolved) Max(v Unresolved) Unresolved {
	return Unresolved{max(u.Error, v.Error), max(u.Radius, v.Radius)}
}

// unresolved sums the last measured errors in cells of the least width, while they matter.
func (s *sizer) unresolved() (u Unresolved) {
	q, v := s.norm.equation, &s.norm.view
	collapsing := q.Epoch.Condenses() && !v.Condensates.Blowup.Happened() && q.Flux.G[0] < 2*q.Flux.G[1] // after that, little time is left to err in
	if s.underflow == 0 || !v.Goal.Pointwise && !collapsing {
		return u
	}
	c := q.Grid.Cells
	for j, width := range c.Widths {
		if width <= aboveFloor*s.underflow.LeastWidth(c.Edges[j]) {
			u.Error += s.ratios[j] * s.target()
			u.Radius = max(u.Radius, c.Edges[j+1])
		}
	}
	return u
}
