package model_test

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
)

func TestAtTakesYFromTheFixedCenter(t *testing.T) {
	m := solvertest.Model(t, solvertest.Powers(1, 0), func(m *model.Model) { m.FixedCenter = 1 })
	if got := m.At(3, 0.5, 0).H2; got != 2.5*2.5 {
		t.Errorf("H² at 3.5 is %v about the fixed centre 1", got)
	}
	solvertest.Parabola(0, 1)(m)
	if got := m.At(3, 0.5, 0).H2; got != 0.25 {
		t.Errorf("H² at 3.5 is %v about the consensus point 3", got)
	}
	if held := m.WithFixedCenter(2); held.At(3, 0.5, 0).H2 != 1.5*1.5 || m.Objective == nil {
		t.Error("a copy with a fixed centre must measure from that, and leave the model alone")
	}
}

func TestVolumeOfAShell(t *testing.T) {
	solvertest.Within(t, "the volume", model.Domain{Left: 1, Right: 2, Radial: 3}.Volume(), 4*math.Pi/3*7, 1e-13)
}

func TestInitialData(t *testing.T) {
	m := solvertest.Model(t, solvertest.Initial(t, grid.Uniform(1, 4)))
	if left, right := m.Initial.Support(m.Domain); left != 1 || right != 4 {
		t.Errorf("the support is [%v, %v]", left, right)
	}
	solvertest.Within(t, "the spread", m.Initial.Spread(1), math.Sqrt(3), 1e-3)
}

func TestPointMassesDifferOnlyBeyondRounding(t *testing.T) {
	m := solvertest.Model(t, solvertest.Initial(t, grid.Delta(0.3)))
	if m.PointMassAt(0.1+0.2) != 1 || m.PointMassAt(0.3+1e-9) != 0 {
		t.Errorf("got %v and %v", m.PointMassAt(0.1+0.2), m.PointMassAt(0.3+1e-9))
	}
}
