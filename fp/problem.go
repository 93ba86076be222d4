package fp

import (
	"cmp"
	"fmt"
	"math"

	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/vec"
	"fpsolve/steady"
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

// Function sets dst[i] to a function's value at x[i]. It may be called from several goroutines at once.
type Function func(dst, x []float64)

// Coefficient sets dst[i] to a coefficient's value at the position x[i], which lies y[i] from the centre.
// It may be called from several goroutines at once.
type Coefficient func(dst, x, y []float64)

// FunctionOf makes a Function of a function of one point.
func FunctionOf(f func(x float64) float64) Function {
	if f == nil {
		return nil
	}
	return func(dst, x []float64) {
		for i := range dst {
			dst[i] = f(x[i])
		}
	}
}

// CoefficientOf makes a Coefficient of a function of one point.
func CoefficientOf(f func(x, y float64) float64) Coefficient {
	if f == nil {
		return nil
	}
	return func(dst, x, y []float64) {
		for i := range dst {
			dst[i] = f(x[i], y[i])
		}
	}
}

// Problem describes ∂f/∂t = ∂/∂x [λ y f (1 + β K f^α) + (σ²/2) ∂/∂x (H² f)], y = x − c, between zero-flux walls.
// Its numbers are taken as they are: 0 never stands for a default. [DefaultProblem] is a place to start.
type Problem struct {
	Model  Model   // "" is KQ, or Custom when H or K is set
	Lambda float64 // λ > 0
	Sigma2 float64 // σ² ≥ 0
	Alpha  float64 // α ≥ 0
	Beta   float64 // β ≥ 0
	Eta    float64 // 0 ≤ η < ½ for KQ; 0 otherwise

	H, K Coefficient // of a Custom model; nil is 1

	Mass    float64      // ρ > 0; the initial data are scaled to it
	Domain  [2]float64   // the walls
	Initial grid.Density // the zero value is uniform on the domain
	Time    float64      // the final time
	// InitialError is the relative error of initial data that were computed. Solve adds it to its own errors as it stands,
	// outside the tolerance.
	InitialError float64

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
	if p.Model == "" && (p.H != nil || p.K != nil) {
		return Custom
	}
	return cmp.Or(p.Model, KQ)
}

// Validate returns an [*InputError] for the first invalid field, or nil.
func (p Problem) Validate() error {
	kind := p.Kind()
	left, right := p.Domain[0], p.Domain[1]
	inside := fmt.Sprintf("must lie in the domain [%v, %v]", left, right)
	err := cmp.Or(
		check.That(kind == KQ || kind == CBO || kind == Custom, "model", kind, "must be kq or cbo, or custom with H and K"),
		check.That(kind == Custom || p.H == nil && p.K == nil, "model", kind, "has its own H and K; leave it out to give yours"),
		check.Positive("lambda", p.Lambda),
		check.NonNegative("sigma2", p.Sigma2),
		check.NonNegative("alpha", p.Alpha),
		check.NonNegative("beta", p.Beta),
		check.That(p.Eta >= 0 && p.Eta < 0.5, "eta", p.Eta, "must be at least 0 and below 0.5"),
		check.That(kind == KQ || p.Eta == 0, "eta", p.Eta, "belongs to the model kq only"),
		check.Positive("mass", p.Mass),
		check.Interval("domain", left, right),
		check.Positive("time", p.Time),
		check.NonNegative("initial error", p.InitialError),
		check.Finite("center", p.Center),
		check.That(p.Objective != nil || left <= p.Center && p.Center <= right, "center", p.Center, inside),
		check.NonNegative("gamma", p.Gamma),
	)
	if err == nil && p.Minimizer != nil {
		err = check.Finite("minimizer", *p.Minimizer)
	}
	if err == nil {
		_, err = p.Initial.On(left, right)
	}
	if err == nil && kind == Custom {
		err = p.validateCoefficients()
	}
	return err
}

// validateCoefficients samples H and K across the domain. The solvers check them again wherever they use them.
func (p Problem) validateCoefficients() error {
	const samples = 2000
	center := p.Center
	if p.Objective != nil {
		center = (p.Domain[0] + p.Domain[1]) / 2
	}
	x, y := make([]float64, samples), make([]float64, samples)
	for i := range x {
		x[i] = p.Domain[0] + (float64(i)+1/math.Pi)/samples*(p.Domain[1]-p.Domain[0])
		y[i] = x[i] - center
	}
	return p.Coefficients(make([]float64, samples), make([]float64, samples), x, y)
}

// Coefficients sets h2 to H² and k to K at the positions x, which lie y from the centre.
// It returns an [*InputError] where either is not finite or K is negative.
func (p Problem) Coefficients(h2, k, x, y []float64) error {
	switch p.Kind() {
	case KQ:
		for i := range h2 {
			h2[i] = math.Abs(y[i])
		}
		vec.Pow(h2, h2, 2*p.Eta)
		vec.Pow(k, h2, p.Alpha)
	case CBO:
		for i := range h2 {
			h2[i], k[i] = y[i]*y[i], 1
		}
	default:
		p.H.orOne(h2, x, y)
		p.K.orOne(k, x, y)
		for i, h := range h2 {
			if h2[i] = h * h; !check.IsFinite(h2[i]) {
				return &InputError{Name: "H", Value: fmt.Sprintf("%v at x = %.6g", h, x[i]), Want: "must be finite"}
			}
			if !(k[i] >= 0 && check.IsFinite(k[i])) {
				return &InputError{Name: "K", Value: fmt.Sprintf("%.6g at x = %.6g", k[i], x[i]), Want: "must be finite and not negative"}
			}
		}
	}
	return nil
}

func (c Coefficient) orOne(dst, x, y []float64) {
	if c != nil {
		c(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = 1
	}
}

// Steady returns the numbers that fix the closed-form steady state between the walls, and whether there is one:
// the model is KQ, with noise and a fixed centre.
func (p Problem) Steady() (steady.Problem, bool) {
	return steady.Problem{
		Lambda: p.Lambda, Sigma2: p.Sigma2, Alpha: p.Alpha, Beta: p.Beta, Eta: p.Eta,
		Mass: p.Mass, Domain: p.Domain, Center: p.Center,
	}, p.Kind() == KQ && p.Sigma2 > 0 && p.Objective == nil
}
