package semidiscrete

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpsolve/internal/check"
	"fpsolve/internal/solver/slab"
)

// Growth finds the rate at which small perturbations grow. The local equation contracts in L¹, so only an interaction N can
// make them. With the local Jacobian A and M = (I − dt·A)⁻¹, a mode of the rate λ obeys M(I + dt·N)v − v = dt·λ·Mv. That is
// projected on a Krylov space of M(I + dt·N). The zero value is ready.
type Growth struct {
	local               newtonMatrix
	basis, step, damped [krylov][]float64 // v, M(I + dt·N)v − v and Mv, each over the root of the masses
	root, work          []float64
	rate                Rate
	storage             slab.Slab
}

const (
	krylov      = 8    // the most dimensions of that space
	independent = 1e-7 // the share of a vector that must be left of it to add one
	ritzShare   = 0.1  // the greatest residual of a Ritz pair, beside its value or ritzFloor
	ritzFloor   = 0.5
)

// Rate returns the greatest real part of a rate at a point, of those near 1/dt or below; 0 if none is found.
func (g *Growth) Rate(q *Equation, p Point, dt float64) (float64, error) {
	rate, err := q.Rate(p)
	if err != nil {
		return 0, err
	}
	q.interaction.differentiate(p)
	g.local.factor(q.Flux.Jacobian(), rate, nil, dt)
	g.prepare(p.Mass, q.Epoch.Model.Mass)
	size := 0
	for next := g.seed(q, dt); size < krylov && g.orthonormalize(size, next); size++ {
		next = g.apply(q, size, dt)
	}
	return g.rightmost(size) / dt, nil
}

// prepare scales the unknowns by the roots of the masses, in which diffusion about a steady state is symmetric.
func (g *Growth) prepare(masses []float64, total float64) {
	vectors := []*[]float64{&g.root, &g.work}
	for k := range krylov {
		vectors = append(vectors, &g.basis[k], &g.step[k], &g.damped[k])
	}
	g.storage.Cut(len(masses), vectors...)
	for i, mass := range masses {
		g.root[i] = math.Sqrt(mass + 1e-12*total/float64(len(masses)))
	}
}

// seed returns the interaction's response to an irregular perturbation, which has a part in every mode.
func (g *Growth) seed(q *Equation, dt float64) []float64 {
	for i, root := range g.root {
		g.work[i] = root * root * math.Sin(float64(1+i*i))
	}
	g.respond(q, g.work, dt)
	floats.Div(g.work, g.root)
	return g.work
}

// respond replaces a perturbation v of the masses by dt·MNv.
func (g *Growth) respond(q *Equation, v []float64, dt float64) {
	g.rate.Flux = q.interaction.fluxChange(v)
	clear(v)
	g.local.solve(v, &g.rate, dt)
}

// apply sets step and damped for basis vector k, and returns its image.
func (g *Growth) apply(q *Equation, k int, dt float64) []float64 {
	floats.MulTo(g.damped[k], g.basis[k], g.root)
	copy(g.work, g.damped[k])
	g.respond(q, g.work, dt)
	g.local.solve(g.damped[k], &g.rate, 0)
	floats.Add(g.work, g.damped[k])
	floats.Div(g.work, g.root)
	floats.Div(g.damped[k], g.root)
	floats.SubTo(g.step[k], g.work, g.basis[k])
	return g.work
}

// orthonormalize makes basis vector k of v, and reports whether that adds a direction.
func (g *Growth) orthonormalize(k int, v []float64) bool {
	before := floats.Norm(v, 2)
	for _, earlier := range g.basis[:k] {
		floats.AddScaled(v, -floats.Dot(v, earlier), earlier)
	}
	length := floats.Norm(v, 2)
	floats.ScaleTo(g.basis[k], 1/length, v)
	return length > independent*before
}

// rightmost returns the greatest real part of the Ritz values dt·λ whose residuals are small.
func (g *Growth) rightmost(size int) float64 {
	if size == 0 {
		return 0
	}
	step, damped := mat.NewDense(size, size, nil), mat.NewDense(size, size, nil)
	for j := range size {
		for k := range size {
			step.Set(j, k, floats.Dot(g.basis[j], g.step[k]))
			damped.Set(j, k, floats.Dot(g.basis[j], g.damped[k]))
		}
	}
	var projected mat.Dense
	var eigen mat.Eigen
	if projected.Solve(damped, step) != nil || !check.IsFinite(mat.Sum(&projected)) || !eigen.Factorize(&projected, mat.EigenRight) {
		return 0
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	greatest := math.Inf(-1)
	for k, value := range eigen.Values(nil) {
		if real(value) > greatest && g.residual(&vectors, k, value) < ritzShare*max(cmplx.Abs(value), ritzFloor) {
			greatest = real(value)
		}
	}
	if math.IsInf(greatest, -1) {
		return 0
	}
	return greatest
}

// residual is that of a Ritz pair, in the unit of its value.
func (g *Growth) residual(vectors *mat.CDense, k int, value complex128) float64 {
	size, _ := vectors.Dims()
	var y [krylov]complex128
	for j := range size {
		y[j] = vectors.At(j, k)
	}
	square := func(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
	var miss, norm float64
	for i := range g.root {
		var step, damped complex128
		for j := range size {
			step, damped = step+y[j]*complex(g.step[j][i], 0), damped+y[j]*complex(g.damped[j][i], 0)
		}
		miss, norm = miss+square(step-value*damped), norm+square(damped)
	}
	return math.Sqrt(miss / norm)
}
