// Package steady gives the closed-form steady states of the Kaniadakis–Quarati model
//
//	∂f/∂t = ∂/∂x [λ y f (1 + β K f^α) + (σ²/2) ∂/∂x (H² f)],   y = x − c,  H = |y|^η,  K = H^(2α)
//
// of Franceschi, Pareschi and Zanella (arXiv 2506.09001), on the whole line or between zero-flux walls.
// With Φ = λ |y|^(2−2η) / (σ² (1−η)) and an offset ν ≥ 0 that the mass fixes, they are
//
//	f = |y|^(−2η) [β (e^(α(Φ+ν)) − 1)]^(−1/α).
//
// The critical profile, ν = 0, has a finite mass when α > α_c = 2(1−η)/(1−2η). Any mass beyond that is a condensate,
// a point mass at the centre. For β = 0 the state is C |y|^(−2η) e^(−Φ); α = 0 gives the same with λ(1+β) for λ.
//
// Results have a relative error below 1e-11. The exceptions are the offset and the condensate of a mass very close to
// the critical one, which depend on the difference of the two and carry the rounding error of that difference.
package steady
