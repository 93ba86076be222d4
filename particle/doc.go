// Package particle simulates the system of N interacting particles
//
//	dX = −λ (X − c)(1 + β K f_ε(X)^α) dt + σ H dB
//
// of Franceschi, Pareschi and Zanella (arXiv 2506.09001) between reflecting walls. Each particle carries the mass
// ρ/N, f_ε is the swarm's mollified density, and c is fixed or is the consensus point. Its mean-field limit is the
// equation of package fp, from which it takes the description of a problem and none of the numerics.
//
// A step costs O(N + bins), and a particle takes 12 bytes. The same seed gives the same numbers for any number of
// threads.
package particle
