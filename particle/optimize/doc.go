// Package optimize minimises a function of several variables with a swarm of particles, without derivatives.
//
// In each iteration the objective F is evaluated at the particles, and each coordinate X of each particle takes an
// Euler–Maruyama step of
//
//	dX = −λ (X − c) (1 + β f^α) dt + σ (X − c) dB
//
// where c is the consensus point, the mean of the particles with weights e^(−γF). The methods differ in the density f:
// [SLCBO] takes the histogram of that coordinate, [Full] a density in all dimensions, and [CBO] has β = 0.
// The model is that of Franceschi, Pareschi and Zanella, arXiv 2506.09001.
//
// Give [Minimize] a [Problem] and [DefaultSettings], or give [GonumMethod] to gonum's optimize.Minimize.
package optimize
