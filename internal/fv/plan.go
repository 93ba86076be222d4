package fv

import (
	"math"
	"slices"

	"fpsolve/grid"
)

// Plan is a family of nested meshes for a model.
type Plan struct {
	model     *Model
	resting   bool // the mesh stays where it is as the centre moves
	frozen    bool // the centre stays where it starts
	deep      bool
	core      float64    // cells are equal within about this distance of the centre, and grow in proportion beyond
	radii     [3]float64 // of the balls in which blow-up is measured
	earliest  float64    // a blow-up before this time needs smaller balls
	horizon   float64    // if not 0, the time to collapse that the first ball's threshold stands for
	power     float64    // of the radius, in the error of measuring in a ball
	steepest  float64    // the value of |y|^(2η) f at the centre past which a shallow mesh fails; 0 if there is none
	widening  [2]float64 // how much each side may stretch as the centre moves
	shrinking *contraction
	segments  [2][]segment
}

// segment is a stretch of one side between points that must be edges.
type segment struct {
	grading *grid.Grading
	cells   int
}

const (
	leastCells  = 104 // of the coarsest mesh, on which densities are reported
	coarsestXi  = 0.4 // its cells' size, in units of the wanted density
	deepestCore = 1e-105
)

// NewPlan lays out the meshes. All its lengths come from the model, so a change of units changes nothing.
func NewPlan(m *Model, d Depth) (*Plan, error) {
	p := &Plan{model: m, deep: d.Time > 0, frozen: d.Frozen, widening: [2]float64{1, 1}, shrinking: newContraction(m)}
	// A smooth density needs no fine cells at the centre, and a mesh at rest keeps the thin tails that can decide the
	// consensus point from being blurred by its motion.
	low, high := m.path()
	p.resting = m.Weight != nil && !p.deep && !m.Core.Sticky && m.Core.Eta == 0 && m.Core.Kappa == 0 && high-low < 25*m.steadyWidth()
	if !d.Settled && m.Core.Regime != Absorbing {
		p.earliest = d.Time / 5
	}
	p.chooseCore(d)
	walls := [2]float64{m.Left - m.Center, m.Right - m.Center}
	features, length := findFeatures(m, d), 0.0
	if p.resting {
		features.addPath(low, high)
	}
	for side, wall := range walls {
		if wall == 0 {
			continue
		}
		if m.Weight != nil && !p.resting {
			p.widening[side] = max(1, (m.Center+wall-low)/wall, (m.Center+wall-high)/wall)
		}
		density := features.density(p, side, wall)
		from := 0.0
		for _, to := range append(features.breaks(wall, density), wall) {
			grading, err := grid.NewGrading(from, to, density)
			if err != nil {
				return nil, err
			}
			p.segments[side] = append(p.segments[side], segment{grading: grading})
			from, length = to, length+grading.Length()
		}
	}
	size := min(coarsestXi, length/leastCells)
	for _, segments := range p.segments {
		for i := range segments {
			segments[i].cells = int(math.Ceil(segments[i].grading.Length() / size))
		}
	}
	return p, nil
}

// Deep reports whether the plan can follow blow-up.
func (p *Plan) Deep() bool { return p.deep }

// gathers reports whether the innermost cells may hold mass that they do not resolve.
func (p *Plan) gathers() bool { return p.deep || p.model.Core.Sticky }

// Follows reports whether the cells keep their places relative to the centre.
func (p *Plan) Follows() bool { return !p.resting }

// Damped reports whether noise keeps the density smooth about a fixed centre, as far as the plan has seen.
func (p *Plan) Damped() bool { return !p.gathers() && p.model.Weight == nil && p.shrinking == nil }

// Cells is the size of the coarsest mesh.
func (p *Plan) Cells() int {
	n := 0
	for _, s := range slices.Concat(p.segments[0], p.segments[1]) {
		n += s.cells
	}
	return n
}

// Collapses reports whether blow-up is timed as the work of the drift alone.
func (p *Plan) Collapses() bool { return p.horizon > 0 }
