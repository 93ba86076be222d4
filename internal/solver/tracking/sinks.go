// Package tracking looks after sinks of the drift that move. The centre follows one of them, so that the mesh can resolve a
// condensate there. A condensate at any other ends the run.
package tracking

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/semidiscrete"
)

// Scene is an equation at one time. Its flux must have been evaluated there.
type Scene struct {
	Equation    *semidiscrete.Equation
	Condensates *condensate.Detector
	Unknowns    []float64
	T           float64
}

// drift is the whole drift of a scene, on its grid.
type drift struct {
	epoch     *analysis.Epoch
	state     semidiscrete.State
	advection []float64 // −b; advection[i] is at the right face of cell i
}

func driftOf(s Scene) drift {
	state := s.Equation.Describe(s.Unknowns, s.T)
	return drift{s.Equation.Epoch, state, s.Equation.Advection()}
}

// inner reports whether cell i has two inner faces.
func (d *drift) inner(i int) bool { return 0 < i && i < len(d.advection) }

func (d *drift) local(y float64) model.Local {
	return d.epoch.Model.At(d.state.Place.Center, y, d.state.Place.T)
}

// sinkIn returns the sink in an inner cell, whose faces lead toward each other.
func (d *drift) sinkIn(i int) *analysis.SingularPoint {
	p, a := d.state.Profile, d.advection
	left, right := p.Y(p.Edges[i]), p.Y(p.Edges[i+1])
	at := left + (right-left)*a[i-1]/(a[i-1]-a[i])
	local, rise := d.local(at), a[i]-a[i-1]
	if wider := a[min(i+1, len(a)-1)] - a[max(i-2, 0)]; wider < 1.5*rise { // a jump
		local.Advection = rise / 2
		return d.epoch.TransientPoint(at, local, 0)
	}
	local.Advection = rise / (right - left)
	return d.epoch.TransientPoint(at, local, 1)
}

// sinkAtWall returns that in the first or the last cell.
func (d *drift) sinkAtWall(i int) *analysis.SingularPoint {
	at := d.state.Profile.Y(d.state.Profile.Middle(i))
	local := d.local(at)
	local.Advection = math.Abs(d.advection[min(i, len(d.advection)-1)])
	return d.epoch.TransientPoint(at, local, 0)
}

// downstream returns the cell that the drift takes the mass of cell i to.
func (d *drift) downstream(i int) int {
	for i < len(d.advection) && d.advection[i] <= 0 {
		i++
	}
	for i > 0 && d.advection[i-1] > 0 {
		i--
	}
	return i
}

// gathersIn reports whether the drift leads into cell i from both sides, or against a wall that holds the mass.
func (d *drift) gathersIn(i int) bool {
	a, region := d.advection, &d.epoch.Region
	switch {
	case d.inner(i):
		return a[i-1] <= 0 && a[i] > 0
	case region.Domain.Periodic && !region.Reduced:
		return semidiscrete.ConvergesOnWalls(a)
	case i == 0:
		return a[0] > 0 && !region.Open(0) && !region.Reduced && region.Domain.Radial == 0
	}
	return a[i-1] <= 0 && !region.Open(1)
}

// pointNear returns the epoch's singular point within a width of cell i, or nil.
func (d *drift) pointNear(i int) *analysis.SingularPoint {
	c := d.state.Profile.Cells
	for _, p := range d.epoch.Points {
		if math.Abs(p.At-c.Middle(i)) <= 1.5*c.Widths[i] || d.epoch.Model.Domain.Same(p.At, c.Middle(i)) {
			return p
		}
	}
	return nil
}
