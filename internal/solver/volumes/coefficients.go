package volumes

import (
	"math"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"

	"gonum.org/v1/gonum/floats"
)

// coefficients is what a line keeps of its equation's terms, by face.
type coefficients struct {
	faces, nodes []float64 // distances from the centre; a node is the middle of a cell
	gaps         []float64 // a difference of g between two nodes, over its derivative at the face
	atFaces      equation.Terms
	atNodes      equation.Terms

	between, at           []float64 // the linear coefficients of the two fluxes, with the mesh at rest
	sweptBetween, sweptAt []float64 // what the centre's speed adds to them
	noiseBetween, noiseAt []float64 // the noise's part in them
	push, pull, byPush    []float64 // the interaction's velocity, the whole drift toward the left, and the flux by the former
	work, widths          []float64
	brinks                []brink
	seamJump              float64
}

// locate sets the faces and the nodes for a centre that has moved by shift.
func (l *Line) locate(shift float64) {
	c, frame := &l.coefficients, l.frame(shift)
	for j, at := range l.Cells.Edges {
		c.faces[j] = frame.Y(at)
	}
	for i := range l.Cells.Cells() {
		c.nodes[i] = (c.faces[i] + c.faces[i+1]) / 2
	}
	n := l.Cells.Cells()
	if floats.SubTo(c.gaps[1:n], c.nodes[1:n], c.nodes[:n-1]); l.inShells() {
		l.locateInShells()
	}
}

// place sets the coefficients for a centre that has moved by shift. carry must follow.
func (l *Line) place(shift float64) error {
	if shift == l.placed {
		return nil
	}
	c, n := &l.coefficients, l.Cells.Cells()
	if l.locate(shift); l.Focused && l.Moving != nil || l.Contracts {
		l.stretchCells(l.frame(shift))
	}
	at := equation.Place{Center: l.Origin + shift, T: l.time, Astray: l.astray}
	if err := l.Evaluate(&c.atFaces, c.faces[1:n], at); err != nil {
		return err
	}
	if l.setNoise(); !l.PowerLaws {
		if err := l.Evaluate(&c.atNodes, c.nodes[:n], at); err != nil {
			return err
		}
		l.addSmoothNoise()
	}
	if l.setDrift(c.atFaces.Pull); l.Gradient() {
		l.balance()
	}
	for k, f := range l.Cells.Singularities {
		for _, i := range f.Core {
			if l.Sites[k].Sticky { // no noise takes mass out of it
				l.Flux.Between.Diffusion[i], l.Flux.Between.Diffusion[i+1] = 0, 0
			}
		}
	}
	if l.Ring {
		c.seamJump = l.jumpAtSeam(at.Center)
	}
	if l.Focused && l.Moving != nil {
		l.setSweep()
	}
	l.placed = shift
	return nil
}

func (l *Line) stretchCells(frame mesh.Map) {
	c, cells := &l.coefficients, l.Cells
	for side, span := range [2][2]int{{0, cells.Mid}, {cells.Mid, cells.Cells()}} {
		stretch := frame.Stretch[side]
		gain := math.Pow(stretch, 1-l.Core.Cusp)
		for i := span[0]; i < span[1]; i++ {
			c.work[i], c.widths[i] = gain*cells.Capacity[i], stretch*cells.Widths[i]
		}
	}
	l.Flux.SetCells(c.work[:cells.Cells()], c.widths[:cells.Cells()])
}

// setNoise takes the noise's coefficients at the faces.
func (l *Line) setNoise() {
	c, t := &l.coefficients, &l.coefficients.atFaces
	for k, noise := range t.Noise {
		j, diffusion := k+1, noise*t.Smooth[k]
		c.noiseAt[j] = diffusion * t.Slope[k]
		c.noiseBetween[j], l.Flux.Between.Diffusion[j] = c.noiseAt[j], diffusion/c.gaps[j]
		if l.high {
			l.Flux.At.Diffusion[j] = diffusion
		}
	}
}

// setDrift adds the drift toward the left at the inner faces.
func (l *Line) setDrift(pull []float64) {
	c, t, nonlinear := &l.coefficients, &l.coefficients.atFaces, l.Flux.Between.Nonlinear
	for k, pull := range pull {
		j, linear := k+1, pull*t.Shape[k]
		if nonlinear[j] = linear * t.Gain[k]; l.Alpha == 0 {
			linear, nonlinear[j] = linear+nonlinear[j], 0
		}
		if l.Contracts { // the faces go with it
			linear = 0
		}
		c.between[j], c.at[j] = c.noiseBetween[j]+linear, c.noiseAt[j]+linear
	}
	for _, f := range l.Cells.Singularities { // the value on a sink belongs to neither side
		if j := f.Mid; l.Drift != nil && 1 < j && j < len(pull) && c.faces[j] == f.At && pull[j-2] < 0 && pull[j] > 0 {
			c.between[j], nonlinear[j] = c.noiseBetween[j], 0
		}
	}
	copy(l.Flux.At.Nonlinear, nonlinear)
	l.openBrinks(pull)
}

// balance takes the drift of the two-point flux from the potential, so that it vanishes on the steady states.
func (l *Line) balance() {
	c, n := &l.coefficients, l.Cells.Cells()
	l.Potential(c.work, c.nodes[:n])
	for j := 1; j < n; j++ {
		c.between[j] = (c.work[j] - c.work[j-1]) / c.gaps[j]
		if l.Radial > 0 {
			c.between[j] *= c.atFaces.Noise[j-1] / l.Diffusion // the area
		}
		if c.faces[j] == 0 && l.Moving != nil { // or a condensate would hop between its two cells as they stretch
			c.between[j] = 0
		}
		if l.Nonlinear() {
			l.Flux.Between.Nonlinear[j] = l.Beta * c.between[j]
		}
	}
}

// addSmoothNoise adds the derivative of the sampled factor κ of the noise. The two-point flux takes it from the nodes,
// and the logarithmic mean for κ itself; so it keeps κ·g continuous even across a jump.
func (l *Line) addSmoothNoise() {
	c, t, n := &l.coefficients, &l.coefficients.atFaces, l.Cells.Cells()
	inCell, share := c.atNodes.Smooth, 1-l.Anticipation
	c.brinks = c.brinks[:0]
	for j := 1; j < n; j++ {
		noise, rise := t.Noise[j-1]/c.gaps[j], inCell[j]-inCell[j-1]
		mean := logMean(inCell[j-1], inCell[j])
		if quiet := j - 1; min(inCell[j], inCell[j-1]) < 0.01*math.Abs(rise) {
			// Mass sticks to such a face, and the drift frees it at the rate at which it crosses the quiet cell.
			if rise < 0 {
				quiet = j
			}
			noise = t.Noise[j-1] * t.Shape[j-1] / l.Cells.Capacity[quiet]
			c.brinks = append(c.brinks, brink{j, noise * inCell[quiet], noise * mean})
		}
		c.noiseBetween[j] += share * noise * rise
		l.Flux.Between.Diffusion[j] = noise * mean
	}
	if !l.high {
		return
	}
	rises, segments := c.widths[:n], l.Cells.Segments
	for k := 1; k < len(segments); k++ {
		first, last := segments[k-1], segments[k]-1
		for i := first + 1; i < last; i++ {
			rises[i] = t.Smooth[i] - t.Smooth[i-1]
		}
		if first < last { // the value on a break belongs to neither side
			rises[first], rises[last] = 2*(t.Smooth[first]-inCell[first]), 2*(inCell[last]-t.Smooth[last-1])
		}
	}
	l.Flux.Slope(c.work, rises)
	for j := 1; j < n; j++ {
		c.noiseAt[j] += share * t.Noise[j-1] * c.work[j]
	}
}

// setSweep sets the mass that each face passes over, per unit of g and of the centre's motion.
func (l *Line) setSweep() {
	c, n := &l.coefficients, l.Cells.Cells()
	for j := 1; j < n; j++ {
		wall := c.faces[n]
		if c.faces[j] < 0 {
			wall = c.faces[0]
		}
		c.sweptAt[j] = (1 - c.faces[j]/wall) * c.atFaces.Shape[j-1]
		c.sweptBetween[j] = c.sweptAt[j]
	}
	if j := l.Cells.Mid; l.Core.Cusp != 0 && 0 < j && j < n { // the shape has only a mean at its pole
		c.sweptBetween[j] = l.Cells.Shape.Between(c.nodes[j-1], c.nodes[j]) / c.gaps[j]
	}
}

// carry completes the coefficients for a centre with the given speed.
func (l *Line) carry(speed float64) {
	c := &l.coefficients
	for j := range l.Flux.Between.Linear {
		l.Flux.Between.Linear[j] = c.between[j] + speed*c.sweptBetween[j]
	}
	for j := range l.Flux.At.Linear {
		l.Flux.At.Linear[j] = c.at[j] + speed*c.sweptAt[j]
	}
	l.Flux.Update()
}
