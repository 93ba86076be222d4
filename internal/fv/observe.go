package fv

import (
	"math"
	"sort"

	"fpsolve/internal/fv/kernel"

	"gonum.org/v1/gonum/floats"
)

// Sample holds the diagnostics of one run at one time. What the mesh does not resolve is NaN.
type Sample struct {
	Mass, Min, Max, Center, V, U, L2, L2Weighted, FreeEnergy float64

	// Excess is the mass in each of the three balls, less that of the critical profile where there is one.
	Excess [3]float64
}

// Cells is the mass in the cells of a mesh, whose edges are distances from the centre.
type Cells struct {
	Edges, Masses []float64
	Core          [2]int // the edges between which no mesh resolves the density; equal if there are none
}

// Trace is what one run measured on one line, as far as it came.
type Trace struct {
	Samples   []Sample
	Snapshots []Cells
	Balls     [][]float64 // for each radius, the mass within it at each time
	Crossing  [3]float64  // when each ball blew up; NaN if it did not
	Reach     [3]float64  // the balls' radii to the power in which their errors go, relative to the first
	Faint     float64     // ∫ |c − x*| dt over the times when mass near underflow decided the consensus point
	Tol       float64     // the mean error that a step was allowed
	Shocks    bool        // many steps met one
	Work      float64     // about cells times Newton iterations, besides those that the output times force
	Cells     int
	Steps     int
}

func (l *line) observe(t float64) (Sample, error) {
	s := Sample{Mass: floats.SumCompensated(l.mass), Min: math.Inf(1), Center: l.center, FreeEnergy: math.NaN()}
	var core Sample // the part of the sums and of the maximum from the innermost cells, which may not resolve it
	coreFirst, coreEnd := l.mid-1, l.mid+1
	if l.Core.Sticky {
		coreFirst, coreEnd = l.probes[0][0], l.probes[1][0]
	}
	for first := 0; first < l.cells(); first += block {
		y, h2, _, err := l.sampleCoefficients(first, min(first+block, l.cells()))
		if err != nil {
			return s, err
		}
		for k := range y {
			i := first + k
			mass, f, arm, part := l.mass[i], l.mass[i]*l.perVolume[i], y[k], &s
			if coreFirst <= i && i < coreEnd {
				arm, part = l.arm(i), &core
			}
			d, square := l.center-l.Minimizer+arm, mass*f
			if part.L2Weighted += square * h2[k]; t > 0 && l.Core.Eta > 0 {
				square *= l.cuspFactor(i)
			}
			s.V, s.Min = s.V+mass*d*d, lesser(s.Min, f)
			part.L2, part.Max = part.L2+square, -lesser(-part.Max, -f)
			if l.Core.Eta == 0 || arm != 0 {
				s.U += mass * d * d * h2[k]
			}
		}
	}
	l.addCore(&s, core, t)
	if l.plan.deep && l.Core.Regime != Bounded {
		for k := range s.Excess {
			s.Excess[k] = l.ballMass(k) - l.watch.critical[k]
		}
	}
	var err error
	if l.HasFreeEnergy {
		s.FreeEnergy, err = l.freeEnergy(l.mass)
	}
	return s, err
}

// addCore completes the maximum and the norms, or makes them NaN where an unresolved peak at the centre decides them.
func (l *line) addCore(s *Sample, core Sample, t float64) {
	peaked := false
	if l.Core.Sticky { // single cells are rough there, but not the mean over a ball
		core.Max = l.ballMass(0) / l.ballWidth(0)
		peaked = core.Max > 1.002*l.ballMass(1)/l.ballWidth(1)
	} else if l.plan.deep {
		smooth := l.smoothDensity
		peaked = max(smooth(l.mid-1), smooth(l.mid)) > 1.02*max(smooth(l.mid-2), smooth(l.mid+1))
	}
	cusp := t > 0 && l.shapePower() > 0
	s.Max = nanIf(max(s.Max, core.Max), cusp || peaked && core.Max > s.Max)
	s.L2 = nanIf(math.Sqrt(s.L2+core.L2), cusp && l.Core.Eta >= 0.25 || peaked && core.L2 > 1e-3*s.L2)
	s.L2Weighted = nanIf(math.Sqrt(s.L2Weighted+core.L2Weighted), peaked && core.L2Weighted > 1e-3*s.L2Weighted)
}

func nanIf(v float64, unresolved bool) float64 {
	if unresolved {
		return math.NaN()
	}
	return v
}

// cuspFactor corrects mass·f to ∫ f² dy in the cells near the centre, where f goes like |y|^(−2η).
func (l *line) cuspFactor(i int) float64 {
	const nearCells = 16
	q := l.shapePower()
	if q == 0 || q >= 0.5 || i < l.mid-nearCells || i >= l.mid+nearCells {
		return 1
	}
	return volumeShape(l.edges[i], l.edges[i+1], l.nodes[i], 2*q) / l.volumes[i]
}

// freeEnergy is Σ mass·(Ψ(g)/g + Φ). A condensate's part is the limit of that for large g.
func (l *line) freeEnergy(masses []float64) (float64, error) {
	strength := l.Lambda / ((2 - 2*l.Core.Eta) * l.Diffusion)
	if l.Alpha == 0 {
		strength *= 1 + l.Beta
	}
	energy := 0.0
	for first := 0; first < l.cells(); first += block {
		y, h2, _, err := l.sampleCoefficients(first, min(first+block, l.cells()))
		if err != nil {
			return 0, err
		}
		n := len(y)
		g, perMass := l.work[4][:n], l.work[5][:n]
		for k := range g {
			g[k] = masses[first+k] * l.perVolume[first+k] * h2[k]
		}
		l.entropy.perMass(perMass, g, l.work[6][:n], l.work[7][:n])
		for k := range g {
			energy += masses[first+k] * (perMass[k] + strength*y[k]*y[k]/h2[k])
		}
	}
	return energy, nil
}

// snapshot gathers the masses in groups of the given number of cells.
func (l *line) snapshot(group int) Cells {
	n := l.cells() / group
	c := Cells{Edges: l.edges, Masses: make([]float64, n)}
	c.Core = [2]int{l.mid / group, l.mid / group}
	if l.plan.deep || l.moving != nil && l.shapePower() > 0 {
		c.Core = [2]int{l.probes[0][0] / group, l.probes[1][0] / group}
	}
	radius := l.restlessRadius()
	for radius > 0 && c.Core[0] > 0 && l.edges[(c.Core[0]-1)*group] > -radius {
		c.Core[0]--
	}
	for radius > 0 && c.Core[1] < n && l.edges[(c.Core[1]+1)*group] < radius {
		c.Core[1]++
	}
	for i := range c.Masses {
		c.Masses[i] = floats.Sum(l.mass[i*group:][:group])
	}
	if l.stretch != [2]float64{1, 1} || l.slide != 0 || group > 1 {
		c.Edges = make([]float64, n+1)
		for j := range c.Edges {
			c.Edges[j] = l.edge(j * group)
		}
	}
	return c
}

// massBelow is the mass on the left of y, with a limited linear density in the cell that holds y.
func (l *line) massBelow(y float64) float64 {
	n := l.cells()
	i := sort.Search(n, func(i int) bool { return l.edge(i+1) > y })
	below := floats.Sum(l.mass[:i])
	if i == n || y <= l.edge(0) {
		return below
	}
	s, tilt := (y-l.edge(i))/(l.edge(i+1)-l.edge(i)), 0.0
	if f := func(i int) float64 { return l.mass[i] * l.perVolume[i] }; i > 0 && i < n-1 && f(i) > 0 {
		tilt = min(max(kernel.Slope(f(i-1), f(i), f(i+1))/f(i), -2), 2)
	}
	return below + l.mass[i]*s*(1+tilt*(s-1)/2)
}
