package fv

import (
	"math"
	"slices"
)

// mesh returns the job's member of the family.
func (p *Plan) mesh(job Job) mesh {
	if job.Uniform {
		return p.uniformMesh(job.Cells)
	}
	refinement := 1 << job.Level
	counts := p.counts(job.Cells)
	edges := make([]float64, 0, max(job.Cells, p.Cells()*refinement)+1)
	for side, segments := range p.segments {
		for i, s := range segments {
			edges = s.grading.AppendEdges(edges, counts[side][i]*refinement)
		}
		if side == 0 {
			slices.Reverse(edges)
			edges = append(edges, 0)
		}
	}
	return p.withProbes(newMesh(edges, p.model.Center), refinement)
}

// counts returns the cells in each segment: the plan's own, or the given total in the same proportions.
func (p *Plan) counts(total int) (counts [2][]int) {
	own, left := p.Cells(), total
	for side, segments := range p.segments {
		for i, s := range segments {
			n := s.cells
			if total > 0 {
				n = int(math.Round(float64(left) * float64(s.cells) / float64(own)))
				if i == len(segments)-1 && own > s.cells { // each side must reach its wall
					n = min(max(n, 1), left-1)
				} else if own > s.cells {
					n = max(min(n, left-2), 0)
				}
				own, left = own-s.cells, left-n
			}
			counts[side] = append(counts[side], n)
		}
	}
	return counts
}

func (p *Plan) uniformMesh(cells int) mesh {
	m := p.model
	edges := make([]float64, cells+1)
	size := (m.Right - m.Left) / float64(cells)
	for j := range edges {
		share := float64(j) / float64(cells)
		if edges[j] = (m.Left-m.Center)*(1-share) + (m.Right-m.Center)*share; math.Abs(edges[j]) < 1e-9*size && j%cells != 0 {
			edges[j] = 0
		}
	}
	return p.withProbes(newMesh(edges, m.Center), 1)
}

// withProbes puts the balls' surfaces on faces of the coarsest mesh, at least two of its cells from the centre.
func (p *Plan) withProbes(m mesh, group int) mesh {
	m.resting = p.resting
	for side, direction := range [2]int{-group, group} {
		face := min(max(m.mid+direction, 0), m.cells())
		inside := func(j int) bool { return j >= 0 && j <= m.cells() }
		for k, radius := range p.radii {
			if inside(face + direction) {
				face += direction
			}
			for inside(face+direction) && math.Abs(m.edges[face])*p.widening[side] < 0.9*radius {
				face += direction
			}
			m.probes[side][k] = face
		}
	}
	return m
}
