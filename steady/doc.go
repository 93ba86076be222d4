// Package steady gives the steady states of
//
//	∂f/∂t = ∂/∂x [−b f (1 + β K f^α) + (σ²/2) ∂/∂x (H² f)]
//
// between reflecting walls or without any, on a line or for radial densities in d dimensions.
//
// The Kaniadakis–Quarati model of Franceschi, Pareschi and Zanella (arXiv 2506.09001) has b = −λy with y = x − c,
// H = |y|^η and K = H^(2α). With Φ = λ |y|^(2−2η) / (σ² (1−η)) and an offset ν ≥ 0 that the mass fixes, its closed form is
//
//	f = |y|^(−2η) [β (e^(α(Φ+ν)) − 1)]^(−1/α).
//
// The critical profile, ν = 0, has a finite mass when α > α_c = 2(1−η)/(d−2η). Any mass beyond that is a condensate,
// a point mass at the centre. For β = 0 the state is C |y|^(−2η) e^(−Φ); α = 0 gives the same with λ(1+β) for λ.
//
// Fermions, and any b, H and K given as [Terms], are solved by quadrature. Their condensate sits where the critical
// profile is infinite, which for K = H^(2α) is the deepest well.
//
// Results have a relative error below 1e-11, unless [State] says otherwise. The exceptions are the offset and the
// condensate of a mass very close to the critical one, which depend on the difference of the two and carry the rounding
// error of that difference.
package steady
