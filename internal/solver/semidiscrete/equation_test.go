package semidiscrete_test

import (
	"math"
	"slices"
	"testing"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/solvertest"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// derivative returns the rate of each mass, and then of what the walls absorb.
func derivative(t *testing.T, q *semidiscrete.Equation, p semidiscrete.Point) []float64 {
	t.Helper()
	rate, err := q.Rate(p)
	if err != nil {
		t.Fatal(err)
	}
	n, d := len(p.Mass), make([]float64, q.Unknowns())
	floats.SubTo(d[:n], rate.Flux[1:], rate.Flux[:n])
	for _, f := range rate.Flows {
		d[0] += f.Into[0] * f.Rate
		d[n-1] += f.Into[1] * f.Rate
		if f.Absorber >= 0 {
			q.Absorbed(d)[f.Absorber] += f.Rate
		}
	}
	return d
}

func short(m *model.Model) { m.Domain.Left, m.Domain.Right = -1, 2 }

func absorbing(m *model.Model) { m.Domain.Absorbing = [2]bool{true, true} }

// cases has each part that an equation composes.
func cases() map[string][]func(*model.Model) {
	wavy := func(x, t float64) float64 { return 1 + 0.3*math.Sin(2*math.Pi*x/3+t) }
	return map[string][]func(*model.Model){
		"linear":          {short},
		"superlinear":     {short, solvertest.Superlinear(2.25, 2)},
		"fermions":        {short, func(m *model.Model) { m.Beta = -1 }},
		"any H and K":     {short, solvertest.Superlinear(1, 1), solvertest.Coefficients(wavy, wavy), solvertest.Varies},
		"absorbing walls": {short, absorbing, solvertest.Superlinear(1, 1)},
		"periodic walls":  {short, solvertest.Drift(wavy), func(m *model.Model) { m.Domain.Periodic = true }},
		"an interaction":  {short, solvertest.Interaction(func(x, z float64) float64 { return 3 * math.Sin(z-x) })},
		"radial":          {solvertest.Superlinear(1, 3), func(m *model.Model) { m.Domain = model.Domain{Right: 2, Radial: 3} }},
		"a moving centre": {short, solvertest.Superlinear(1, 1), solvertest.Parabola(1, 2)},
	}
}

// Solve inverts I − dt·J, so it must take v − dt·J·v back to v, with J·v from differences of Rate. The Jacobian freezes only
// weights that multiply errors of truncation.
func TestJacobianMatchesDifferences(t *testing.T) {
	const dt, step = 0.3, 1e-6
	for name, changes := range cases() {
		t.Run(name, func(t *testing.T) {
			q, unknowns := solvertest.Equation(t, solvertest.Model(t, changes...), 120, false)
			n, v := q.Grid.Cells.Cells(), make([]float64, len(unknowns))
			for i := range n {
				v[i] = unknowns[i] * math.Cos(7*float64(i)/float64(n))
			}
			at := func(by float64) []float64 {
				return derivative(t, q, q.Point(floats.AddScaledTo(make([]float64, len(v)), unknowns, by, v), 0.2))
			}
			image := slices.Clone(v)
			floats.AddScaled(image, -dt/(2*step), at(step))
			floats.AddScaled(image, dt/(2*step), at(-step))
			rate, err := q.Linearize(q.Point(unknowns, 0.2), dt, true)
			if err != nil {
				t.Fatal(err)
			}
			q.Solve(image, rate, 0)
			solvertest.Within(t, "the relative miss", floats.Distance(image, v, 1)/floats.Norm(v, 1), 0, 1e-4)
		})
	}
}

func TestRateConservesMass(t *testing.T) {
	for name, changes := range cases() {
		q, unknowns := solvertest.Equation(t, solvertest.Model(t, changes...), 60, false)
		d := derivative(t, q, q.Point(unknowns, 0))
		solvertest.Within(t, name, floats.Sum(d), 0, 1e-14*floats.Norm(d, 1))
	}
}

// The flux of the Gaussian data is J = (x − D (x − μ)/v) f.
func TestRateHasHighOrder(t *testing.T) {
	miss := func(cells int) (worst float64) {
		q, unknowns := solvertest.Equation(t, solvertest.Model(t), cells, false)
		rate, err := q.Rate(q.Point(unknowns, 0))
		if err != nil {
			t.Fatal(err)
		}
		for j, x := range q.Grid.Cells.Edges {
			f := math.Exp(-2*(x-0.7)*(x-0.7)) * math.Sqrt(2/math.Pi)
			worst = max(worst, math.Abs(rate.Flux[j]-(x-2*(x-0.7))*f))
		}
		return worst
	}
	if order := math.Log2(miss(200) / miss(400)); !(order > 7) {
		t.Errorf("the order is %.2f", order)
	}
}

// A face that moves at the speed w adds w·f to the flux.
func TestMovingFacesSweepMass(t *testing.T) {
	q, unknowns := solvertest.Equation(t, solvertest.Model(t, solvertest.Parabola(1, 2)), 400, true)
	flux := func(speed float64) []float64 {
		p := q.Point(unknowns, 0)
		p.Speed = speed
		rate, err := q.Rate(p)
		if err != nil {
			t.Fatal(err)
		}
		return slices.Clone(rate.Flux)
	}
	moving, resting, edges := flux(0.5), flux(0), q.Grid.Cells.Edges
	for _, j := range []int{q.Grid.Cells.Mid - 20, q.Grid.Cells.Mid + 10} {
		x, wall := q.Grid.Origin+edges[j], math.Copysign(6, edges[j])
		speed := 0.5 * (wall - x) / (wall - q.Grid.Origin)
		solvertest.Within(t, "the swept mass", moving[j]-resting[j], speed*math.Exp(-2*(x-0.7)*(x-0.7))*math.Sqrt(2/math.Pi), 1e-8)
	}
}

func TestContractingMeshCarriesTheLinearDrift(t *testing.T) {
	q, unknowns := solvertest.Equation(t, solvertest.Model(t, func(m *model.Model) { m.Diffusion = 0 }), 60, true)
	solvertest.Within(t, "the rate", floats.Norm(derivative(t, q, q.Point(unknowns, 0.5)), 1), 0, 1e-200)
}

func TestLimitOutflowKeepsSignAndSum(t *testing.T) {
	q, unknowns := solvertest.Equation(t, solvertest.Model(t), 40, false)
	weights := slices.Repeat([]float64{1}, len(unknowns))
	rapid.Check(t, func(t *rapid.T) {
		increments := rapid.SliceOfN(rapid.Float64Range(-1e-3, 1e-3), len(unknowns), len(unknowns)).Draw(t, "increments")
		sum := floats.Sum(increments)
		semidiscrete.LimitOutflow(q, unknowns, increments, weights)
		after := floats.Sum(increments)
		floats.Add(increments, unknowns)
		if !(floats.Min(increments) >= 0 && math.Abs(after-sum) < 1e-16) {
			t.Fatalf("the least mass is %v, and the sum has changed by %v", floats.Min(increments), after-sum)
		}
	})
}
