// Package drift is the deterministic half of a step. The edges of the bins follow the velocity b (1 + q), and the particles
// between two edges move in proportion.
//
// So the drift neither tears the swarm nor folds it. One speed for a whole bin does both, and without noise the clumps
// that it makes run away, as denser mass moves faster.
package drift

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/state"
)

// Step finds the displacement of each edge.
type Step struct {
	Displacement []float64
	// Feedback is the rate at which the swarm's motion changed the interaction in the last step. It is +Inf before the first.
	Feedback float64

	state  *state.State
	gain   *gain
	flow   flow
	mutual []float64 // the interaction on the edges, in mid-step
	images []float64
}

// A flow integrates dx/dt = gain·(drift + mutual) + induced from each edge, with gain and mutual fixed for each, and the
// coefficients of the time t.
type flow interface {
	displace(dst, gain, mutual []float64, t, dt float64) error
}

// NewStep returns one that reads the given state.
func NewStep(s *state.State) *Step {
	d := &Step{state: s, gain: newGain(s), flow: linear{s}}
	if !isLinear(s.Problem) {
		d.flow = newCharacteristics(s)
	}
	bins.Allocate(len(s.Histogram.Edges), &d.Displacement, &d.mutual, &d.images)
	if s.Field.Interaction != nil {
		d.Feedback = math.Inf(1)
	}
	return d
}

// SetMoves sets each bin's stretch and shift for the drift from t over dt, with the coefficients of mid-step.
func (d *Step) SetMoves(moves []kernel.Move, t, dt float64) error {
	s, h, middle := d.state, d.state.Histogram, t+dt/2
	if err := s.UpdateK(middle); err != nil {
		return err
	}
	d.gain.update(dt)
	if s.Field.Interaction != nil && dt > 0 {
		if err := d.interactInMidStep(t, dt); err != nil {
			return err
		}
	}
	if err := d.flow.displace(d.Displacement, d.gain.onEdges, d.mutual, middle, dt); err != nil {
		return err
	}
	for i := range moves {
		strain := (d.Displacement[i+1] - d.Displacement[i]) / h.Width(i)
		moves[i].Stretch, moves[i].Shift = 1+strain, d.Displacement[i]-strain*h.EdgeY(i)
	}
	if s.Problem.Objective != nil && isLinear(s.Problem) {
		contractOnCenter(s, d.gain, moves, dt)
	}
	return nil
}

// AtEnds returns the velocities of the last step on the first and the last edge.
func (d *Step) AtEnds() (v [2]float64) {
	f := d.state.Field
	for side := range v {
		e := side * d.state.Histogram.Len()
		v[side] = f.B[e]*d.gain.onEdges[e] + f.Induced[e]
	}
	return v
}

// interactInMidStep takes the edges half a step on, and finds the interaction there.
func (d *Step) interactInMidStep(t, dt float64) error {
	f, half := d.state.Field, d.Displacement
	if err := d.flow.displace(half, d.gain.onEdges, f.Mutual, t+dt/4, dt/2); err != nil {
		return err
	}
	if err := f.Interaction.Sum(d.mutual, floats.AddTo(d.images, f.X, half)); err != nil {
		return err
	}
	var change, way float64
	for i, count := range d.state.Histogram.Counts {
		change += count * (math.Abs(d.mutual[i]-f.Mutual[i]) + math.Abs(d.mutual[i+1]-f.Mutual[i+1]))
		way += count * (math.Abs(half[i]) + math.Abs(half[i+1]) + 1e-9*d.state.Domain.Length())
	}
	d.Feedback = change / way
	return nil
}

// stopAtWall ends the displacement of an edge on a reflecting wall that it would pass, and reports whether it did.
func stopAtWall(s *state.State, edge int, displacement *float64) bool {
	for side := range s.Domain.Walls {
		wall := &s.Domain.Walls[side]
		if way := wall.At - s.Field.X[edge]; wall.Inward*(*displacement-way) < 0 && s.Domain.Reflects(side) {
			*displacement = way
			return true
		}
	}
	return false
}
