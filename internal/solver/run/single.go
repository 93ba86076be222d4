package run

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/root"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/stiff"
)

// Single asks for the two-point flux on one mesh throughout.
type Single struct {
	Cells   int
	Uniform bool    // otherwise the mesh is graded as a rough run finds it best
	Dt      float64 // if not 0, a fixed step

	pilots []*history
}

// tol is about the relative error of the cells, which those of measuring should not exceed.
func (s *Single) tol() float64 { return min(max(3/math.Pow(float64(s.Cells), 2), 1e-10), 1e-2) }

// pilotTol does not depend on the number of cells, so that more of them refine the same mesh.
const pilotTol = 1e-3

// history is the widths of all the meshes that a pilot has used.
type history struct {
	resting, following []mesh.Wish // at distances from the first origin, and from the centre
	origin             float64
	focused            bool
	core               float64 // the least width at the centre
	blowup             bool
}

func (h *history) add(t *track) {
	if h == nil {
		return
	}
	c := t.Cells
	if h.resting == nil {
		h.origin, h.core = t.Origin, math.Inf(1)
	}
	for i, width := range c.Widths {
		h.following = append(h.following, mesh.Wish{At: c.Middle(i), Width: width})
		h.resting = append(h.resting, mesh.Wish{At: c.Middle(i) + (t.Origin - h.origin), Width: width})
	}
	for _, i := range c.Core {
		h.focused, h.core = true, min(h.core, c.Widths[i])
	}
}

// fly runs the pilot, as far as it comes with a little work.
func (s *Single) fly(ctx context.Context, job Job) error {
	job.Single, job.Tol, job.MaxWork, job.pilot = nil, pilotTol, 3e6, true
	job.Times, job.Snapshots, job.Checks, job.Observables, job.Progress = slices.Compact([]float64{0, job.Times[1], job.Times[len(job.Times)-1]}), nil, nil, nil, nil
	r, err := new(Workspace).start(ctx, job)
	if err != nil {
		return err
	}
	if err := r.finish(); ctx.Err() != nil {
		return err
	}
	for _, t := range r.tracks {
		t.history.blowup, s.pilots = t.blownUp(), append(s.pilots, t.history)
	}
	return nil
}

// mesh returns that of the equation with the given number, its origin, and whether it is focused.
func (s *Single) mesh(t *track, number int) (m mesh.Mesh, origin float64, focused bool) {
	if s.Uniform {
		left, right := t.Span(t.Center)
		return mesh.Uniform(left, right, s.Cells), t.Center, t.Core.Singular() || t.Core.Regime != equation.Bounded
	}
	h := s.pilots[number]
	if t.wishes = h.resting; h.focused {
		t.wishes = h.following
	}
	if h.blowup { // the errors of measuring it shrink along with those of the cells
		t.wishes = append(t.wishes, mesh.Wish{Width: h.core * math.Pow(min(s.tol()/pilotTol, 1), t.DepthOrder())})
	}
	least := (t.Right - t.Left) * max(math.Exp(-float64(s.Cells)/4), 1e-130) // few cells cannot span many orders of magnitude
	for k := range t.wishes {
		t.wishes[k].Width = max(t.wishes[k].Width, least)
	}
	layout := t.layout(h.origin, h.focused, pilotTol)
	if layout.Cells = s.Cells; len(layout.Breaks) > s.Cells/2+1 {
		layout.Breaks = slices.DeleteFunc(layout.Breaks, func(y float64) bool { return y != 0 && slices.Contains(t.Breaks, y+h.origin) })
	}
	return t.maker.New(layout), h.origin, h.focused
}

// settle returns the unknowns on the present mesh, moved to the consensus point of a density that stays where it is.
// onto gives that density's unknowns on a mesh about an origin.
func (t *track) settle(onto func(m mesh.Mesh, origin float64) ([]float64, error)) (unknowns []float64, err error) {
	first, from := t.Cells.Mesh, t.Origin
	offsetAt := func(origin float64) float64 {
		var center float64
		if err == nil {
			unknowns, err = onto(t.carried(first, from, origin), origin)
		}
		if err == nil {
			center, err = t.Moving.Locate(unknowns)
		}
		if err != nil {
			return 0
		}
		return t.OffWalls(center) - origin
	}
	center, offset, tol := from, offsetAt(from), 1e-13*(t.Right-t.Left)
	for stride := 1.0; math.Abs(offset) > tol && stride < 1e15; stride *= 1.5 {
		next := t.OffWalls(center + stride*offset)
		nextOffset := offsetAt(next)
		if nextOffset*offset < 0 {
			if found, failed := root.Find(offsetAt, center, next, tol); failed == nil {
				offsetAt(found)
			}
			break
		}
		center, offset = next, nextOffset
	}
	return unknowns, err
}

// carried returns a mesh about one origin as it lies when the centre has gone to another.
func (t *track) carried(m mesh.Mesh, from, to float64) mesh.Mesh {
	edges := make([]float64, len(m.Edges))
	left, right := t.Span(to)
	for j, y := range m.Edges {
		switch {
		case !t.Focused:
			edges[j] = y + (from - to)
		case y < 0:
			edges[j] = y * (left / m.Edges[0])
		default:
			edges[j] = y * (right / m.Edges[m.Cells()])
		}
	}
	edges[0], edges[m.Cells()] = left, right
	return mesh.Mesh{Edges: edges, Breaks: m.Breaks}
}

// stride takes one of the equal steps of at most Dt that lead to the next sample.
func (r *run) stride() error {
	s, begin, end := r.stepper, r.Times[r.nextTime-1], r.Times[r.nextTime]
	count := max(math.Ceil((end-begin)/r.Single.Dt*(1-1e-9)), 1)
	step := (end - begin) / count
	time := end - (end-begin)*(count-math.Round((s.Time-begin)/step)-1)/count
	for _, t := range r.tracks {
		t.weighPlainly(t.unknowns(s.State), t.unknowns(s.Weights), s.Time)
	}
	var sound func(before, after []float64) bool
	if t := r.tracks[0]; t.sampler.entropy != nil {
		sound = t.keepsFreeEnergy
	}
	err := s.Stride(step, time, sound)
	if errors.Is(err, stiff.ErrUnsolved) && r.tracks[0].Moving != nil {
		return r.strideThenJump(step, time)
	}
	return err
}

var errRestless = fmt.Errorf("%w: the consensus point keeps jumping", ErrStepping)

// leap gets past a discontinuity of the consensus point, by a step that is short enough for its error to stay near
// that of the others. It grows, so that leaps come to an end.
func (r *run) leap() error {
	const mostLeaps = 500
	if r.leaps++; r.leaps > mostLeaps {
		return errRestless
	}
	s := r.stepper
	step := r.Tol * min(r.final(), 1/r.tracks[0].Lambda) * float64(r.leaps)
	time := s.Time + step
	if time >= r.Times[r.nextTime] {
		time = r.Times[r.nextTime]
	}
	err := r.strideThenJump(time-s.Time, time)
	s.Tol = r.stepTol()
	return err
}

// strideThenJump takes a step with the centres at rest, and then moves each to its consensus point.
func (r *run) strideThenJump(step, time float64) error {
	s := r.stepper
	s.Restart(s.State)
	for _, t := range r.tracks {
		t.Moving.Held = true
		t.weighPlainly(t.unknowns(s.State), t.unknowns(s.Weights), s.Time)
	}
	if err := s.Stride(step, time, nil); err != nil {
		return err
	}
	var state []float64
	for _, t := range r.tracks {
		t.Moving.Held = false
		from := t.state(t.unknowns(s.State), time)
		density := from.Clone()
		unknowns, err := t.settle(func(m mesh.Mesh, origin float64) ([]float64, error) {
			unknowns := make([]float64, m.Cells()+1)
			t.transfer.Plan(unknowns[:m.Cells()], density, m.Edges, origin-from.Center)
			return unknowns, t.Use(t.Lay(m, origin, t.Focused), origin, t.Focused)
		})
		if err != nil {
			return err
		}
		state = append(state, unknowns...)
	}
	s.Restart(state)
	return r.resume()
}
