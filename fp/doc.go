// Package fp describes the nonlinear Fokker–Planck equation of superlinear consensus-based optimization, and solves it
// through blow-up and condensation, to a requested accuracy.
//
// With y = x − c, between zero-flux walls,
//
//	∂f/∂t = ∂/∂x [λ y f (1 + β K f^α) + (σ²/2) ∂/∂x (H² f)],
//
// where the centre c is fixed or is the consensus point of an objective. The model is that of Franceschi, Pareschi and
// Zanella, arXiv 2506.09001.
//
// A [Problem] is the one description that this package, particle and compare all take. [Solve] runs Chang–Cooper
// finite volumes with a correction of order 8, on meshes that follow the measured error, until its error
// estimates meet [Settings].Tol.
package fp
