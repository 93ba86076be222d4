package condensate_test

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
)

// read measures a symmetric density with the given mass within each radius, on a mesh that is graded toward the centre.
func read(t *testing.T, m *model.Model, within func(r float64) float64) (condensate.Reading, bool) {
	t.Helper()
	solvertest.Initial(t, grid.Normal(0, 1))(m)
	q, _ := solvertest.Equation(t, m, 20, true)
	graded := new(mesh.Builder).Build(mesh.Layout{Breaks: []float64{0, 6}, Sizes: []mesh.Size{{At: 0, Width: 1e-9}}, Growth: 0.1})
	q.SetGrid(q.NewGrid(graded, 0, 0, true))
	masses, before := make([]float64, graded.Cells()), 0.0
	for i, r := range graded.Edges[1:] {
		masses[i], before = (within(r)-before)/2, within(r)
	}
	d := condensate.NewDetector(1e-6, 1, false)
	d.SetEpoch(q.Epoch, 0)
	s := q.Describe(masses, 1)
	reading, err := d.Estimators[0].Read(&s)
	condensed, errCondensed := d.Condensed(&s)
	if err != nil || errCondensed != nil {
		t.Fatal(err, errCondensed)
	}
	return reading, condensed
}

// Near 0, the critical profile of kq with α = 3 and D = ½ is (3x²)^(−⅓).
func TestExcessOverTheCriticalProfile(t *testing.T) {
	critical := func(r float64) float64 { return 6 * math.Cbrt(r/3) }
	reading, condensed := read(t, solvertest.Model(t, solvertest.Superlinear(3, 8)), func(r float64) float64 { return 0.25 + critical(r) })
	solvertest.Within(t, "the excess", reading.Excess, 0.25, 1e-6)
	_, subcritical := read(t, solvertest.Model(t, solvertest.Superlinear(3, 8)), func(r float64) float64 { return 0.99 * critical(r) })
	if !condensed || subcritical {
		t.Errorf("a condensate is seen: %v above the critical profile, and %v below it", condensed, subcritical)
	}
}

// In cbo with α = 1, a constant flux y·f² comes in on f = |y|^(−½).
func TestExcessOverAConstantInflow(t *testing.T) {
	m := solvertest.Model(t, solvertest.Powers(1, 0), solvertest.Superlinear(1, 8))
	reading, condensed := read(t, m, func(r float64) float64 { return 0.25 + 4*math.Sqrt(r) })
	solvertest.Within(t, "the excess", reading.Excess, 0.25, 1e-6)
	if _, flat := read(t, m, func(r float64) float64 { return 100 * r }); !condensed || flat {
		t.Errorf("a condensate is seen: %v with one, and %v in a flat density", condensed, flat)
	}
}

func TestPointMassOnASinkHasBlownUpAtOnce(t *testing.T) {
	for alpha, want := range map[float64]bool{1: false, 3: true} {
		m := solvertest.Model(t, solvertest.Superlinear(alpha, 1), solvertest.Initial(t, grid.Delta(0)))
		d := condensate.NewDetector(1e-6, 1, false)
		d.SetEpoch(solvertest.Analyze(t, m).Epochs[0], 0)
		if d.Blowup.Happened() != want {
			t.Errorf("α = %v: got %+v", alpha, d.Blowup)
		}
	}
}
