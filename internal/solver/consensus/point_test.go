package consensus_test

import (
	"math"
	"testing"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/solvertest"
)

// A Gaussian of variance v about μ, under the weight e^(−γ(x−a)²), has the mean (μ + 2γva)/(1 + 2γv).
func TestConsensusPointOfAGaussian(t *testing.T) {
	for _, gamma := range []float64{0, 3, 1e4, 1e12} {
		q, unknowns := solvertest.Equation(t, solvertest.Model(t), 400, false)
		weight := consensus.NewWeight(solvertest.Model(t, solvertest.Parabola(1.3, gamma)).Objective, consensus.ConstantGamma(gamma), feature.Set{}, []feature.Window{{Left: -6, Right: 6}})
		point := consensus.NewPoint(weight, 1)
		if err := point.Locate(q.Reconstruct(q.Point(unknowns, 0)), nil, 0, 1e-12, 1); err != nil {
			t.Fatal(err)
		}
		solvertest.Within(t, "the consensus point", point.Offset, (0.7+gamma/2*1.3)/(1+gamma/2), 1e-9)
	}
}

func TestSensitivityMatchesADifference(t *testing.T) {
	m := solvertest.Model(t, solvertest.Parabola(1.3, 2))
	q, unknowns := solvertest.Equation(t, solvertest.Model(t), 400, false)
	point := consensus.NewPoint(consensus.NewWeight(m.Objective, consensus.ConstantGamma(2), feature.Set{}, []feature.Window{{Left: -6, Right: 6}}), 1)
	locate := func() float64 {
		if err := point.Locate(q.Reconstruct(q.Point(unknowns, 0)), nil, 0, 1e-12, 1); err != nil {
			t.Fatal(err)
		}
		return point.Offset
	}
	const cell, step = 250, 1e-8
	before := locate()
	want := point.Sensitivity(cell, unknowns[cell])
	unknowns[cell] += step
	solvertest.Within(t, "∂c/∂m", (locate()-before)/step, want, 0.01*math.Abs(want))
}
