package semidiscrete

import "fpsolve/internal/solver/profile"

// Transfer takes the unknowns of an equation from the grid and the epoch that it had to those that it has since been given.
type Transfer struct {
	equation *Equation
	masses   *profile.Transfer
	density  *profile.Profile
	tails    *keptTails // nil without those
	shifts   bool       // the centre was an unknown
}

// NewTransfer keeps the density at a point, before the equation changes.
func NewTransfer(q *Equation, p Point, masses *profile.Transfer) *Transfer {
	density := q.Reconstruct(p).Clone()
	return &Transfer{equation: q, masses: masses, density: density, tails: q.Tails.keep(density), shifts: q.Center != nil}
}

// Plan sets dst to the unknowns src of that point, on a grid whose origin lies offset beyond its centre and is the new one.
func (t *Transfer) Plan(dst, src []float64, offset float64) {
	g := &t.equation.Grid
	t.masses.Plan(dst[:g.Cells.Cells()], t.density, g.Cells.Edges, offset)
	if t.tails != nil {
		t.tails.plan(g, offset)
	}
	t.moveOthers(dst, src)
}

// Apply moves a change of the unknowns likewise.
func (t *Transfer) Apply(dst, src []float64) {
	before, after := len(t.density.Mass), t.equation.Grid.Cells.Cells()
	t.masses.Apply(dst[:after], src[:before])
	if t.shifts {
		dst[after] = src[before]
	}
	t.moveOthers(dst, src)
}

func (t *Transfer) moveOthers(dst, src []float64) {
	q := t.equation
	if t.tails != nil {
		t.tails.apply(q.Logs(dst), src[len(t.density.Mass)+1:])
	}
	if absorbed := q.Absorbed(dst); absorbed != nil {
		copy(absorbed, src[len(src)-len(absorbed):])
	}
}
