package semidiscrete

import (
	"math"

	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"

	"gonum.org/v1/gonum/floats"
)

// positions are those of a grid's faces and nodes, as distances from the centre. A node is the middle of a cell.
type positions struct {
	faces, nodes []float64
	gaps         []float64 // a difference of g between two nodes, over its derivative at the face between them
	shells       int       // if not 0, the dimension in which a node is the root mean square radius of its shell
}

func (p *positions) set(cells *profile.Cells, placed mesh.Map) {
	n := cells.Cells()
	for j, at := range cells.Edges {
		p.faces[j] = placed.Y(at)
	}
	if p.shells > 0 {
		p.setInShells(n)
		return
	}
	for i := range n {
		p.nodes[i] = (p.faces[i] + p.faces[i+1]) / 2
	}
	floats.SubTo(p.gaps[1:n], p.nodes[1:n], p.nodes[:n-1])
}

// setInShells makes the two-point flux exact for g = a + b·r².
func (p *positions) setInShells(cells int) {
	for i := range cells {
		p.nodes[i] = math.Sqrt(meanSquare(p.faces[i], p.faces[i+1], float64(p.shells)))
	}
	for j := 1; j < cells; j++ {
		p.gaps[j] = (p.nodes[j] - p.nodes[j-1]) * (p.nodes[j] + p.nodes[j-1]) / (2 * p.faces[j])
	}
}

func (p *positions) innerFaces() []float64 { return p.faces[1 : len(p.faces)-1] }
