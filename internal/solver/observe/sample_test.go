package observe_test

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/solvertest"
)

func sample(t *testing.T, m *model.Model, observables ...observe.Observable) observe.Sample {
	t.Helper()
	q, unknowns := solvertest.Equation(t, m, 400, false)
	d := condensate.NewDetector(1e-8, 1, false)
	d.SetEpoch(q.Epoch, 0)
	var o observe.Observer
	o.Start(q, d, observe.Options{Observables: observables, Tol: 1e-8, FreeEnergy: true})
	s, err := o.Sample(unknowns, 0, true)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func beyondOne(dst, x, _ []float64, _ float64) {
	for i, x := range x {
		dst[i] = (1 + math.Copysign(1, x-1)) / 2
	}
}

// The mean 0 is solved for on one half.
func TestDiagnosticsOfAGaussian(t *testing.T) {
	const variance = 0.25
	for _, mean := range []float64{0.7, 0} {
		s := sample(t, solvertest.Model(t, solvertest.Initial(t, grid.Normal(mean, 0.5)), func(m *model.Model) { m.HasFreeEnergy = true }), beyondOne)
		peak, moment := 1/math.Sqrt(2*math.Pi*variance), mean*mean+variance
		solvertest.Within(t, "the mass", s.Mass, 1, 1e-14)
		solvertest.Within(t, "V", s.V, moment, 1e-9)
		solvertest.Within(t, "the maximum", s.Max, peak, 1e-8)
		solvertest.Within(t, "the L² norm", s.L2, math.Sqrt(peak/math.Sqrt2), 1e-9)
		solvertest.Within(t, "∫ f (ln f − 1 + x²)", s.FreeEnergy, math.Log(peak)-1.5+moment, 1e-9)
		solvertest.Within(t, "the mass beyond 1", s.Observed[0].Value, math.Erfc((1-mean)/math.Sqrt(2*variance))/2, 1e-9)
	}
}

// For α = 1, Ψ(g) = g ln g − (1 + g) ln(1 + g).
func TestFreeEnergyOfBosons(t *testing.T) {
	s := sample(t, solvertest.Model(t, solvertest.Superlinear(1, 36), solvertest.Initial(t, grid.Uniform(-6, 6)), func(m *model.Model) { m.HasFreeEnergy = true }))
	solvertest.Within(t, "the free energy", s.FreeEnergy, 12*(3*math.Log(3)-4*math.Log(4))+36*12, 1e-7)
}
