package logtail

import (
	"math"

	"fpsolve/internal/solver/banded"
	"fpsolve/internal/solver/slab"
)

// Scheme is the equation on one set of nodes. Its user calls Resize and Place, fills the coefficients, and evaluates.
type Scheme struct {
	Y       []float64 // the nodes
	D, A, R []float64 // the coefficients there
	Walls   [2]Wall

	Blending         []float64 // the share of high order at each node
	Error, Steepness []float64 // about what u errs by in crossing a node, and the slope that it has or may soon have there

	stencils []stencil
	jacobian [][width]float64
	factors  banded.LU
	storage  slab.Slab
}

// Wall is the slope of u that a wall imposes, at a distance from the last node.
type Wall struct{ Slope, Distance float64 }

// Resize prepares for so many nodes.
func (s *Scheme) Resize(n int) {
	s.storage.Cut(n, &s.Y, &s.D, &s.A, &s.R, &s.Blending, &s.Error, &s.Steepness)
	s.stencils, s.jacobian, s.factors = slab.Fit(s.stencils, n), slab.Fit(s.jacobian, n), slab.Fit(s.factors, n)
}

// Place makes the stencils of a range of nodes for the present Y.
func (s *Scheme) Place(from, to int) {
	for i := from; i < to; i++ {
		s.stencils[i] = newStencil(s.Y, i)
	}
}

// Slope is the derivative at node i of a smooth function.
func (s *Scheme) Slope(v []float64, i int) float64 {
	d := differences(v, i)
	return dot(&s.stencils[i].first, &d)
}

// Smoothness sets Blending and Error in a range of nodes. The two upwind derivatives differ by far less than the two one-sided
// differences do, unless u has a kink within the stencil.
func (s *Scheme) Smoothness(u []float64, from, to int) {
	const rough, flat = 0.05, 0.05
	for i := from; i < to; i++ {
		left, right, step := s.oneSided(u, i)
		d := differences(u, i)
		bend, size := math.Abs(right-left), (math.Abs(right)+math.Abs(left))/2+1/step
		bias := math.Abs(dot(&s.stencils[i].bias, &d))
		ratio := bias / (rough * (bend + flat*size))
		s.Blending[i] = 1 / (1 + (ratio*ratio)*(ratio*ratio))
		if i < 2 || i >= len(u)-2 {
			s.Blending[i] = 0
		}
		s.Error[i], s.Steepness[i] = (bias+(1-s.Blending[i])*bend/2)*step, max(math.Abs(left), math.Abs(right), 0.1/step)
	}
}

// oneSided returns the slopes of u on each side of node i, and the distance between the places that they belong to.
func (s *Scheme) oneSided(u []float64, i int) (left, right, step float64) {
	left, right = s.Walls[0].Slope, s.Walls[1].Slope
	before, after := s.Walls[0].Distance, s.Walls[1].Distance
	if i > 0 {
		before = (s.Y[i] - s.Y[i-1]) / 2
		left = (u[i] - u[i-1]) / (2 * before)
	}
	if i+1 < len(u) {
		after = (s.Y[i+1] - s.Y[i]) / 2
		right = (u[i+1] - u[i]) / (2 * after)
	}
	return left, right, before + after
}

// Rate returns ∂u/∂t at node i, with the last Blending, and keeps its derivatives.
func (s *Scheme) Rate(u []float64, i int) float64 {
	row, share := &s.jacobian[i], s.Blending[i]
	*row = [width]float64{}
	rate := s.R[i]
	if share < 1-1e-12 {
		rate += (1 - share) * s.monotone(u, i, 1-share)
	}
	if share > 1e-12 {
		rate += share * s.upwind(u, i, share)
	}
	return rate
}

// upwind is the rate of high order. It adds a share of its derivatives to the Jacobian.
func (s *Scheme) upwind(u []float64, i int, share float64) float64 {
	w, d, diffusion := &s.stencils[i], differences(u, i), s.D[i]
	slope, bias := dot(&w.first, &d), dot(&w.bias, &d)
	speed := s.A[i] + 2*diffusion*slope
	for k := range d {
		s.jacobian[i][k] += share * (diffusion*w.second[k] + speed*w.first[k] + math.Abs(speed)*w.bias[k])
	}
	return diffusion*dot(&w.second, &d) + (diffusion*slope+s.A[i])*slope + math.Abs(speed)*bias
}

// monotone is Godunov's rate for the convex Hamiltonian d·p² + a·p, likewise.
func (s *Scheme) monotone(u []float64, i int, share float64) float64 {
	left, right, step := s.oneSided(u, i)
	d, a := s.D[i], s.A[i]
	byLeft, byRight := -d/step, d/step
	fromLeft, fromRight := a+2*d*left < 0, a+2*d*right > 0
	var hamiltonian float64
	switch {
	case fromRight && (!fromLeft || (d*right+a)*right >= (d*left+a)*left):
		hamiltonian, byRight = (d*right+a)*right, byRight+a+2*d*right
	case fromLeft:
		hamiltonian, byLeft = (d*left+a)*left, byLeft+a+2*d*left
	case d > 0: // a fan opens
		hamiltonian = -a * a / (4 * d)
	}
	row := &s.jacobian[i]
	if i > 0 {
		part := share * byLeft / (s.Y[i] - s.Y[i-1])
		row[reach-1], row[reach] = row[reach-1]-part, row[reach]+part
	}
	if i+1 < len(u) {
		part := share * byRight / (s.Y[i+1] - s.Y[i])
		row[reach+1], row[reach] = row[reach+1]+part, row[reach]-part
	}
	return hamiltonian + d*(right-left)/step
}

// Factor eliminates I − dt·∂rate/∂u, as last evaluated at the free nodes. At the others u is given.
func (s *Scheme) Factor(free []bool, dt float64) {
	for i := range s.factors {
		s.factors[i] = [width]float64{}
		for k := 0; k < width && free[i]; k++ {
			s.factors[i][k] = -dt * s.jacobian[i][k]
		}
		s.factors[i][reach]++
	}
	s.factors.Factor()
}

// Solve applies the inverse of that matrix.
func (s *Scheme) Solve(v []float64) { s.factors.Solve(v) }
