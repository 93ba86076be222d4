package volumes

import "math"

// brink is a face beyond which next to no noise acts, with the conductance of that and the mean one.
type brink struct {
	face        int
	least, mean float64
}

// openBrinks lets the drift take mass back across those faces. The noise's own part of the velocity only brings mass there: set
// against the drift in one upwind flux, it would keep all of it. So the conductance is that at which each passes its own.
func (l *Line) openBrinks(pull []float64) {
	c := &l.coefficients
	for _, b := range c.brinks {
		j := b.face
		noise, drift := c.noiseBetween[j], pull[j-1]*c.atFaces.Shape[j-1]
		if l.Alpha == 0 {
			drift *= 1 + c.atFaces.Gain[j-1]
		}
		if l.Flux.Between.Diffusion[j] = b.mean; noise*drift < 0 {
			l.Flux.Between.Diffusion[j] = max(b.mean, logMean(b.least+math.Abs(noise), b.least+math.Abs(drift)))
		}
	}
}

func logMean(a, b float64) float64 {
	if math.Abs(b-a) <= 1e-6*(a+b)/2 {
		return (a + b) / 2
	}
	return (b - a) / math.Log(b/a)
}
