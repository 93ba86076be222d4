package adapt

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/semidiscrete"
)

// Placement is where and when a mesh is built.
type Placement struct {
	Origin, T float64
	Fitted    bool
}

// layout adds to target sizes what is known in advance: the breakpoints, and the sizes at which the two-point flux beside
// them is accurate.
type layout struct {
	mesh        mesh.Layout
	epoch       *analysis.Epoch
	placement   Placement
	tol         float64
	left, right float64
	smallest    float64
}

func newLayout(e *analysis.Epoch, sizes []mesh.Size, placement Placement, tol float64, breaks []analysis.Break) *layout {
	l := &layout{epoch: e, placement: placement, tol: tol, smallest: float64(semidiscrete.UnderflowOf(e.Model))}
	l.left, l.right = e.Extent(placement.Origin, placement.T)
	l.mesh = mesh.Layout{Breaks: []float64{l.left, l.right}, Sizes: sizes, Growth: growth(tol)}
	if placement.Fitted {
		for _, p := range e.Points {
			if p.At != l.left && p.At != l.right {
				l.add(p.At, l.widthAtPoint(p))
			}
		}
	}
	l.addCusps()
	l.addWalls()
	l.addBreaks(breaks)
	return l
}

// add puts a face at y, with cells of the given width if that is above 0.
func (l *layout) add(y, width float64) {
	if k, found := slices.BinarySearch(l.mesh.Breaks, y); !found && l.left < y && y < l.right {
		l.mesh.Breaks = slices.Insert(l.mesh.Breaks, k, y)
	}
	if l.left <= y && y <= l.right && width > 0 {
		l.mesh.Sizes = append(l.mesh.Sizes, mesh.Size{At: y, Width: max(width, analysis.LeastWidth*math.Abs(y), l.smallest)})
	}
}

func (l *layout) addCusps() {
	e := l.epoch
	for _, c := range e.Cusps {
		y := c.Distance(l.placement.Origin)
		follows := l.placement.Fitted && e.CenterMoves() // the faces then go with the centre
		if c.Order > 0 && (!e.CenterMoves() || c.Central == follows || y == l.left || y == l.right) {
			l.add(y, max(l.widthOfOrder(y, c.Order), c.Least))
		}
	}
}

func (l *layout) addWalls() {
	e := l.epoch
	for side, y := range [2]float64{l.left, l.right} {
		if e.Walls[side].Cusp != 0 && !(e.Region.Reduced && side == 0) { // much of the mass lies within the last cell
			l.add(y, max(math.Abs(y), min(l.right-l.left, e.Model.Domain.Scale())/2)*math.Pow(l.tol, 0.75))
		}
		if e.Contraction > 0 && e.Model.Superlinear() { // in the end all that is left has come from the last cell, and is displaced by its width
			l.add(y, math.Abs(y)*l.tol/2)
		}
		if e.Region.Open(side) {
			l.add(y, l.widthAtOpenWall(side, y))
		}
	}
}

// addBreaks adds those of the coefficients. Across one the flux has first order, and its error shifts mass from one whole
// side to the other.
func (l *layout) addBreaks(breaks []analysis.Break) {
	e := l.epoch
	if l.placement.Fitted && e.CenterMoves() { // the faces would not stay on them
		return
	}
	for _, b := range breaks {
		y, length := b.X-l.placement.Origin, min(b.Length, l.right-l.left)
		for _, wall := range e.Model.Domain.Walls() {
			length = min(length, analysis.GapsPerLength*math.Abs(b.X-wall))
		}
		k := slices.IndexFunc(e.Points, func(p *analysis.SingularPoint) bool { return e.Model.Domain.Same(y, p.At) })
		switch {
		case !l.placement.Fitted || k < 0:
			l.add(y, length*l.tol)
		case e.MovingSinks: // it may cease to be a sink
			l.add(e.Points[k].At, length*l.tol)
		}
	}
}

// widthAtPoint is a power of the tolerance, by the order of the flux there, times the length in which the density settles.
func (l *layout) widthAtPoint(p *analysis.SingularPoint) float64 {
	length := p.DiffusionLength(1 / p.RelaxationRate())
	switch {
	case p.Cusp > 0 && (l.epoch.CenterMoves() || p.Attraction != 0 && p.Power < 1): // the capacity of those cells is dragged along
		return length * min(math.Pow(l.tol, 0.75), max(math.Pow(30*l.tol, 1/(1-p.Cusp)), analysis.Narrowest))
	case p.Cusp != 0 || p.Eta != 0:
		return length * math.Pow(l.tol, 0.75)
	case l.epoch.Model.Drift != nil:
		return length * math.Sqrt(l.tol)
	}
	return length * math.Cbrt(l.tol)
}

// widthOfOrder is that of a cell at y whose error goes like the given power of it.
func (l *layout) widthOfOrder(y, order float64) float64 {
	length := l.epoch.Model.Domain.ScaleAt(y+l.placement.Origin) / 4
	return length * max(math.Pow(l.tol, 1/order), analysis.Narrowest)
}

// widthAtOpenWall is that at a wall which mass passes. The flux has second order there, over the length in which the noise,
// the drift or the time makes the density change. At a singular wall its order is lower.
func (l *layout) widthAtOpenWall(side int, y float64) float64 {
	m := l.epoch.Model
	length := m.Domain.ScaleAt(y+l.placement.Origin) / 4
	if order := l.epoch.Walls[side].Order; order > 0 {
		return l.widthOfOrder(y, order)
	}
	for _, b := range l.epoch.Breaks { // a layer on the wall
		length = min(length, math.Abs(b.X-l.placement.Origin-y))
	}
	inside := y - math.Copysign(1e-9*length, y-m.Domain.Middle()+l.placement.Origin)
	width := math.Inf(1)
	for _, t := range l.epoch.Probes {
		local := m.At(l.placement.Origin, inside, t)
		noise := m.Diffusion * local.H2
		if noise < 1e-6*l.epoch.Rate*length*length*l.tol {
			return length * l.tol
		}
		changes := min(length, math.Sqrt(noise*m.Final))
		if !m.Domain.Periodic {
			changes = min(changes, noise/math.Abs(local.Advection))
		}
		width = min(width, changes*math.Sqrt(l.tol))
	}
	return width
}
