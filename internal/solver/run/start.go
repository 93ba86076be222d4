package run

import (
	"context"
	"math"
	"slices"
	"sort"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

func (w *Workspace) start(ctx context.Context, job Job) (*run, error) {
	if slices.ContainsFunc(job.Equations, func(e *equation.Equation) bool { return e.Varies }) {
		job.Times, job.Snapshots, job.Checks = before(job.Times), before(job.Snapshots), before(job.Checks)
	}
	r := &run{Job: job, Workspace: w}
	r.system.Interrupted = ctx.Err
	var state []float64
	for i, e := range job.Equations {
		if i == len(w.buffers) {
			w.buffers = append(w.buffers, new(buffers))
		}
		t := newTrack(r, e, w.buffers[i])
		r.tracks, r.system.Lines = append(r.tracks, t), append(r.system.Lines, &t.Line)
		unknowns, err := t.start(i)
		if err != nil {
			return nil, err
		}
		state = append(state, unknowns...)
	}
	if job.Couple != nil {
		r.system.Couple = r.couple
		var err error
		if state, err = r.settleTogether(state); err != nil {
			return nil, err
		}
	}
	r.stepper = &w.ownStepper
	r.stepper.Start(&r.system, state)
	r.stepper.Tol = r.stepTol()
	return r, r.resume()
}

func before(times []float64) []float64 {
	early := make([]float64, len(times))
	for k, t := range times {
		early[k] = equation.Before(t)
	}
	return early
}

// resume prepares the steps from the stepper's state, which is on new meshes.
func (r *run) resume() error {
	for _, t := range r.tracks {
		unknowns := t.unknowns(r.stepper.State)
		if t.SetTime(r.stepper.Time); t.Moving != nil {
			if err := t.Moving.Ease(unknowns, r.stepper.Time, max(10*r.stepper.Last(), 1e-6*t.earliest)); err != nil {
				return err
			}
		}
		if err := t.Drive(unknowns, r.stepper.Time); err != nil {
			return err
		}
		t.weigh(unknowns, t.unknowns(r.stepper.Weights), r.stepper.Time)
		t.calm(t.unknowns(r.stepper.Weights))
		t.trace.Cells = max(t.trace.Cells, t.Cells.Cells()*int(t.Copies()))
	}
	if r.Single == nil || r.Single.Dt == 0 { // given steps are solved to rounding
		r.stepper.Frames = r.system.Frames(r.stepper.Frames[:0])
	}
	r.setMark()
	return nil
}

// start returns the initial unknowns of the equation with the given number.
func (t *track) start(number int) ([]float64, error) {
	if single := t.run.Single; single != nil {
		m, origin, focused := single.mesh(t, number)
		if unknowns := t.project(m, origin, focused); t.Moving == nil {
			return unknowns, nil
		}
		return t.settle(func(m mesh.Mesh, origin float64) []float64 { return t.project(m, origin, focused) })
	}
	unknowns, err := t.startAdapted(t.Origin)
	if t.run.first = unknowns; err == nil {
		if e := t.lead(0); e != t.Equation {
			t.adopt(e)
			t.noteStart()
			return t.startAdapted(e.Center)
		}
	}
	return unknowns, err
}

// startAdapted refines a mesh until the initial data, and their consensus point, are resolved on it.
func (t *track) startAdapted(origin float64) (unknowns []float64, err error) {
	const mostPasses = 200
	focused := t.Singular() || t.Follows
	t.SetTime(0)
	t.wishes = slab.Fit(t.wishes, 1)[:0]
	for pass := range mostPasses {
		unknowns = t.project(t.maker.Build(t.layout(origin, focused, t.run.Tol)), origin, focused)
		center := origin
		if t.Moving != nil {
			if center, err = t.Moving.Locate(unknowns); err != nil {
				return nil, err
			}
			center = t.OffWalls(center)
		}
		masses, _ := t.Split(unknowns)
		t.run.change = slab.Fit(t.run.change, len(unknowns))
		weights := t.run.change
		if err := t.Drive(unknowns, 0); err != nil {
			return nil, err
		}
		t.weigh(unknowns, weights, 0)
		worst := max(t.measure(weights), t.measureLone(masses, weights))
		settled := math.Abs(center-origin) <= 0.1*t.run.Tol*t.spread && focused == t.needsFocus(unknowns)
		if worst <= tolerated/2 && settled || pass == mostPasses-1 || t.Cells.Cells() > mostCells {
			break
		}
		t.wish(unknowns, finestStep, coarsestStep)
		for k := range t.wishes {
			t.wishes[k].At += origin - center
		}
		origin, focused = center, t.needsFocus(unknowns)
	}
	t.history.add(t)
	return unknowns, nil
}

// project puts the line on a mesh, and returns the initial unknowns there.
func (t *track) project(m mesh.Mesh, origin float64, focused bool) []float64 {
	t.Use(t.Lay(m, origin, focused), origin, focused)
	unknowns := make([]float64, t.Unknowns())
	masses, _ := t.Split(unknowns)
	edges := m.Edges
	if t.Folded { // the other half, so that its point masses stay there
		edges = slices.Concat([]float64{t.Left - origin}, edges)
	}
	all := t.Initial.CellMasses(origin, edges)
	copy(masses, all[len(all)-len(masses):])
	t.placeAtoms(masses, origin)
	floats.Scale(t.Mass/t.Copies()/floats.SumCompensated(masses), masses)
	return unknowns
}

// placeAtoms shares each point mass between the two nearest cells, so that its mean position is kept.
func (t *track) placeAtoms(masses []float64, origin float64) {
	c := t.Cells
	for _, atom := range t.Initial.PointMasses() {
		y := atom.X - origin
		i := sort.SearchFloat64s(c.Edges, y) - 1
		if i < 0 || slices.Contains(c.Core, i) || math.Min(y-c.Edges[i], c.Edges[i+1]-y) <= 2e-13*math.Abs(y) {
			continue
		}
		other := i + 1
		if y < c.Middle(i) {
			other = i - 1
		}
		if other >= 0 && other < len(masses) {
			moved := atom.Mass * (y - c.Middle(i)) / (c.Middle(other) - c.Middle(i))
			masses[i], masses[other] = masses[i]-moved, masses[other]+moved
		}
	}
}

// measureLone is measure for the cells that no stencil reads. They may hide more of the initial data than a point mass at
// the centre.
func (t *track) measureLone(masses, weights []float64) (worst float64) {
	c := t.Cells
	for k, i := range c.Segments[:len(c.Segments)-1] {
		if c.Segments[k+1] > i+1 || !slices.Contains(c.Breaks, i) && !slices.Contains(c.Breaks, i+1) {
			continue
		}
		own, next := masses[i], i+1
		if slices.Contains(c.Breaks, i+1) {
			next = max(i-1, 0)
		}
		if k := slices.Index(c.Core, i); k >= 0 {
			own -= t.pointMassAt(c.Owner(k)) / float64(len(c.Owner(k).Core))
		}
		hidden := (own - 2*masses[next]*c.Capacity[i]/c.Capacity[next]) * weights[i] / t.target()
		if hidden > 1 && c.Widths[i] > 4*t.least(c.Edges[i]) {
			worst, t.factors[max(i, next)] = max(worst, hidden), hidden
		}
	}
	return worst
}

// pointMassAt is the part of the initial data that lies on a focus, and belongs to the part that is solved for.
func (t *track) pointMassAt(f *profile.Singularity) float64 {
	mass := t.Sites[slices.IndexFunc(t.Sites, func(s *equation.Site) bool { return s.At == f.At })].PointMass()
	if f.Mid == 0 {
		return mass / t.Copies()
	}
	return mass
}
