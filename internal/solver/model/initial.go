package model

import (
	"math"
	"slices"

	"fpsolve/grid"
)

// Initial is the initial distribution of x, with mass 1.
type Initial struct {
	Measure   *grid.Measure
	Quantiles [32]float64 // points that each stand for an equal part of it
}

// NewInitial takes the quantiles of a measure.
func NewInitial(measure *grid.Measure) *Initial {
	initial := &Initial{Measure: measure}
	for i := range initial.Quantiles {
		initial.Quantiles[i] = measure.Quantile((float64(i) + 0.5) / float64(len(initial.Quantiles)))
	}
	return initial
}

// Spread estimates the root mean square distance of the mass from a point.
func (i *Initial) Spread(from float64) float64 {
	sum := 0.0
	for _, x := range i.Quantiles {
		sum += (x - from) * (x - from)
	}
	return math.Sqrt(sum / float64(len(i.Quantiles)))
}

// Support returns the ends of the data where they have sharp ones, and otherwise the walls.
func (i *Initial) Support(d Domain) (left, right float64) {
	ends := slices.Clone(i.Measure.Jumps())
	for _, atom := range i.Measure.PointMasses() {
		ends = append(ends, atom.X)
	}
	left, right = d.Left, d.Right
	gap := 1e-14 * d.ScaleAt(i.Spread(0)) // steps past a point mass
	for _, x := range ends {
		if x < right && i.Measure.Between(x+gap, d.Right) == 0 {
			right = x
		}
		if x > left && i.Measure.Between(d.Left, x-gap) == 0 {
			left = x
		}
	}
	return left, right
}

// Bulk is the range that holds all but a few per cent of the mass.
func (i *Initial) Bulk() [2]float64 {
	return [2]float64{i.Quantiles[0], i.Quantiles[len(i.Quantiles)-1]}
}
