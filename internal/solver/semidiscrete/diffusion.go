package semidiscrete

import "math"

// noiseInterface is a face beyond which next to no noise acts, with the conductance of that and the mean one.
type noiseInterface struct {
	face        int
	least, mean float64
}

// setNoise sets the diffusion coefficients, and the noise's part of the drift.
func (c *coefficients) setNoise() error {
	t, high := &c.atFaces, c.highOrder()
	for k, noise := range t.Noise {
		j, diffusion := k+1, noise*t.Smooth[k]
		c.noise.high[j] = diffusion * t.Slope[k]
		c.noise.twoPoint[j] = c.noise.high[j]
		c.flux.Between.Diffusion[j] = diffusion / c.positions.gaps[j]
		if high {
			c.flux.At.Diffusion[j] = diffusion
		}
	}
	if c.epoch.Model.Powers != nil {
		return nil
	}
	if err := c.atNodes.Evaluate(c.epoch, c.positions.nodes[:c.grid.Cells.Cells()], c.place); err != nil {
		return err
	}
	c.addNoiseDifferences()
	if high {
		c.addNoiseSlopes()
	}
	return nil
}

// addNoiseDifferences gives the two-point flux the derivative of the smooth factor κ of H² from the nodes, and the
// logarithmic mean for κ itself. So it keeps κ·g continuous even across a jump.
func (c *coefficients) addNoiseDifferences() {
	t, inCell, share := &c.atFaces, c.atNodes.Smooth, 1-c.epoch.Model.Convention
	c.interfaces = c.interfaces[:0]
	for j := 1; j < len(inCell); j++ {
		noise, rise := t.Noise[j-1]/c.positions.gaps[j], inCell[j]-inCell[j-1]
		mean := logMean(inCell[j-1], inCell[j])
		if min(inCell[j], inCell[j-1]) < 0.01*math.Abs(rise) {
			// Mass gathers at such a face, and the drift frees it at the rate at which it crosses the quiet cell.
			quiet := j - 1
			if rise < 0 {
				quiet = j
			}
			noise = t.Noise[j-1] * t.Shape[j-1] / c.grid.Cells.Capacity[quiet]
			c.interfaces = append(c.interfaces, noiseInterface{j, noise * inCell[quiet], noise * mean})
		}
		c.noise.twoPoint[j] += share * noise * rise
		c.flux.Between.Diffusion[j] = noise * mean
	}
}

// addNoiseSlopes gives the flux of high order that derivative from the faces.
func (c *coefficients) addNoiseSlopes() {
	t, inCell, share := &c.atFaces, c.atNodes.Smooth, 1-c.epoch.Model.Convention
	slopes, rises, segments := c.work[0], c.work[1][:len(inCell)], c.grid.Cells.Segments
	for k := 1; k < len(segments); k++ {
		first, last := segments[k-1], segments[k]-1
		for i := first + 1; i < last; i++ {
			rises[i] = t.Smooth[i] - t.Smooth[i-1]
		}
		if first < last { // the value on a breakpoint belongs to neither side
			rises[first], rises[last] = 2*(t.Smooth[first]-inCell[first]), 2*(inCell[last]-t.Smooth[last-1])
		}
	}
	c.flux.Slope(slopes, rises)
	for j := 1; j < len(inCell); j++ {
		c.noise.high[j] += share * t.Noise[j-1] * slopes[j]
	}
}

// openInterfaces lets the drift take mass back across them. The noise's own part of the velocity only brings mass there: set
// against the drift in one upwind flux, it would keep all of it. So the conductance is that at which each passes its own.
func (c *coefficients) openInterfaces() {
	for _, at := range c.interfaces {
		j := at.face
		noise, drift := c.noise.twoPoint[j], c.advection[j-1]*c.atFaces.Shape[j-1]
		if c.epoch.Model.Alpha == 0 {
			drift *= 1 + c.atFaces.Enhancement[j-1]
		}
		conductance := at.mean
		if noise*drift < 0 {
			conductance = max(conductance, logMean(at.least+math.Abs(noise), at.least+math.Abs(drift)))
		}
		c.flux.Between.Diffusion[j] = conductance
	}
}

// closeDegeneratePoints lets no noise take mass out of the cells at those points.
func (c *coefficients) closeDegeneratePoints() {
	for k, s := range c.grid.Cells.Singularities {
		for _, i := range s.Core {
			if c.epoch.Points[k].Degenerate {
				c.flux.Between.Diffusion[i], c.flux.Between.Diffusion[i+1] = 0, 0
			}
		}
	}
}

func logMean(a, b float64) float64 {
	if math.Abs(b-a) <= 1e-6*(a+b)/2 {
		return (a + b) / 2
	}
	return (b - a) / math.Log(b/a)
}
