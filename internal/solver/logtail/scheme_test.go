package logtail

import (
	"math"
	"testing"
)

const diffusion, advection, reaction = 0.3, -2, 0.7

// uneven returns a scheme on graded nodes in [0, 2], and a function there.
func uneven(n int, f func(y float64) float64) (*Scheme, []float64) {
	s, u := new(Scheme), make([]float64, n)
	s.Resize(n)
	for i := range n {
		x := float64(i) / float64(n-1)
		s.Y[i], s.D[i], s.A[i], s.R[i] = x+x*x, diffusion, advection, reaction
		u[i] = f(s.Y[i])
	}
	s.Walls = [2]Wall{{Distance: 0.01}, {Distance: 0.01}}
	s.Place(0, n)
	s.Smoothness(u, 0, n)
	return s, u
}

func TestAGaussianIsExactHoweverSteep(t *testing.T) {
	for _, k := range []float64{1, 1e9} {
		s, u := uneven(20, func(y float64) float64 { return -k * (y - 3) * (y - 3) })
		for i := reach; i < len(u)-reach; i++ {
			slope := -2 * k * (s.Y[i] - 3)
			want := diffusion*(slope*slope-2*k) + advection*slope + reaction
			if got := s.Rate(u, i); math.Abs(got-want) > 1e-9*k*k {
				t.Errorf("the rate at node %d is %g, want %g", i, got, want)
			}
		}
	}
}

func TestOrder(t *testing.T) {
	worst := func(n int) (e float64) {
		s, u := uneven(n, func(y float64) float64 { return -math.Exp(y) })
		for i := reach; i < n-reach; i++ {
			e = max(e, math.Abs(s.Rate(u, i)-(diffusion*(u[i]+u[i]*u[i])+advection*u[i]+reaction)))
		}
		return e
	}
	if order := math.Log2(worst(40) / worst(80)); !(order > 4.3) {
		t.Errorf("the order is %.2f", order)
	}
}

func TestAPeakAtAKinkDoesNotRise(t *testing.T) {
	const top = 12
	nodes, _ := uneven(25, math.Abs)
	s, u := uneven(25, func(y float64) float64 { return -1e4 * math.Abs(y-nodes.Y[top]) })
	if rate := s.Rate(u, top); !(rate < reaction) {
		t.Errorf("it rises at the rate %g", rate)
	}
}

func TestJacobianMatchesDifferences(t *testing.T) {
	const step = 1e-6
	s, u := uneven(15, func(y float64) float64 { return -5 * math.Exp(y) })
	for i := range u {
		s.Blending[i] /= 2
		s.Rate(u, i)
		row := s.jacobian[i]
		for j := max(i-reach, 0); j <= min(i+reach, len(u)-1); j++ {
			u[j] += step
			above := s.Rate(u, i)
			u[j] -= 2 * step
			below := s.Rate(u, i)
			u[j] += step
			if got, want := row[reach+j-i], (above-below)/(2*step); math.Abs(got-want) > 1e-2*(1+math.Abs(row[reach])) {
				t.Errorf("∂rate[%d]/∂u[%d] is %g, want %g", i, j, got, want)
			}
		}
	}
}

func TestInterpolantReproducesAQuintic(t *testing.T) {
	f := func(y float64) float64 { return math.Pow(y-0.4, 5) - y*y }
	s, u := uneven(20, f)
	for i := range s.Blending {
		s.Blending[i] = 1
	}
	var curve Interpolant
	curve.Reset(s.Y, s.Blending)
	for _, y := range []float64{1.3, 0.31, 0.9} {
		if w := curve.At(y); math.Abs(w.Apply(u)-f(y)) > 1e-13 {
			t.Errorf("at %g it is %g, want %g", y, w.Apply(u), f(y))
		}
	}
}
