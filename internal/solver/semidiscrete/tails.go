package semidiscrete

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/banded"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/logtail"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"
)

// Tails carries u = ln f in the thin cells that lead to a better well of the objective. At a large γ they decide the consensus
// point, though they lie far below underflow and hold no mass that counts. There is one such unknown for each cell. In a tail it obeys
// the equation of package logtail. Elsewhere it is the logarithm of the cells' own density, which gives the tails their boundary values.
// The masses do not depend on the tails, except through the centre.
type Tails struct {
	Runs   [][2]int // the ranges of cells that are tails
	Scheme logtail.Scheme
	Rate   []float64 // ∂u/∂t in those, as last evaluated

	equation *Equation
	free     []bool  // by cell: it lies in a run
	retired  float64 // the time from which on there has been none; +Inf until then
	nodes    profile.Nodes
	placed   bool // the stencils are those of the nodes and the runs
	stale    bool // the runs have changed since the last Jacobian
	curve    logtail.Interpolant
	terms    tailTerms
	mismatch []float64 // outside the runs, what u lacks of the cells' density
	perMass  []float64
	storage  slab.Slab
}

// ghosts is how far beyond a run the coefficients' derivatives and the curve read.
const ghosts = 2 * banded.Reach

func (t *Tails) resize() {
	n := t.equation.Grid.Cells.Cells()
	t.Scheme.Resize(n)
	t.storage.Cut(n, &t.Rate, &t.mismatch, &t.perMass)
	t.free, t.Runs, t.placed = slab.Fit(t.free, n), t.Runs[:0], false
	clear(t.free)
}

// Active reports whether there are any.
func (t *Tails) Active() bool { return t != nil && len(t.Runs) > 0 }

// partition finds the runs of thin cells in which F is well below what it is in all others.
func (t *Tails) partition(p Point) {
	q := t.equation
	e, cells, placed := q.Epoch, q.Grid.Cells, q.Grid.Map(p.Shift, p.T)
	was := slices.Clone(t.Runs)
	t.Runs = t.Runs[:0]
	if p.T >= t.retired {
		clear(t.free)
		return
	}
	x := func(j int) float64 { return q.Grid.Origin + p.Shift + placed.Y(cells.Edges[j]) }
	thin := func(i int) bool { return p.Mass[i] < e.Tails.Thin*cells.Widths[i] }
	bulkLeast := math.Inf(1)
	for from, to := 0, 0; from < len(p.Mass); from = to {
		for to < len(p.Mass) && thin(to) == thin(from) {
			to++
		}
		if thin(from) {
			t.Runs = append(t.Runs, [2]int{from, to})
		} else {
			bulkLeast = min(bulkLeast, e.Weight.LeastBetween(x(from), x(to)))
		}
	}
	t.Runs = slices.DeleteFunc(t.Runs, func(run [2]int) bool {
		return !(e.Weight.Gamma.Most*(bulkLeast-e.Weight.LeastBetween(x(run[0]), x(run[1]))) > analysis.LeastGain)
	})
	if t.retired = math.Inf(1); len(t.Runs) == 0 && p.T > 0 {
		t.retired = p.T
	}
	clear(t.free)
	for _, run := range t.Runs {
		for i := run[0]; i < run[1]; i++ {
			t.free[i] = true
		}
	}
	changed := !slices.Equal(was, t.Runs)
	t.placed, t.stale = t.placed && !changed, t.stale || changed
}

// around returns a run with so many more cells on each side.
func (t *Tails) around(run [2]int, more int) (from, to int) {
	return max(run[0]-more, 0), min(run[1]+more, len(t.free))
}

// place puts the nodes where the cells of a density lie.
func (t *Tails) place(p *profile.Profile) {
	moved := t.nodes.SampleMiddles(p)
	copy(t.Scheme.Y, t.nodes.Y)
	if !t.placed || moved && t.equation.Grid.Motion.Moves() {
		for _, run := range t.Runs {
			t.Scheme.Place(t.around(run, ghosts))
		}
	}
	t.placed = true
	t.curve.Reset(t.Scheme.Y, t.Scheme.Blending)
}

// evaluate sets Rate and the mismatch. The flux must have reconstructed the point's masses.
func (t *Tails) evaluate(p Point) error {
	q := t.equation
	density := q.profileOf(p)
	t.place(density)
	t.logDensity(t.mismatch, density)
	for i, free := range t.free {
		t.mismatch[i], t.perMass[i], t.Rate[i] = t.mismatch[i]-p.Log[i], 1/(p.Mass[i]+1e-3*q.Epoch.Tails.Thin*density.Widths[i]), 0
		if free {
			t.mismatch[i] = 0
		}
	}
	if err := t.terms.set(t, p); err != nil {
		return err
	}
	for _, run := range t.Runs {
		if !p.Frozen {
			from, to := t.around(run, ghosts)
			t.Scheme.Smoothness(p.Log, from, to)
		}
		for i := run[0]; i < run[1]; i++ {
			t.Rate[i] = t.Scheme.Rate(p.Log, i)
		}
	}
	return nil
}

// logDensity sets dst to ln f at the nodes. It keeps that near the cells' means, and finite in empty ones.
func (t *Tails) logDensity(dst []float64, p *profile.Profile) {
	t.nodes.Density(dst)
	floor := 1e-30 * t.equation.Epoch.Tails.Thin
	for i, f := range dst {
		dst[i] = max(f, p.Mean(i)/8, floor)
	}
	vec.Log(dst, dst)
}

// solve completes a correction of the masses by that of the logarithms, as [Equation.Solve] does.
func (t *Tails) solve(logs, masses []float64, rate *Rate, scale float64) {
	if !t.Active() {
		clear(logs)
		return
	}
	for i, free := range t.free {
		if free {
			logs[i] += scale * rate.Logs[i]
			continue
		}
		logs[i] = masses[i] * t.perMass[i]
		if rate.mismatch != nil && scale != 0 {
			logs[i] += rate.mismatch[i]
		}
	}
	t.Scheme.Solve(logs)
}

// weighed returns them as the consensus point takes them; nil if there are none.
func (t *Tails) weighed(p Point, density *profile.Profile) *consensus.Tails {
	if !t.Active() {
		return nil
	}
	t.place(density)
	return &consensus.Tails{Runs: t.Runs, Curve: &t.curve, Log: p.Log}
}
