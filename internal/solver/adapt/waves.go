package adapt

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// resolveWaves raises the ratios of the faces whose cells are too wide for a wave that the interaction could make grow. Until it
// has grown the density does not show it, and on such cells it never would.
func resolveWaves(v *View, ratios []float64) {
	p, m, at := v.State.Profile, v.Model, v.State.Place
	if v.Epoch.Kernel == nil {
		return
	}
	wave := v.Epoch.Kernel.LeastStable
	if floats.Max(p.Widths)*wave.Number <= 1 {
		return
	}
	local := m.At(at.Center, p.Y(p.Middle(medianCell(p.Mass))), at.T)
	for i, width := range p.Widths {
		f := p.Mass[i] / width
		gain := f * math.Abs(1+m.Beta*local.K*math.Pow(f, m.Alpha)) * wave.Gain
		if gain > nearlyUnstable*m.Diffusion*local.H2 && gain*wave.Number*wave.Number*m.Final > 1 {
			j := max(i, 1)
			ratios[j] = max(ratios[j], math.Pow(width*wave.Number, 8))
		}
	}
}
