package semidiscrete

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/slab"
)

// Center makes the centre c one more unknown. It follows a target x(f), which is the consensus point or a sink of the drift.
// The constraint c = x(f) is relaxed to τ c′ = x(f) − c. That adds an error of order τ, and keeps errors of quadrature in
// x(f) from becoming unbounded mesh speeds as the steps shrink. It borders Newton's matrix with one row and one column.
type Center struct {
	Consensus      *consensus.Point // nil for a sink
	Length         float64          // the scale of its errors
	Speed          float64          // c′ in the last iteration
	RelaxationTime float64          // τ
	Held           bool             // it stays where it is

	equation   *Equation
	target     target
	sink       *sinkTarget // the target, if that is one
	offset     float64     // x(f) − c, as last located
	mismatches []mismatch  // those that have not faded yet

	slope    float64   // ∂offset/∂c at fixed masses
	byShift  []float64 // ∂flux/∂c at a fixed speed, and then the same for the rate of the tails
	packed   []float64 // the flux and that rate
	age      int       // the Jacobians for which those two are still kept
	column   []float64 // dt·∂flux/∂c, where the speed is part of the step
	response []float64 // ∂masses/∂c in a step, as of the last Jacobian
	stale    bool      // column is newer than response
	storage  slab.Slab
}

// target is a point that depends on the density.
type target interface {
	// locate returns its distance from the centre. The flux must have reconstructed the point's masses.
	locate(p Point) (float64, error)
	// sensitivity is ∂x/∂mᵢ for cell i, which has the given mass, as last located.
	sensitivity(i int, mass float64) float64
}

// mismatch is the constraint's residual on a new mesh, which weighs the same density a little differently. It fades over a
// time, since a leap of the centre would have an infinite speed.
type mismatch struct{ size, from, duration float64 }

// newCenter returns nil for a fixed one.
func newCenter(q *Equation) *Center {
	c := &Center{Length: q.Epoch.Model.Domain.Scale(), equation: q}
	switch {
	case q.Epoch.FollowsSink:
		c.sink = &sinkTarget{equation: q}
		c.target = c.sink
	case q.Epoch.Weight != nil:
		c.Consensus = consensus.NewPoint(q.Epoch.Weight, q.Epoch.Model.Mass)
		c.target = &consensusTarget{q, c.Consensus}
	default:
		return nil
	}
	return c
}

func (c *Center) resize(unknowns int) {
	c.age = 0
	c.storage.Cut(unknowns, &c.column, &c.byShift, &c.response)
}

// ErrNoTarget is returned where a quadrature of the Gibbs weight finds nothing but underflow.
var ErrNoTarget = errors.New("the consensus point could not be located, as its weight is too narrow for the mesh")

// Locate returns the position of the target for the unknowns at the time t.
func (c *Center) Locate(unknowns []float64, t float64) (float64, error) {
	p := c.equation.Point(unknowns, t)
	c.equation.Flux.Reconstruct(p.Mass)
	if t := c.equation.Tails; t != nil {
		t.partition(p)
		if _, err := c.equation.Rate(p); err != nil { // for their smoothness
			return 0, err
		}
	}
	err := c.locate(p)
	if err == nil && math.IsNaN(c.offset) {
		err = ErrNoTarget
	}
	return c.equation.Grid.Origin + p.Shift + c.offset, err
}

func (c *Center) locate(p Point) (err error) {
	c.offset, err = c.target.locate(p)
	return err
}

// Initialize makes the constraint consistent with the unknowns at the time t, by a mismatch that fades over at least the
// given duration. It takes longer if that would change the centre's speed much, which the mass there would have to follow.
func (c *Center) Initialize(unknowns []float64, t, duration float64) error {
	const slowly, faded, mostPerTol = 100, 6, 1e5
	_, err := c.Locate(unknowns, analysis.Before(t)) // a jump of γ is no mismatch
	c.mismatches = slices.DeleteFunc(c.mismatches, func(m mismatch) bool { return m.from >= t || m.from+faded*m.duration < t })
	// Their sum is bounded, or frequent remeshing would let the centre drift away from its target.
	kept, most := c.Lag(t)-c.RelaxationTime*c.Speed, mostPerTol*c.equation.options.Tol*c.Length
	size := min(max(c.offset-c.RelaxationTime*c.Speed, -most), most) - kept
	c.mismatches = append(c.mismatches, mismatch{size, t, max(duration, min(slowly*math.Abs(size)/(math.Abs(c.Speed)+1e-300), t/10))})
	return err
}

// Lag is how far the centre is behind its target at the time t, by the relaxed constraint.
func (c *Center) Lag(t float64) float64 {
	lag := c.RelaxationTime * c.Speed
	for _, m := range c.mismatches {
		s := max(t-m.from, 0) / (m.duration + 1e-300)
		lag += m.size * math.Exp(-s*s)
	}
	return lag
}

// LostSink reports whether a sink that the centre follows was not found the last time.
func (c *Center) LostSink() bool { return c.sink != nil && c.sink.lost }

// linearize evaluates the rate and the offset at a point, and their derivatives by the centre, by differences. Those through
// the geometry cost most and change least, so they are kept for some Jacobians unless exact is set.
func (c *Center) linearize(p Point, dt float64, exact bool) (*Rate, error) {
	const oldest = 6
	if c.Held {
		return c.evaluate(p)
	}
	q := c.equation
	renew := c.age == 0 || exact || q.Tails.Active()
	c.age--
	shifted, faster := p, p
	shifted.Shift += c.towardRoom(p.Shift, 1e-7)
	shiftStep := shifted.Shift - p.Shift
	speedStep := math.Copysign(1e-6*math.Abs(p.Speed)+1e-13*c.Length*q.Epoch.Rate, p.Speed)
	shifted.Shift, faster.Speed = p.Shift+shiftStep, p.Speed+speedStep
	if renew {
		c.age = oldest
		if err := c.copyFlux(c.byShift, shifted); err != nil {
			return nil, err
		}
	}
	if q.Grid.Fitted { // otherwise the mesh is at rest
		if err := c.copyFlux(c.column, faster); err != nil {
			return nil, err
		}
	}
	rate, err := q.Rate(p)
	if err != nil {
		return nil, err
	}
	c.packed = append(append(c.packed[:0], rate.Flux...), rate.Logs...)
	for j, flux := range c.packed {
		if renew {
			c.byShift[j] = (c.byShift[j] - flux) / shiftStep
		}
		bySpeed := 0.0
		if q.Grid.Fitted {
			bySpeed = (c.column[j] - flux) / speedStep
		}
		c.column[j] = dt*c.byShift[j] + bySpeed
	}
	c.stale = true
	if !q.Grid.Fitted {
		c.slope = -1
	} else if renew {
		return rate, c.locateWithSlope(p)
	}
	return rate, c.locate(p)
}

// evaluate returns the rate at a point, and locates the target there.
func (c *Center) evaluate(p Point) (*Rate, error) {
	rate, err := c.equation.Rate(p)
	if err != nil {
		return nil, err
	}
	return rate, c.locate(p)
}

func (c *Center) copyFlux(dst []float64, p Point) error {
	rate, err := c.equation.Rate(p)
	if err == nil {
		copy(dst[copy(dst, rate.Flux):], rate.Logs)
	}
	return err
}

// locateWithSlope takes a longer difference than that for the flux, because γ magnifies the rounding of F. It must still be
// far shorter than the weight's own scale, since the masses' response cancels nearly all of the slope.
func (c *Center) locateWithSlope(p Point) error {
	room := c.towardRoom(p.Shift, 1e-3)
	step := 1e-3 * room
	if c.Consensus != nil {
		step = math.Copysign(min(max(1e-5*c.Consensus.Width(), 100*c.equation.options.Tol*c.Length), math.Abs(room)), room)
	}
	shifted := p
	shifted.Shift += step
	beside, err := c.target.locate(shifted)
	if err != nil {
		return err
	}
	err = c.locate(p)
	c.slope = (beside - c.offset) / step
	return err
}

// towardRoom returns a share of the distance to the nearer wall, in the direction of the farther one.
func (c *Center) towardRoom(shift, share float64) float64 {
	left, right := c.equation.Epoch.Region.Span(c.equation.Grid.Origin + shift)
	return math.Copysign(share*min(-left, right), left+right)
}

// correct completes a Newton correction that was solved for a centre at rest, and returns the centre's part. That is damped
// so as not to reach a wall. It is NaN if the target runs away from the centre.
func (c *Center) correct(correction []float64, p Point, rate *Rate, dt float64) (change float64, undamped bool) {
	if c.Held {
		return 0, true
	}
	if c.stale {
		clear(c.response)
		c.solveResponse(rate)
		c.stale = false
	}
	residual, slope := c.offset-c.Lag(p.T), 0.0
	for i, mass := range p.Mass {
		sensitivity := c.target.sensitivity(i, mass)
		residual += sensitivity * correction[i]
		slope += sensitivity * c.response[i]
	}
	if q := c.equation; q.Tails.Active() {
		residual += floats.Dot(c.Consensus.TailSensitivities(), q.Logs(correction))
		slope += floats.Dot(c.Consensus.TailSensitivities(), q.Logs(c.response))
	}
	slope += c.slope - c.RelaxationTime/dt
	if !(slope < 0) || c.LostSink() {
		c.age = 0
		return math.NaN(), false
	}
	change = c.limit(p.Shift, -residual/slope)
	for i, response := range c.response {
		correction[i] += change * response
	}
	return change, math.Abs(change+residual/slope) <= 1e-8*c.Length
}

// solveResponse takes the column as the fluxes of a rate whose flows through the walls are 0.
func (c *Center) solveResponse(rate *Rate) {
	var flows [2]Flow
	for k, f := range rate.Flows {
		flows[k].Absorber = f.Absorber
	}
	c.equation.Solve(c.response, &Rate{Flux: c.column[:len(rate.Flux)], Logs: c.equation.Logs(c.column), Flows: flows[:len(rate.Flows)]}, 1)
}

// limit keeps a change of the centre to most of the way to a wall.
func (c *Center) limit(shift, change float64) float64 {
	region, at := &c.equation.Epoch.Region, c.equation.Grid.Origin+shift
	left, right := region.Span(at)
	low, high := region.Inside(at+0.8*left), region.Inside(at+0.8*right)
	return min(max(change, min(low-at, 0)), max(high-at, 0))
}
