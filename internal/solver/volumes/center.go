package volumes

import (
	"math"

	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/stiff"
)

// Center makes the centre one more unknown of each step, with the equation that it is the consensus point, or a sink. That
// borders the banded system with one row and one column.
type Center struct {
	*consensus.Scales         // nil for a sink
	Length            float64 // the scale of its errors
	Speed             float64 // in the last iteration
	// Delay is the time in which it closes its distance from the consensus point. Without one, the errors in that point
	// would become ever greater speeds as steps shrink.
	Delay float64
	Held  bool // it stays where it is

	line   *Line
	offset float64 // the point that it follows, less itself

	support, visited [2]float64 // the ends of the initial data, and of its own path

	lost         bool // these are of a sink
	placedAstray float64
	levers       []float64

	// A new mesh weighs the same density a little differently. The centre makes up for that gradually, since a leap
	// would have an infinite speed.
	bias, biasFrom, biasFades float64

	column   []float64 // the derivative of the transfers by the centre
	byShift  []float64 // that of the flux through the geometry alone
	age      int       // the Jacobians for which that is still kept
	response []float64 // that of the masses
	slope    float64   // that of the offset, at fixed masses
	masses   []float64
	storage  slab.Slab
}

func newCenter(l *Line) *Center {
	c := &Center{Length: l.Right - l.Left, line: l, visited: [2]float64{math.Inf(1), math.Inf(-1)}}
	if l.Weight != nil {
		c.Scales = consensus.NewScales(l.Weight, l.Mass)
		c.support[0], c.support[1] = l.Support()
	}
	return c
}

// Locate returns the point that the centre follows, for a vector of the line's unknowns.
func (c *Center) Locate(unknowns []float64) (float64, error) {
	masses, shift := c.line.Split(unknowns)
	c.line.Flux.Reconstruct(masses)
	err := c.weigh(masses, shift)
	return c.line.Origin + shift + c.offset, err
}

// Ease lets the centre take at least the given time to reach the consensus point of the unknowns at the time t. It takes
// longer if that would change its speed much, which the mass at the centre would have to follow.
func (c *Center) Ease(unknowns []float64, t, time float64) error {
	const slowly = 100
	_, err := c.Locate(unknowns)
	c.bias, c.biasFrom = c.offset-c.Delay*c.Speed, t
	c.biasFades = max(time, min(slowly*math.Abs(c.bias)/(math.Abs(c.Speed)+1e-300), t/10))
	return err
}

// Lag is how far the centre is still behind the consensus point at the time t.
func (c *Center) Lag(t float64) float64 {
	s := (t - c.biasFrom) / (c.biasFades + 1e-300)
	return c.bias*math.Exp(-s*s) + c.Delay*c.Speed
}

// weigh weighs masses that the flux has surveyed.
func (c *Center) weigh(masses []float64, shift float64) error {
	l := c.line
	if l.Follows {
		err := l.interact(masses, shift)
		c.offset = l.astray
		return err
	}
	if c.Instant {
		floor := 1e-3 * l.Mass / (l.Right - l.Left)
		for i, mass := range masses {
			c.masses[i] = mass + floor*l.Cells.Widths[i]
		}
		masses = c.masses[:len(masses)]
	} else if from, to := c.reached(masses, shift); to-from < len(masses) {
		clear(c.masses)
		copy(c.masses[from:], masses[from:to])
		masses = c.masses[:len(masses)]
	}
	err := c.Weigh(l.surveyed(masses, shift), l.Origin+shift, l.tol, c.Length)
	c.offset = c.Offset
	return err
}

// Lever is the derivative of the point that the centre follows by the mass of cell i, which is given.
func (c *Center) Lever(i int, mass float64) float64 {
	switch {
	case c.Scales != nil:
		return c.Scales.Lever(i, mass)
	case c.line.Kernel != nil:
		return c.levers[i]
	}
	return 0
}

// toward returns a short distance in the direction of the farther wall.
func (c *Center) toward(shift, share float64) float64 {
	left, right := c.line.Span(c.line.Origin + shift)
	return math.Copysign(share*min(-left, right), left+right)
}

// linearize sets the flux and the offset, and with fresh their derivatives by the centre. Those through the geometry cost
// most and change least, so they are renewed only now and then, or when Newton's method is slow.
func (c *Center) linearize(masses []float64, shift, speed float64, s *stiff.Step, fresh bool) error {
	const oldest = 6
	l, flux, frozen := c.line, c.line.Flux.Flux, s.Iteration > 0
	c.Speed, fresh = speed, fresh && !c.Held
	renew := fresh && (c.age == 0 || s.Iteration > 1)
	if renew {
		c.age = oldest
	} else if fresh {
		c.age--
	}
	nudge, push := (shift+c.toward(shift, 1e-7))-shift, math.Copysign(1e-6*math.Abs(speed)+1e-13*c.Length*l.Rate, speed)
	if renew {
		if err := l.evaluate(masses, shift+nudge, speed, frozen); err != nil {
			return err
		}
		copy(c.byShift, flux)
	}
	if fresh && l.Focused {
		if err := l.evaluate(masses, shift, speed+push, frozen); err != nil {
			return err
		}
		copy(c.column, flux)
	}
	if err := l.evaluate(masses, shift, speed, frozen); err != nil {
		return err
	}
	for j := 0; renew && j < len(flux); j++ {
		c.byShift[j] = (c.byShift[j] - flux[j]) / nudge
	}
	for j := 0; fresh && j < len(flux); j++ {
		bySpeed := 0.0
		if l.Focused {
			bySpeed = (c.column[j] - flux[j]) / push
		}
		c.column[j] = s.Dt*c.byShift[j] + bySpeed
	}
	if !l.Focused {
		c.slope = -1
	} else if renew {
		return c.weighWithSlope(masses, shift)
	}
	return c.weigh(masses, shift)
}

// weighWithSlope takes a longer stride than that for the flux, because γ magnifies the rounding of F. It must still be far
// shorter than the weight's own scale, since the masses' response cancels nearly all of the slope.
func (c *Center) weighWithSlope(masses []float64, shift float64) error {
	room := c.toward(shift, 1e-3)
	stride := 1e-3 * room
	if c.Scales != nil {
		stride = math.Copysign(min(max(1e-5*c.Width(), 100*c.line.tol*c.Length), math.Abs(room)), room)
	}
	if err := c.weigh(masses, shift+stride); err != nil {
		return err
	}
	beside := c.offset
	err := c.weigh(masses, shift)
	c.slope = (beside - c.offset) / stride
	return err
}

// correct completes a Newton step whose unknowns were corrected for a centre at rest, and returns the centre's part. That
// goes no more than most of the way to a wall. It is NaN if the consensus point runs away from the centre.
func (c *Center) correct(masses, correction []float64, shift float64, s *stiff.Step, fresh bool) (by float64, whole bool) {
	if c.Held {
		return 0, true
	}
	response := c.response
	if fresh {
		clear(response)
		c.line.solve(response, c.column, 1, 0)
	}
	offset, slope := c.offset-c.Lag(s.T), 0.0
	for i, mass := range masses {
		lever := c.Lever(i, mass)
		offset, slope = offset+lever*correction[i], slope+lever*response[i]
	}
	if slope += c.slope - c.Delay/s.Dt; !(slope < 0) || c.lost {
		c.age = 0
		return math.NaN(), false
	}
	by = c.within(shift, -offset/slope)
	for i, response := range response {
		correction[i] += by * response
	}
	return by, math.Abs(by+offset/slope) <= 1e-8*c.Length
}

func (c *Center) within(shift, by float64) float64 {
	l, at := c.line, c.line.Origin+shift
	left, right := l.Span(at)
	low, high := l.OffWalls(at+0.8*left), l.OffWalls(at+0.8*right)
	return min(max(by, min(low-at, 0)), max(high-at, 0))
}
