// Package particle simulates the system of N interacting particles
//
//	dX = b (1 + β K f_ε(X)^α) dt + σ H dB
//
// Each particle carries the mass ρ/N, and f_ε is the swarm's mollified density. In the system of Franceschi, Pareschi and
// Zanella (arXiv 2506.09001) b is −λ (X − c), where c is fixed or is the consensus point, and the walls reflect. The
// [Stable] scheme also takes any drift, interaction, noise, walls and dimension. The mean-field limit is the equation of
// package fp, from which this package takes the description of a problem and none of the numerics.
//
// A step costs O(N + bins), with bins² more for an interaction, and a particle takes 12 bytes. The same seed gives the same
// numbers for any number of threads. docs/particles.md gives the step as equations, and docs/architecture.md the packages that
// make it up.
package particle
