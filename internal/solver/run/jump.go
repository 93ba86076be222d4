package run

import (
	"fmt"
	"math"

	"fpsolve/internal/root"
	"fpsolve/internal/solver/mesh"
)

var errRestless = fmt.Errorf("%w: the consensus point keeps jumping", ErrStepping)

const mostLeaps = 500

// leap gets past a discontinuity of the consensus point, by a step that is short enough for its error to stay near
// that of the others. It grows, so that leaps come to an end.
func (r *run) leap() error {
	if r.leaps++; r.leaps > mostLeaps {
		return errRestless
	}
	s := r.stepper
	step := r.Tol * min(r.final(), 1/r.tracks[0].Rate) * float64(r.leaps)
	time := s.Time + step
	if time >= r.Times[r.nextTime] {
		time = r.Times[r.nextTime]
	}
	err := r.strideThenJump(time-s.Time, time)
	s.Tol = r.stepTol()
	return err
}

// letGo gets past a sink that has vanished or jumped, on a mesh at rest.
func (r *run) letGo(t *track) error {
	if r.leaps++; r.leaps > mostLeaps {
		return errTooLong
	}
	t.loose = r.stepper.Steps + 10
	return t.turnTo(t.own)
}

// strideThenJump takes a step with the centres at rest, and then moves each to its consensus point.
func (r *run) strideThenJump(step, time float64) error {
	s := r.stepper
	s.Restart(s.State)
	for _, t := range r.tracks {
		t.Moving.Held = true
		t.weighPlainly(t.unknowns(s.State), t.unknowns(s.Weights), s.Time)
	}
	if err := s.FixedStep(step, time, nil); err != nil {
		return err
	}
	var state []float64
	for _, t := range r.tracks {
		t.Moving.Held = false
		from := t.state(t.unknowns(s.State), time)
		density, absorbed := from.Clone(), t.Absorbed(t.unknowns(s.State))
		unknowns, err := t.settle(func(m mesh.Mesh, origin float64) []float64 {
			unknowns := append(make([]float64, m.Cells()+1), absorbed...)
			t.transfer.Plan(unknowns[:m.Cells()], density, m.Edges, origin-from.Center)
			t.Use(t.Lay(m, origin, t.Focused), origin, t.Focused)
			return unknowns
		})
		if err != nil {
			return err
		}
		state = append(state, unknowns...)
	}
	s.Restart(state)
	return r.resume()
}

// settle returns the unknowns on the present mesh, moved to the consensus point of a density that stays where it is.
// onto gives that density's unknowns on a mesh about an origin.
func (t *track) settle(onto func(m mesh.Mesh, origin float64) []float64) (unknowns []float64, err error) {
	first, from := t.Cells.Mesh, t.Origin
	offsetAt := func(origin float64) float64 {
		var center float64
		if err == nil {
			unknowns = onto(t.carried(first, from, origin), origin)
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
