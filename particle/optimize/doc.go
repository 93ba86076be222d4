// Package optimize minimises a function of several variables with a swarm of particles, without derivatives.
//
// There are two kinds of dynamics, and by default ([Auto]) they take turns. In the first, each coordinate X of each
// particle takes Euler–Maruyama steps of
//
//	dX = −λ (X − c) (1 + β f^α) dt + σ (X − c) dB
//
// where c is the consensus point, the mean of the particles with weights e^(−γF). The methods differ in the density f:
// [SLCBO] takes the histogram of that coordinate, [Full] a density in all dimensions, and [CBO] has β = 0.
// The model is that of Franceschi, Pareschi and Zanella, arXiv 2506.09001. It suits objectives that can be improved a few
// coordinates at a time.
//
// In the second, [CBS], the noise has the swarm's weighted covariance, so it follows a valley in any direction.
//
// Give [Minimize] a [Problem] and [DefaultSettings], or give [GonumMethod] to gonum's optimize.Minimize.
package optimize
