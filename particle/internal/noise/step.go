// Package noise is the random half of a step. Most steps are a normal increment that the kernel draws and reflects. Each other
// kind of boundary or interface is a rule, which corrects the particles near it.
package noise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/particle/internal/bins"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/state"
	"fpsolve/particle/internal/swarm"
)

// Interval is the time that one pass over the swarm covers. The noise runs ahead of the drift.
type Interval struct {
	From, Drift float64 // the drift's start and length
	Lead, Noise float64 // the noise starts Lead later, and lasts so long
}

// LeadAfter is the lead of the noise at the end.
func (in Interval) LeadAfter() float64 { return in.Lead + in.Noise - in.Drift }

// Drift is what the noise must know of the drift in the same pass.
type Drift struct {
	Displacement []float64  // of each edge
	AtEnds       [2]float64 // the velocity on the first and the last edge
}

// Step sets the size of the increments, and chooses who moves the particles.
type Step struct {
	state  *state.State
	frame  frame
	mover  mover
	images []float64 // of the edges under the drift, less the anchor
}

// NewStep returns one that reads the given state, and completes the given moves.
func NewStep(s *state.State, moves []kernel.Move, workers int) *Step {
	n := &Step{state: s, frame: frame{domain: s.Domain, moves: moves}, images: make([]float64, len(s.Histogram.Edges))}
	n.mover = mover{frame: &n.frame, rules: rulesFor(s), batches: make([]batch, workers)}
	return n
}

// Plan adds the noise to the moves that the drift has set. It returns a step that lacks only its bins, and about the range
// that those should cover.
func (n *Step) Plan(in Interval, drift Drift) (step swarm.Step, reach [2]float64, err error) {
	f := &n.frame
	f.center, f.duration = n.state.Histogram.Center, in.Noise
	if err := n.setSigmas(in, drift); err != nil {
		return step, reach, err
	}
	step = swarm.Step{Center: f.center, Base: f.base, Slope: f.slope, Noiseless: n.state.Problem.Sigma2 == 0}
	reach[0], reach[1] = n.reach()
	switch {
	case n.needsRules(drift):
		f.placeWalls(in, drift.AtEnds)
		step.Center, step.Mover = 0, &n.mover
	case f.slope != 0:
		n.scaleToDriftedY()
	}
	return step, reach, nil
}

// scaleToDriftedY makes up for the kernel's taking H = |y| where the drift starts.
func (n *Step) scaleToDriftedY() {
	h := n.state.Histogram
	for i := range n.frame.moves {
		move, left, right := &n.frame.moves[i], h.EdgeY(i), h.EdgeY(i+1)
		after := math.Abs(move.Stretch*left+move.Shift) + math.Abs(move.Stretch*right+move.Shift)
		move.Sigma *= bins.FiniteOrZero(after / (math.Abs(left) + math.Abs(right)))
	}
}

// setSigmas sets the size of the increments in each bin, with H where the drift ends.
func (n *Step) setSigmas(in Interval, drift Drift) error {
	f, p, d := &n.frame, n.state.Problem, n.state.Domain.Dimensions()
	if p.Kind() == fp.CBO { // the kernel has H = |y| exactly
		f.base, f.slope = 0, 1
		sigma := math.Sqrt(math.Expm1(min(d*p.Sigma2*in.Noise, 1)) / d) // the exact variance
		for i := range f.moves {
			f.moves[i].Sigma = sigma
		}
		return nil
	}
	f.base, f.slope = 1, 0
	regular := n.state.Coefficients.Regular
	err := regular.Update(floats.AddTo(n.images, n.state.Histogram.Edges, drift.Displacement), in.From+in.Lead+in.Noise/2)
	for i, h2 := range regular.H2 {
		f.moves[i].Sigma = math.Sqrt(p.Sigma2 * in.Noise * h2)
	}
	return err
}

// reach returns about how far the outermost particles may go in the planned step.
func (n *Step) reach() (low, high float64) {
	f, h, d := &n.frame, n.state.Histogram, n.state.Domain
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range [2]float64{h.Low, h.High} {
		move := f.moves[h.Bin(x)]
		y := move.Stretch*(x-f.center) + move.Shift
		x = f.center + y
		sigma := move.Sigma * math.Sqrt(d.Degeneracy(x)) * (f.base + f.slope*math.Abs(y))
		low, high = min(low, x-2*sigma), max(high, x+2*sigma)
		if d.Radial > 1 {
			high = max(high, math.Sqrt(x*x+(d.Dimensions()-1)*sigma*sigma)+2*sigma)
		}
	}
	return low, high
}

// needsRules reports whether a reflected normal increment could be wrong for any particle.
func (n *Step) needsRules(drift Drift) bool {
	f, h, d := &n.frame, n.state.Histogram, n.state.Domain
	if d.Radial > 0 || d.Degenerate() || d.HasPole() || len(n.state.Coefficients.Jumps) > 0 {
		return true
	}
	if f.slope != 0 && !n.state.Problem.Confined() { // the drift does not change y in proportion
		return true
	}
	if d.Reflects(0) && d.Reflects(1) {
		return false
	}
	const farthest = 7 // standard deviations: more than the normal numbers reach
	reach := 0.0
	for i, move := range f.moves {
		way := max(math.Abs(drift.Displacement[i]), math.Abs(drift.Displacement[i+1]))
		reach = max(reach, 2*way+farthest*move.Sigma*(f.base+f.slope*(math.Abs(h.Y(i))+h.Width(i)+way)))
	}
	return !d.Reflects(0) && h.Low-reach <= h.Walls[0] || !d.Reflects(1) && h.High+reach >= h.Walls[1]
}
