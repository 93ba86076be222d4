package fv

import (
	"math"

	"fpsolve/internal/vec"
)

// movingCenter makes the centre of a line's mesh one more unknown of each step, with the equation that it is the
// consensus point. That borders the tridiagonal system with one row and one column.
type movingCenter struct {
	l *line
	scales

	start              float64 // the centre at the start of the step
	change, remembered float64 // as trial and remembered for the masses
	past               differences
	speed              float64 // in the last step
	urgency            float64 // the weight of the centre in the error norm
	geometryAt         float64

	// The density times smoothing is smooth at the centre; carried takes it back to a flux at each face.
	smoothing, carried []float64

	byStretch, byCenter []float64 // derivatives of the fluxes by the centre: through the geometry, and in all
	response            []float64 // of the masses to the centre
	offsetSlope         float64   // the derivative of the offset by the centre, for fixed masses
}

func newMovingCenter(l *line, refinement float64) *movingCenter {
	n := l.cells()
	c := &movingCenter{
		l: l, scales: newScales(l.Weight, n, refinement), start: l.center, geometryAt: math.NaN(), offsetSlope: -1,
		smoothing: make([]float64, n), carried: make([]float64, n+1),
		byStretch: make([]float64, n+1), byCenter: make([]float64, n+1), response: make([]float64, n),
	}
	c.updateSmoothing()
	return c
}

// updateSmoothing sets smoothing and carried for the present mesh. With the cusp |y|^(−q) of the density, a face carries
// the smooth part times the mean of the cusp between its nodes.
func (c *movingCenter) updateSmoothing() {
	l, q := c.l, c.l.shapePower()
	for i := range c.smoothing {
		c.smoothing[i] = math.Abs(l.node(i))
	}
	vec.Pow(c.smoothing, c.smoothing, q)
	for j := 1; j < l.cells(); j++ {
		left, right := l.node(j-1), l.node(j)
		c.carried[j] = l.motion(j) * (right/c.smoothing[j] - left/c.smoothing[j-1]) / ((1 - q) * (right - left))
	}
}

// weighAt weighs the masses on the mesh centred at center.
func (c *movingCenter) weighAt(center float64, masses []float64) error {
	l := c.l
	l.moveTo(center, l.Left, l.Right)
	for i, y := range l.nodes {
		c.arms[i] = l.stretched(y)
	}
	for i := max(l.mid-1, 0); i <= min(l.mid, l.cells()-1); i++ {
		c.arms[i] = l.arm(i)
	}
	return c.weigh(&l.mesh, masses, l.Mass)
}

// place centres the mesh and its geometry at center.
func (c *movingCenter) place(center float64) error {
	c.l.moveTo(center, c.l.Left, c.l.Right)
	if center == c.geometryAt {
		return nil
	}
	if c.geometryAt = center; c.l.shapePower() > 0 {
		c.updateSmoothing()
	}
	return c.l.updateGeometry()
}

// evaluateAt sets the fluxes of the drift and the noise for the mesh centred at center.
func (c *movingCenter) evaluateAt(center, dt float64) error {
	err := c.place(center)
	if err == nil {
		c.l.evaluate(c.l.trial, dt)
	}
	return err
}

func (c *movingCenter) predict(f *formula) {
	c.remembered = c.past.dot(&f.remember)
	c.change = 0
	c.step(c.past.dot(&f.predict))
}

// step moves the trial centre, but no more than most of the way to a wall. It returns the distance moved.
func (c *movingCenter) step(by float64) float64 {
	at := c.start + c.change
	low, high := c.l.offWalls(at-0.8*(at-c.l.Left)), c.l.offWalls(at+0.8*(c.l.Right-at))
	by = min(max(by, min(low-at, 0)), max(high-at, 0))
	c.change += by
	return by
}

func (c *movingCenter) linearize(dt float64, first bool) error {
	l := c.l
	center := c.start + c.change
	room := l.Right - center // toward the farther wall
	if center-l.Left > room {
		room = l.Left - center
	}
	nearest := min(center-l.Left, l.Right-center)
	nudged := center + math.Copysign(max(1e-7*nearest, 1e-15*math.Abs(center)), room)
	if first {
		if err := c.evaluateAt(nudged, dt); err != nil {
			return err
		}
		copy(c.byStretch, l.moved)
	}
	if err := c.evaluateAt(center, dt); err != nil {
		return err
	}
	if first {
		for j, moved := range l.moved {
			c.byStretch[j] = (c.byStretch[j] - moved) / (nudged - center)
		}
		// A longer stride than for the geometry, because γ magnifies the rounding of F.
		stride := max(max(1e-3, math.Sqrt(c.noise))*min(nearest, c.reach(l.trial)), 1e-15*math.Abs(center), 1e-300)
		nudged = center + math.Copysign(stride, room)
	}
	if first = first && !l.resting; first {
		if err := c.weighAt(nudged, l.trial); err != nil {
			return err
		}
		c.offsetSlope = c.offset
	}
	if err := c.weighAt(center, l.trial); err != nil {
		return err
	}
	if first {
		c.offsetSlope = (c.offsetSlope - c.offset) / (nudged - center)
	}
	c.carry(c.change-c.remembered, dt)
	return nil
}

// reach is the typical distance from the centre of the weighted mass outside the condensate.
func (c *movingCenter) reach(masses []float64) float64 {
	first, second := 1e-300, 0.0
	for i, arm := range c.arms {
		share := c.weights[i] * masses[i] / c.total * math.Abs(arm)
		first, second = first+share, second+share*math.Abs(arm)
	}
	return second / first
}

// carry adds the mass that the faces sweep over as the centre shifts, upwind with limited slopes.
func (c *movingCenter) carry(shift, dt float64) {
	l := c.l
	if l.resting {
		copy(c.byCenter, c.byStretch)
		return
	}
	n := l.cells()
	smooth, atFace, toFace := c.response, l.correction, l.upwinding[:n]
	donor, by, byDonor := 0, 0.5, l.fromRight
	if shift < 0 {
		donor, by, byDonor = -1, -0.5, l.fromLeft
	}
	for i, mass := range l.trial {
		smooth[i], toFace[i] = mass*l.perVolume[i]*c.smoothing[i], by
	}
	if l.Core.Sticky && l.nonlinear() && (!l.plan.deep && l.Trails() || !math.IsNaN(l.watch.crossing[2])) {
		// The centre's motion sweeps no more out of a condensate than the drift brings back on its trail.
		for i := l.mid - 1; i <= l.mid; i++ {
			y := math.Abs(l.node(i))
			pull := l.Lambda * l.Beta * l.Core.K * math.Pow(y, 1+l.Core.Kappa)
			smooth[i] = min(smooth[i], 2*math.Pow(math.Abs(shift)/(dt*pull), 1/l.Alpha))
		}
	}
	if l.Core.Sticky { // as in the drift's flux, which is all that balances this one near the centre
		for i, perVolume := range l.perVolume {
			crossed := lesser(math.Abs(shift)*perVolume/(manyCells*l.refinement), 1e30)
			toFace[i] /= 1 + (crossed*crossed)*(crossed*crossed)
		}
	}
	if copy(atFace, smooth); !l.plain {
		l.kernels.Shift(atFace[1:n-1], smooth, smooth[1:], smooth[2:], toFace)
	}
	distance := math.Abs(shift)
	for j := 1; j < n; j++ {
		i := j + donor
		swept := c.carried[j] * atFace[i]
		l.moved[j] += shift * swept
		c.byCenter[j] = c.byStretch[j] + swept
		if perMass := c.smoothing[i] * l.perVolume[i]; smooth[i] >= 0.999*perMass*l.trial[i] {
			byDonor[j] += distance * c.carried[j] * perMass
		}
	}
}

// correct completes a Newton step whose masses were corrected for a centre at rest, and returns the centre's part of
// its size.
func (c *movingCenter) correct() float64 {
	l := c.l
	offset, size := c.offset, 0.0
	for i, arm := range c.arms {
		lever := c.weights[i] * (arm - c.offset) / c.total
		offset += lever * l.correction[i]
		size += math.Abs(lever) * l.trial[i]
	}
	if l.plan.frozen || math.Abs(offset) <= max(1e-13, c.noise/4)*size { // rounding: following it would shake a condensate loose
		return 0
	}
	clear(c.response)
	l.solve(c.response, c.byCenter)
	slope := c.offsetSlope
	for i, arm := range c.arms {
		slope += c.weights[i] * (arm - c.offset) / c.total * c.response[i]
	}
	if !(slope < 0) { // this branch of consensus points has ended
		return math.Inf(1)
	}
	by := c.step(-offset / slope)
	for i, response := range c.response {
		l.correction[i] += by * response
	}
	if by == 0 {
		return 0
	}
	return math.Abs(offset/slope) * c.urgency
}

func (c *movingCenter) predictionError(f *formula) float64 {
	return math.Abs(c.change-c.past.dot(&f.predict)) * c.urgency
}

func (c *movingCenter) accept(f *formula, s *sizes) {
	c.past.push(c.change, &f.rescale, c.urgency, s)
	c.start, c.speed = c.start+c.change, math.Abs(c.change)/f.spans[0]
	c.l.moveTo(c.start, c.l.Left, c.l.Right)
}
