// Package solvertest builds small models and equations for the tests of the solver's parts.
package solvertest

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/semidiscrete"
)

// Field is a coefficient of x and t.
type Field = func(x, t float64) float64

// Model returns the Ornstein–Uhlenbeck equation with λ = 1 and D = ½ on [−6, 6], from a unit Gaussian of deviation ½ about
// 0.7 up to time 1, after the given changes.
func Model(t testing.TB, changes ...func(*model.Model)) *model.Model {
	t.Helper()
	m := &model.Model{Lambda: 1, Diffusion: 0.5, Alpha: 1, Mass: 1, Final: 1, Domain: model.Domain{Left: -6, Right: 6}}
	Powers(0, 0)(m)
	for _, change := range changes {
		change(m)
	}
	if m.Initial == nil {
		Initial(t, grid.Normal(0.7, 0.5))(m)
	}
	return m
}

// Initial sets the data, on the domain as it is by then.
func Initial(t testing.TB, density grid.Density) func(*model.Model) {
	return func(m *model.Model) {
		data := density
		if m.Domain.Radial > 0 {
			data = data.Radial(m.Domain.Radial)
		}
		measure, err := data.On(m.Domain.Left, m.Domain.Right)
		if err != nil {
			t.Fatal(err)
		}
		m.Initial = model.NewInitial(measure)
	}
}

// Powers sets H = |y|^eta and K = |y|^kappa.
func Powers(eta, kappa float64) func(*model.Model) {
	return func(m *model.Model) {
		m.Powers = &model.Powers{Eta: eta, Kappa: kappa}
		m.Coefficients = func(h2, k, _, y []float64, _ float64) error {
			for i, y := range y {
				h2[i], k[i] = math.Pow(math.Abs(y), 2*eta), math.Pow(math.Abs(y), kappa)
			}
			return nil
		}
	}
}

// Coefficients sets any H and K.
func Coefficients(h, k Field) func(*model.Model) {
	return func(m *model.Model) {
		m.Powers = nil
		m.Coefficients = func(h2, gain, x, _ []float64, t float64) error {
			for i, x := range x {
				h2[i], gain[i] = h(x, t)*h(x, t), k(x, t)
			}
			return nil
		}
	}
}

// One is the constant 1.
func One(_, _ float64) float64 { return 1 }

// Drift sets any drift.
func Drift(b Field) func(*model.Model) {
	return func(m *model.Model) {
		m.Drift = func(dst, x, _ []float64, t float64) error {
			for i, x := range x {
				dst[i] = b(x, t)
			}
			return nil
		}
	}
}

// Interaction sets a kernel, beside the drift −x.
func Interaction(k func(x, z float64) float64) func(*model.Model) {
	return func(m *model.Model) {
		Drift(func(x, _ float64) float64 { return -x })(m)
		m.Interaction = func(dst, x, z []float64) error {
			for i, x := range x {
				dst[i] = k(x, z[i])
			}
			return nil
		}
	}
}

// Parabola sets the objective (x − least)², with the given γ.
func Parabola(least, gamma float64) func(*model.Model) {
	return func(m *model.Model) {
		m.Gamma, m.Minimizer = gamma, least
		m.Objective = func(dst, x []float64) {
			for i, x := range x {
				dst[i] = (x - least) * (x - least)
			}
		}
	}
}

// Superlinear sets β = 1, α and the mass.
func Superlinear(alpha, mass float64) func(*model.Model) {
	return func(m *model.Model) { m.Beta, m.Alpha, m.Mass = 1, alpha, mass }
}

// Varies says that the coefficients depend on t.
func Varies(m *model.Model) { m.Varies = true }

// Analyze fails the test on an error.
func Analyze(t testing.TB, m *model.Model) *analysis.Analysis {
	t.Helper()
	a, err := analysis.Analyze(m, analysis.Options{Reduce: true, Tol: 1e-4, FirstSample: m.Final, LeastPoint: func() (float64, error) { return m.Minimizer, nil }})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// Equation returns a model's first epoch with the flux of high order on a mesh, and the initial unknowns. The mesh has about so
// many equal cells, with a face at the centre if it is fitted.
func Equation(t testing.TB, m *model.Model, cells int, fitted bool) (*semidiscrete.Equation, []float64) {
	t.Helper()
	e, q := Analyze(t, m).Epochs[0], new(semidiscrete.Equation)
	q.SetEpoch(e, semidiscrete.Options{HighOrder: true, Tol: 1e-12})
	left, right := e.Extent(e.Center, 0)
	layout := mesh.Layout{Breaks: []float64{left, right}, Growth: 0.2, Cells: cells}
	if fitted && left < 0 {
		layout.Breaks = []float64{left, 0, right}
	}
	return q, semidiscrete.Project(q, q.NewGrid(new(mesh.Builder).Build(layout), e.Center, 0, fitted))
}

// Within fails the test unless got is that close to want.
func Within(t testing.TB, what string, got, want, allowed float64) {
	t.Helper()
	if !(math.Abs(got-want) <= allowed) {
		t.Errorf("%s is %.12g, want %.12g within %.2g", what, got, want, allowed)
	}
}

// Kuramoto sets the kernel coupling·sin(z − x) on a ring without a drift, and the data 1 + seed·cos(x − 1).
func Kuramoto(t testing.TB, coupling, seed float64) func(*model.Model) {
	return func(m *model.Model) {
		m.Domain = model.Domain{Left: -math.Pi, Right: math.Pi, Periodic: true}
		Interaction(func(x, z float64) float64 { return coupling * math.Sin(z-x) })(m)
		Drift(func(_, _ float64) float64 { return 0 })(m)
		Initial(t, grid.Func(func(x float64) float64 { return 1 + seed*math.Cos(x-1) }))(m)
	}
}
