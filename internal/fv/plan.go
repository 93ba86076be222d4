package fv

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/grid"
)

// Depth says how far toward the centre a plan resolves.
type Depth struct {
	Tol      float64 // the relative accuracy wanted
	Time     float64 // a time not much above the blow-up time; 0 asks for a shallow mesh, which cannot follow blow-up
	Settled  bool    // keep to Time even if blow-up comes far earlier
	Shrink   float64 // multiplies the error of measuring at a finite radius; 0 is 1
	Cells    int     // if not 0, all that the mesh will have
	FirstRow float64 // the first output time after 0
}

// Plan is a family of nested meshes for a model.
type Plan struct {
	model     *Model
	resting   bool // the mesh stays where it is as the centre moves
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
	p := &Plan{model: m, deep: d.Time > 0, widening: [2]float64{1, 1}, shrinking: newContraction(m)}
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

func (p *Plan) chooseCore(d Depth) {
	m, c := p.model, p.model.Core
	length := m.Right - m.Left
	scale := RootMeanSquare(m.Initial, m.Center)
	if scale == 0 {
		scale = length / 10
	}
	if c.Sticky {
		// The whole density contracts at the rate λ, and its bulk drifts inward at D more.
		rate := m.Lambda * (1 + float64(side(m.Alpha == 0))*m.Beta*c.K)
		p.core = 0.01 * scale * math.Exp(-(rate+min(m.Diffusion*c.H2*math.Pow(scale, 2*c.Eta-2), rate))*m.Final)
	} else {
		scale = min(scale, m.steadyWidth())
		p.core = 0.4 * scale
		if c.Eta != 0 { // the cusp spoils the order in the innermost cells
			p.core = scale * math.Pow(0.01*d.Tol, 1/(3-4*c.Eta))
		}
	}
	if p.shrinking != nil && c.Sticky {
		final, _ := p.shrinking.at(m.Final)
		p.core = min(p.core/final, 0.01*scale)
	}
	if m.Weight != nil {
		p.core = min(p.core, m.Weight.width(m.Center, length), m.Weight.width(m.Minimizer, length))
	}

	least := (m.Right - m.Left) * deepestCore
	if d.Cells > 0 { // few cells cannot span many orders of magnitude
		least = max(least, (m.Right-m.Left)*math.Exp(-float64(d.Cells)/4))
	}
	radius, ratio := 3*p.core, 2.0
	if p.power = c.Power; p.deep {
		radius = min(radius, p.chooseRadius(d, scale, 4*least))
		p.core, ratio = radius/4, min(max(math.Pow(2, 1/p.power), 2), 1e6)
	} else if m.nonlinear() && !c.Sticky && c.K > 0 {
		// Here the nonlinear drift outweighs the noise at the distance p.core.
		p.steepest = math.Pow(m.Diffusion*c.H2/(m.Alpha*m.Lambda*m.Beta*c.K*math.Pow(p.core, c.balance)), 1/m.Alpha)
	}
	if p.core < least {
		p.core, radius = least, 4*least
	}
	p.radii = [3]float64{radius, radius * ratio, radius * ratio * ratio}
}

// chooseRadius returns a radius at which the blow-up time and the condensate are off by a small part of the tolerance.
func (p *Plan) chooseRadius(d Depth, scale, least float64) float64 {
	m, c := p.model, p.model.Core
	tol := d.Tol * cmp.Or(d.Shrink, 1)
	switch c.Regime {
	case Absorbing:
		return scale * math.Pow(0.1*tol, 1/c.Power)
	case Advective:
		var radius float64
		radius, p.horizon = m.collapseRadius(0.3*tol*d.Time, d.Time, least)
		return min(radius, 1e-3*scale)
	}
	// The noise must cross the ball in a small part of the time.
	crossed := math.Pow(0.05*tol*m.Diffusion*c.H2*d.Time, 1/(2-2*c.Eta))
	greatest := 0.1 * scale * math.Sqrt(tol)
	// A blow-up far faster than the noise can be timed in a larger ball, as if there were none.
	if radius, horizon := m.collapseRadius(0.3*tol*d.Time, d.Time, least); min(radius, greatest) > 100*crossed {
		p.horizon, p.power = horizon, (m.Alpha-c.Kappa)/(1+m.Alpha)
		return min(radius, greatest)
	}
	return min(crossed, greatest)
}

// collapseRadius returns a ball so small that a density which collapses within the horizon puts less into it than flows
// in over that time. It lengthens the horizon if the radius would be below least.
func (m *Model) collapseRadius(horizon, blowup, least float64) (radius, longer float64) {
	c := m.Core
	inflow := 0.003 * m.Mass / min(m.Final, 30*blowup)
	if c.Eta == 1 { // the noise drains the centre's surroundings meanwhile
		inflow *= math.Exp(-m.Diffusion * c.H2 * blowup)
	}
	for ; ; horizon *= 1.5 {
		radius = math.Exp((math.Log(inflow*horizon) + math.Log(m.Alpha*m.Lambda*m.Beta*c.K*horizon)/m.Alpha) / (1 - c.Kappa/m.Alpha))
		if !(radius < least && horizon < m.Final && horizon > 0) {
			return radius, horizon
		}
	}
}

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
