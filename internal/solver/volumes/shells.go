package volumes

import (
	"math"
	"slices"
)

// inShells reports whether the density of a radial problem is a + b·r² near the origin, where no stencil serves.
func (l *Line) inShells() bool { return l.high && l.Radial > 0 && l.Left == 0 && l.Core.Eta == 0 }

// locateInShells makes the two-point flux exact for such a density. A node is then the root mean square radius of its shell.
func (l *Line) locateInShells() {
	c := &l.coefficients
	for i := range l.Cells.Cells() {
		if c.nodes[i] = math.Sqrt(meanSquare(c.faces[i], c.faces[i+1], float64(l.Radial))); i > 0 {
			c.gaps[i] = (c.nodes[i] - c.nodes[i-1]) * (c.nodes[i] + c.nodes[i-1]) / (2 * c.faces[i])
		}
	}
}

// meanSquare is that of the radius in a shell of d dimensions.
func meanSquare(inner, outer, d float64) float64 {
	ratio := math.Log1p((inner - outer) / outer)
	return outer * outer * d / (d + 2) * math.Expm1((d+2)*ratio) / math.Expm1(d*ratio)
}

// setSkew tells the flux how to count the errors that the growth of the spheres causes.
func (l *Line) setSkew() {
	cells, c := l.Cells, &l.coefficients
	radii, squares, d := c.work, c.widths[:cells.Cells()], float64(l.Radial)
	if l.Origin == 0 {
		d -= l.Core.Cusp
	}
	for j, y := range cells.Edges {
		if radii[j] = l.Origin + y; j > 0 {
			squares[j-1] = meanSquare(radii[j-1], radii[j], d)
		}
	}
	exempt, lone := slices.Clone(cells.Breaks), 0.1
	for _, i := range cells.Core { // a point mass is no slope
		exempt = append(exempt, i, i+1)
	}
	if l.inShells() {
		lone = min(0.003*d, lone) // what is left adds up over about d cells
	}
	l.Flux.SetMetricError(cells.Capacity, radii, squares, lone, exempt)
}
