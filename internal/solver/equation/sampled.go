package equation

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/arith"
	"fpsolve/internal/check"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/solver/survey"

	"gonum.org/v1/gonum/floats"
)

// ClassifyBySampling describes an equation with any drift, H and K. It may move a fixed centre to a point that needs the
// digits more. It returns an error for a drift with a pole.
func (e *Equation) ClassifyBySampling() error {
	times := e.probeTimes()
	e.Rate, e.Breaks = e.sampleRate(times), e.sampleBreaks(times)
	if err := e.checkPoles(times[0]); err != nil {
		return err
	}
	e.findSites(times)
	for _, s := range e.Sites {
		s.Arrival = s.arrival()
	}
	for side, wall := range [2]float64{e.Left, e.Right} {
		e.Walls[side] = e.sampleWall(side, times[0])
		for _, s := range e.Sites { // a site's own laws serve instead
			if !e.Moves() && e.near(wall, e.Center+s.At) && (s.At == 0 || s.Sticky) {
				e.Walls[side] = Wall{}
			}
		}
	}
	e.Breaks = slices.DeleteFunc(e.Breaks, func(x float64) bool { return e.Core.Singular() && e.near(x, e.Center) })
	return nil
}

// near reports whether two points are too close to be two breakpoints.
func (e *Equation) near(a, b float64) bool { return math.Abs(a-b) < 1e-6*(e.Right-e.Left) }

// driftAt returns the drift as a function of x, without the interaction's part. The solver reports invalid values where it
// needs them.
func (e *Equation) driftAt(center, t float64) survey.Function {
	var y []float64
	return func(dst, x []float64) {
		y = slab.Fit(y, len(x))
		arith.Affine(y, x, 1, e.Lead(center)-center)
		_ = e.Drift(dst, x, y, t)
	}
}

// blend returns a sum of the drift, H² and K that breaks where any of them does, short of a coincidence that π rules out.
func (e *Equation) blend() func(dst, x []float64, center, t float64) {
	var work, y []float64
	return func(dst, x []float64, center, t float64) {
		work, y = slab.Fit(work, len(x)), slab.Fit(y, len(x))
		arith.Affine(y, x, 1, e.Lead(center)-center)
		if clear(dst); !e.PowerLaws {
			_ = e.Coefficients(dst, work, x, y, t)
			floats.AddScaled(dst, math.Pi, work)
		}
		if e.Drift != nil {
			_ = e.Drift(work, x, y, t)
			floats.AddScaled(dst, 1/math.Pi, work)
		}
	}
}

// sampleRate compares the drift with the size of the domain. For −λy about its middle that gives λ.
func (e *Equation) sampleRate(times []float64) float64 {
	if e.Drift == nil {
		return e.Lambda
	}
	x, b := e.probePoints(), make([]float64, probeCount)
	rate, speed := 1/e.Final, 0.0
	for _, t := range times {
		e.driftAt(e.Center, t)(b, x)
		for i := range b {
			b[i] = math.Abs(b[i])
		}
		slices.Sort(b)
		speed = max(speed, b[len(b)/2])
	}
	if e.Kernel != nil {
		speed += e.Mass * e.Kernel.Size / 4
	}
	if check.IsFinite(speed) {
		rate = max(rate, 4*speed/(e.Right-e.Left))
	}
	return rate
}

const probeCount = 32

func (e *Equation) probePoints() []float64 {
	x := make([]float64, probeCount)
	for i := range x {
		x[i] = e.Left + (e.Right-e.Left)*(float64(i)+1/math.Phi)/probeCount
	}
	return x
}

// sampleBreaks leaves out those that move, with the centre or in time, and notes that there are some.
func (e *Equation) sampleBreaks(times []float64) (breaks []float64) {
	const most = 64
	blend := e.blend()
	at := func(center, t float64) []float64 {
		return survey.Of(func(dst, x []float64) { blend(dst, x, center, t) }, e.Left, e.Right).Breaks(most)
	}
	for _, t := range times {
		found, center, later := at(e.Center, t), e.Center, t
		if e.Weight != nil {
			center += 1e-3 * (e.Right - e.Left)
		}
		if e.Varies {
			later += 1e-3 * e.Final
		}
		if len(found) > 0 && (center != e.Center || later != t) {
			others, all := at(center, later), len(found)
			found = slices.DeleteFunc(found, func(x float64) bool {
				return !slices.ContainsFunc(others, func(other float64) bool { return math.Abs(x-other) < 1e-9*(e.Right-e.Left) })
			})
			e.Roams = e.Roams || len(found) < all
		}
		breaks = append(breaks, found...)
	}
	slices.Sort(breaks)
	return slices.CompactFunc(breaks, e.near)
}

// checkPoles returns an error for a break toward which the drift grows without bound.
func (e *Equation) checkPoles(t float64) error {
	for _, x := range e.Breaks {
		for _, near := range [2]float64{-1e-10, 1e-10} {
			size := func(times float64) float64 {
				return math.Abs(e.At(e.Center, x-e.Center+times*near*(e.Right-e.Left), t).Pull)
			}
			if size(1) > 1.1*size(100) && size(100) > 1.1*size(1e4) {
				if math.Abs(x) < 1e-12*(e.Right-e.Left) {
					x = 0
				}
				return &check.Error{Name: "drift", Value: fmt.Sprintf("unbounded at x = %.6g", x), Want: "must be finite inside the domain"}
			}
		}
	}
	return nil
}
