package domain

import (
	"math"

	"fpsolve/fp"
)

// maxPoleDimension is that of a Bessel process whose drift so outweighs the noise that characteristics follow it.
const maxPoleDimension = 1000

// findPole takes only one that stays as it is, and that the density does not change.
func (w *Wall) findPole(p *fp.Problem) {
	if p.Confined() || p.Beta != 0 || w.Power > 0 || w.Faint {
		return
	}
	measure := func(depth, t float64) (a, noise float64) {
		var b, h2, k [1]float64
		x := []float64{w.Position(depth)}
		y := []float64{x[0] - p.Center}
		if p.DriftAt(b[:], x, y, t) != nil || p.CoefficientsAt(h2[:], k[:], x, y, t) != nil {
			return math.NaN(), 0
		}
		return b[0] * (x[0] - w.At), p.Sigma2 * h2[0]
	}
	a, noise := measure(1e-9, 0)
	steady := math.Abs(2*a) < maxPoleDimension*noise
	for _, t := range [...]float64{0, 1 / math.Pi, 1 / math.Phi, 1} {
		further, _ := measure(1e-7, t*p.Time)
		steady = steady && math.Abs(further-a) < 1e-3*math.Abs(a)
	}
	if steady {
		w.Pole = a
	}
}

// HasPole reports whether either wall has one.
func (d *Domain) HasPole() bool { return d.Walls[0].Pole != 0 || d.Walls[1].Pole != 0 }

// SubtractPoles takes the poles out of a drift at the points x.
func (d *Domain) SubtractPoles(drift, x []float64) {
	for side := range d.Walls {
		w := &d.Walls[side]
		if w.Pole == 0 {
			continue
		}
		for i := range x {
			drift[i] -= w.Pole / (x[i] - w.At)
		}
	}
}
