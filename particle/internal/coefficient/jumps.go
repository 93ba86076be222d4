package coefficient

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/particle/internal/domain"
)

// Jump is a point where H jumps.
type Jump struct {
	At   float64
	H    [2]float64 // on the left and on the right
	Halo float64    // within which a bin's mean of H may mix the two
}

const (
	leastJump = 0.01 // relative, in H²
	isolation = 4    // a jump between samples is this many times the changes beside it
)

// MayJump reports whether a problem can have a jump of H that matters.
func MayJump(p *fp.Problem) bool { return (p.H != nil || p.Varying.H != nil) && p.Sigma2 > 0 }

// NearJump reports whether x is in the halo of a jump.
func (s *Set) NearJump(x float64) bool {
	return slices.ContainsFunc(s.Jumps, func(j Jump) bool { return math.Abs(x-j.At) < j.Halo })
}

// findJumps looks between the Gauss points of the bins.
func (s *Set) findJumps(t float64) error {
	s.Jumps = s.Jumps[:0]
	if !MayJump(s.problem) {
		return nil
	}
	h, n := s.histogram, s.histogram.Len()
	probe := Probe{Problem: s.problem, Domain: s.domain, Center: h.Center, T: t}
	sample := func(j int) (x, h2 float64) {
		i := j/2 + j%2*n
		return h.Anchor() + s.Full.fromAnchor[i], s.Full.h2[i]
	}
	change := func(j int) float64 {
		if j < 0 || j+1 >= 2*n {
			return 0
		}
		_, left := sample(j)
		_, right := sample(j + 1)
		return math.Abs(right - left)
	}
	for j := range 2*n - 1 {
		var x, h2 [2]float64
		x[0], h2[0] = sample(j)
		x[1], h2[1] = sample(j + 1)
		if step := math.Abs(h2[1] - h2[0]); !(step > leastJump*h2[0] && step > isolation*max(change(j-1), change(j+1))) {
			continue
		}
		if found, ok := probe.Bisect(x, h2); ok {
			found.Halo = 2 * h.Width(j/2)
			s.Jumps = append(s.Jumps, found)
		}
	}
	if s.domain.Periodic {
		s.addPeriodicJump(&probe)
	}
	return probe.err
}

func (s *Set) addPeriodicJump(probe *Probe) {
	h, inset := s.histogram, 1e-9*s.domain.Length()
	left, right := h.Walls[0], h.Walls[1]
	if before, after := probe.H2(right-inset), probe.H2(left+inset); math.Abs(after-before) > leastJump*before {
		sides := [2]float64{math.Sqrt(before), math.Sqrt(after)}
		s.Jumps = append(slices.Insert(s.Jumps, 0, Jump{left, sides, 2 * h.Width(0)}), Jump{right, sides, 2 * h.Width(h.Len()-1)})
	}
}

// Probe evaluates H² at single points, at one time.
type Probe struct {
	Problem   *fp.Problem
	Domain    *domain.Domain
	Center, T float64
	err       error // the first
}

// H2 returns H² at x, or at the point of the domain that stands for it.
func (p *Probe) H2(x float64) float64 {
	var h2, k [1]float64
	x = p.Domain.Within(x, 0)
	p.err = cmp.Or(p.err, p.Problem.CoefficientsAt(h2[:], k[:], []float64{x}, []float64{x - p.Center}, p.T))
	return h2[0]
}

// Bisect halves an interval toward the greater change of H². It is ok if most of the change stays, and H² is level on
// both sides, which it is not at a cusp. A layer that is far thinner than the interval acts as a jump too.
func (p *Probe) Bisect(x, h2 [2]float64) (found Jump, ok bool) {
	step, width := math.Abs(h2[1]-h2[0]), x[1]-x[0]
	for range 30 {
		middle := (x[0] + x[1]) / 2
		value, side := p.H2(middle), 0
		if math.Abs(value-h2[0]) > math.Abs(value-h2[1]) {
			side = 1
		}
		x[side], h2[side] = middle, value
	}
	at := (x[0] + x[1]) / 2
	slopes := func(aside float64) float64 {
		return math.Abs(p.H2(x[0]-aside)-h2[0]) + math.Abs(p.H2(x[1]+aside)-h2[1])
	}
	ok = math.Abs(h2[1]-h2[0]) > step/2 && slopes(width/1000) < step/10
	if !ok {
		x = [2]float64{at - width/8, at + width/8}
		h2 = [2]float64{p.H2(x[0]), p.H2(x[1])}
		ok = math.Abs(h2[1]-h2[0]) > step/2 && slopes(width/8) < step/100
	}
	return Jump{At: at, H: [2]float64{math.Sqrt(h2[0]), math.Sqrt(h2[1])}}, ok
}
