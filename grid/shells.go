package grid

import (
	"math"
	"sort"
	"sync"
)

// shells is the distribution of the radius for a density in space.
type shells struct {
	space   space
	density shape
	mass    func(a, b float64) float64
	beyond  func() float64
	steps   func() []float64
	table   func() (knots, below []float64) // from wall to wall, with the mass within each knot
}

// tabulate makes the table when it is first needed.
func (s *shells) tabulate(knots func() []float64) {
	s.table = sync.OnceValues(func() (_, _ []float64) {
		at := knots()
		below := make([]float64, len(at))
		for i, r := range at[1:] {
			below[i+1] = below[i] + s.mass(at[i], r)
		}
		return at, below
	})
}

func (s *shells) at(r float64) float64         { return s.space.weigh(r, s.density.at(r)) }
func (s *shells) between(a, b float64) float64 { return s.mass(a, b) }
func (s *shells) jumps() []float64             { return s.steps() }
func (s *shells) outside() float64             { return s.beyond() }
func (s *shells) flat() shape                  { return s.density }

func (s *shells) max() float64 {
	knots, _ := s.table()
	return highest(s.at, knots)
}

// quantile starts from the radius that an even shell would give, and goes on by Newton's method within a bracket.
func (s *shells) quantile(mass float64) float64 {
	knots, below := s.table()
	mass = min(mass, below[len(below)-1])
	i := sort.SearchFloat64s(below, max(mass, math.SmallestNonzeroFloat64))
	if i == len(knots) { // there is no mass
		return knots[0]
	}
	start, low, high, rest := knots[i-1], knots[i-1], knots[i], max(mass-below[i-1], 0)
	dimensions := float64(s.space.power + 1)
	hole := math.Pow(low/high, dimensions)
	r := high * math.Pow(hole+(1-hole)*rest/(below[i]-below[i-1]), 1/dimensions)
	for range 200 {
		r = min(max(r, low), high)
		miss := s.mass(start, r) - rest
		if miss > 0 {
			high = r
		} else {
			low = r
		}
		step := miss / s.at(r)
		if miss == 0 || high-low <= 1e-15*high {
			break
		}
		if r -= step; math.Abs(step) <= 1e-7*(r-start) { // the next would be its square
			break
		}
		if !(low < r && r < high) {
			r = (low + high) / 2
		}
	}
	return r
}
