package fp

import (
	"cmp"

	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// InputError is the type of every error that reports an invalid argument, in all packages of this module.
type InputError = check.Error

// Model chooses the coefficients H and K.
type Model string

const (
	KQ     Model = "kq"     // Kaniadakis–Quarati: H = |y|^η, K = H^(2α)
	CBO    Model = "cbo"    // H = |y|, K = 1
	Custom Model = "custom" // Problem.H and Problem.K
)

// Noise is the sense in which the noise σ H dB is taken. They differ only where H varies.
type Noise string

const (
	Ito          Noise = "ito"          // the diffusive flux is (σ²/2) ∂(H² f)
	Stratonovich Noise = "stratonovich" // (σ²/2) H ∂(H f)
	Fick         Noise = "fick"         // (σ²/2) H² ∂f
)

// Wall is what an end of the domain does to the mass that reaches it.
type Wall string

const (
	Reflect  Wall = "reflect"
	Absorb   Wall = "absorb"
	Periodic Wall = "periodic" // it comes back at the other end, which must be periodic too
)

// Varying holds the coefficients that depend on time. Each stands in place of the problem's field of the same name.
type Varying struct {
	Drift, H, K Field
	Gamma       func(t float64) float64
}

// Problem describes ∂f/∂t = ∂/∂x [−b f (1 + β K f^α) + (σ²/2) ∂/∂x (H² f)] between two walls. The velocity b is −λy
// with y = x − c, or else Drift + ∫ Interaction(x, z) f(z) dz.
// Its numbers are taken as they are: 0 never stands for a default. [DefaultProblem] is a place to start.
type Problem struct {
	Model  Model   // "" is KQ, or Custom when H or K is set
	Lambda float64 // λ ≥ 0; not used with a drift or an interaction
	Sigma2 float64 // σ² ≥ 0
	Alpha  float64 // α ≥ 0
	Beta   float64 // β; below 0 for fermions
	Eta    float64 // 0 ≤ η < ½ for KQ; 0 otherwise

	H, K Coefficient // of a Custom model; nil is 1

	Drift       Coefficient // nil is −λy, or 0 beside an interaction
	Interaction Kernel      // nil is none
	Varying     Varying
	Noise       Noise   // "" is Ito
	Walls       [2]Wall // the left and the right one; "" is Reflect
	// Radial is the dimension d ≥ 2 of a radial solution, or 0 on a line. Then x and y are the radius, Initial and the
	// results are densities in d dimensions, and Mass is the mass there.
	Radial int

	// Breaks and Stops are positions and times at which a function is not smooth, or has a narrow feature. Functions are
	// sampled, and a lone feature narrower than about a thousandth of the range of the mass, or of the final time, can be missed
	// unless it is declared here.
	Breaks, Stops []float64
	// Structure is what the command knows of its formulas, which need neither. Other callers leave it as it is.
	Structure feature.Structure

	Mass    float64      // ρ > 0; the initial data are scaled to it
	Domain  [2]float64   // the walls
	Initial grid.Density // the zero value is uniform on the domain
	Time    float64      // the final time
	// InitialError is the relative error of initial data that were computed. Solve adds it to its own errors as it stands,
	// outside the tolerance.
	InitialError float64
	Restart      Restart // further errors, if those data are the saved state of a run

	Center    float64  // the fixed centre, used when Objective is nil
	Objective Function // F; it makes the centre the consensus point. NaN and +Inf have weight 0.
	Gamma     float64  // γ ≥ 0 in the weight e^(−γF)
	Minimizer *float64 // x* in V and U; nil is the fixed centre, or the least point of F on the domain
}

// DefaultProblem returns the paper's parameters with unit mass, uniform on [−3, 3], up to time 1.
func DefaultProblem() Problem {
	return Problem{Lambda: 1, Sigma2: 0.25, Alpha: 2.25, Beta: 1, Mass: 1, Domain: [2]float64{-3, 3}, Time: 1, Gamma: 50}
}

// Kind returns the model, with the zero value resolved.
func (p Problem) Kind() Model {
	if p.Model == "" && p.hasOwnCoefficients() {
		return Custom
	}
	return cmp.Or(p.Model, KQ)
}

func (p Problem) hasOwnCoefficients() bool {
	return p.H != nil || p.K != nil || p.Varying.H != nil || p.Varying.K != nil
}

// Confined reports whether the velocity is the paper's −λy.
func (p Problem) Confined() bool {
	return p.Drift == nil && p.Varying.Drift == nil && p.Interaction == nil
}

// Varies reports whether a coefficient depends on time.
func (p Problem) Varies() bool {
	return p.Varying.Drift != nil || p.Varying.H != nil || p.Varying.K != nil
}

// InitialMeasure returns the distribution of x at time 0, with mass 1. In a radial problem that is the radius's.
func (p Problem) InitialMeasure() (*grid.Measure, error) {
	initial := p.Initial
	if len(p.Breaks) > 0 {
		initial = initial.Guided(func(feature.Box) feature.Map { return feature.Map{X: feature.Declared(p.Breaks, p.window())} })
	}
	if p.Radial != 0 {
		initial = initial.Radial(p.Radial)
	}
	return initial.On(p.Domain[0], p.Domain[1])
}
