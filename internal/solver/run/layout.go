package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
)

// layout adds to the wishes what is known for certain about a mesh with the given origin.
func (t *track) layout(origin float64, focused bool, tol float64) mesh.Layout {
	left, right := t.Extent(origin, t.now())
	l := mesh.Layout{Breaks: []float64{left, right}, Sizes: t.wishes, Growth: growth(tol)}
	// Across a break the flux has a low order, and its error shifts mass from one whole side to the other.
	add := func(y, width float64) {
		if left < y && y < right {
			l.Breaks = append(l.Breaks, y)
		}
		if left <= y && y <= right && width > 0 {
			l.Sizes = append(l.Sizes, mesh.Size{At: y, Width: max(width, 1e-12*math.Abs(y), t.smallest)})
		}
	}
	for k := 0; focused && k < len(t.gauges); k++ {
		g := &t.gauges[k]
		if g.At != left && g.At != right {
			add(g.At, t.widthAt(g, tol))
		}
		if t.deep {
			add(g.At, g.Depth(t.now()))
		}
	}
	add(left, t.widthAtOrigin(tol))
	for side, y := range [2]float64{left, right} {
		if w := t.Walls[side]; w.Cusp != 0 && !(t.Folded && side == 0) { // much of the mass lies within the last cell
			add(y, max(math.Abs(y), (right-left)/2)*math.Pow(tol, 0.75))
		}
		if t.Contracts && t.Crowds() { // in the end all that is left has come from the last cell, and is displaced by its width
			add(y, math.Abs(y)*tol/2)
		}
		if t.Open(side) {
			add(y, t.widthAtPassage(origin, y, tol))
		}
	}
	for _, x := range t.Breaks {
		y := x - origin
		site := slices.IndexFunc(t.Sites, func(s *equation.Site) bool { return math.Abs(y-s.At) < 1e-6*(right-left) })
		switch {
		case !focused || site < 0 && !t.Moves():
			add(y, (right-left)*tol)
		case site >= 0 && t.Wanders && !t.Moves(): // it may cease to be a sink
			add(t.Sites[site].At, (right-left)*tol)
		}
	}
	slices.Sort(l.Breaks)
	l.Breaks = slices.Compact(l.Breaks)
	t.wishes = l.Sizes
	return l
}

// widthAt is that of the cells at a site, whose two-point flux must be accurate.
func (t *track) widthAt(g *condensate.Gauge, tol float64) float64 {
	length := g.Blur(1 / g.Rate())
	switch {
	case g.Cusp > 0 && (t.Moving != nil || g.Pull != 0 && g.Power < 1): // the capacity of those cells is dragged along
		return length * min(math.Pow(tol, 0.75), max(math.Pow(30*tol, 1/(1-g.Cusp)), 1e-100))
	case g.Cusp != 0 || g.Eta != 0:
		return length * math.Pow(tol, 0.75)
	case t.Drift != nil:
		return length * math.Sqrt(tol)
	}
	return length * math.Cbrt(tol)
}

// widthAtPassage is that of the cells at a wall that mass passes, at the distance y from the origin. The flux has second
// order there, over the length in which the noise, the drift or the time makes the density change.
func (t *track) widthAtPassage(origin, y, tol float64) float64 {
	length := (t.Right - t.Left) / 4
	local := t.At(origin, y-math.Copysign(1e-9*length, y-(t.Left+t.Right)/2+origin), t.Final/math.Pi)
	noise := t.Diffusion * local.H2
	if noise < 1e-6*t.Rate*length*length*tol {
		return length * tol
	}
	length = min(length, math.Sqrt(noise*t.Final))
	if !t.Ring {
		length = min(length, noise/math.Abs(local.Pull))
	}
	return length * math.Sqrt(tol)
}
