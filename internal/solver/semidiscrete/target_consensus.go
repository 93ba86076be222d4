package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/slab"
)

// consensusTarget is the consensus point.
//
// An implicit step sends a precursor of any tail through all cells, and through wide ones it hardly decays. At a large γ
// even 1e-200 of the mass in a better well would take the consensus point there, long before the noise does. So the cells
// beyond the noise's reach are left out.
type consensusTarget struct {
	equation         *Equation
	point            *consensus.Point
	support, visited [2]float64 // the ends of the initial data, and of the centre's path
	masses           []float64
}

func newConsensusTarget(q *Equation) *consensusTarget {
	m := q.Epoch.Model
	t := &consensusTarget{equation: q, point: consensus.NewPoint(q.Epoch.Weight, m.Mass), visited: [2]float64{math.Inf(1), math.Inf(-1)}}
	t.support[0], t.support[1] = m.Initial.Support(m.Domain)
	return t
}

func (t *consensusTarget) locate(p Point) (float64, error) {
	q := t.equation
	p.Mass = t.weighedMasses(p)
	err := t.point.Locate(q.profileOf(p), q.Grid.Origin+p.Shift, q.options.Tol, q.Center.Length)
	return t.point.Offset, err
}

func (t *consensusTarget) sensitivity(i int, mass float64) float64 {
	return t.point.Sensitivity(i, mass)
}

// weighedMasses returns the masses that the consensus point is taken of.
func (t *consensusTarget) weighedMasses(p Point) []float64 {
	t.masses = slab.Fit(t.masses, len(p.Mass))
	if m := t.equation.Epoch.Model; t.point.Weight.Instant {
		floor := 1e-3 * m.Mass / m.Domain.Length()
		for i, mass := range p.Mass {
			t.masses[i] = mass + floor*t.equation.Grid.Cells.Widths[i]
		}
		return t.masses
	}
	from, to := t.reached(p)
	if to-from == len(p.Mass) {
		return p.Mass
	}
	clear(t.masses)
	copy(t.masses[from:], p.Mass[from:to])
	return t.masses
}

// visit notes a place of the centre.
func (t *consensusTarget) visit(x float64) {
	t.visited = [2]float64{min(t.visited[0], x), max(t.visited[1], x)}
}

// reached returns the range of cells outside which the masses are only a precursor.
func (t *consensusTarget) reached(p Point) (from, to int) {
	from, to = 0, len(p.Mass)
	low, high := t.visited[0], t.visited[1]
	if t.point.Weight.Instant || low > high {
		return from, to
	}
	// The noise is greatest with the centre at the far end of its path.
	e, g := t.equation.Epoch, &t.equation.Grid
	least, center := 1e-6*e.Model.Domain.Scale(), g.Origin+p.Shift
	left := high - noiseReach(e, high-min(t.support[0], low)+least, p.T) - center
	right := low + noiseReach(e, max(t.support[1], high)-low+least, p.T) - center
	placed, edges, faint := g.Map(p.Shift, p.T), g.Cells.Edges, 1e-20*e.Model.Mass
	for placed.Y(edges[from+1]) < left && p.Mass[from] < faint {
		from++
	}
	for placed.Y(edges[to-1]) > right && p.Mass[to-1] < faint {
		to--
	}
	return from, to
}

// noiseReach is the distance from the centre beyond which the noise takes less than e⁻⁷⁰⁰ of the mass in the time t, if that
// starts within the distance r. It is +Inf where no such bound is known.
func noiseReach(e *analysis.Epoch, r, t float64) float64 {
	m, c := e.Model, e.Central
	if m.Powers == nil || m.Drift != nil || m.Convention != 0 || m.Beta < 0 {
		return math.Inf(1)
	}
	way := 2 * math.Sqrt(700*m.Diffusion*c.H2*t) // in ∫ dy/H
	if c.Eta == 1 {
		return r * math.Exp(way)
	}
	power := 1 - c.Eta
	return math.Pow(math.Pow(r, power)+power*way, 1/power)
}

// WithoutPrecursor returns the range of a new mesh's cells outside which the masses had better be dropped, before the
// noise's reach takes them in. It ends only where they fall steeply already, since a new cliff would cost cells and steps.
func (c *Center) WithoutPrecursor(p Point) (from, to int) {
	const cliff = 1e-3
	if c.consensus == nil {
		return 0, len(p.Mass)
	}
	from, to = c.consensus.reached(p)
	for from > 0 && p.Mass[from-1] > cliff*p.Mass[from] {
		from--
	}
	for to < len(p.Mass) && p.Mass[to] > cliff*p.Mass[to-1] {
		to++
	}
	return from, to
}
