package terms_test

import (
	"math"
	"testing"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
	"fpsolve/internal/solver/terms"
)

// For g = 1 the terms must give the flux −b f (1 + β K f^α) + D (H² f)′ of f = shape, which is written out here.
func TestTermsGiveTheFluxOfTheShape(t *testing.T) {
	const eta, kappa, alpha = 0.2, 0.3, 1.5
	for _, convention := range []float64{0, 0.5} {
		m := solvertest.Model(t, solvertest.Powers(eta, kappa), solvertest.Superlinear(alpha, 1), func(m *model.Model) { m.Convention = convention })
		e, y := solvertest.Analyze(t, m).Epochs[0], []float64{-2, -1e-30, 0.3}
		var got terms.Terms
		if err := got.Evaluate(e, y, terms.Place{}); err != nil {
			t.Fatal(err)
		}
		for i, y := range y {
			f := math.Pow(math.Abs(y), -2*eta*(1-convention)) // on which the noise has no flux
			want := y * f * (1 + math.Pow(math.Abs(y), kappa)*math.Pow(f, alpha))
			flux := got.Advection[i]*got.Shape[i]*(1+got.Enhancement[i]) + got.Noise[i]*got.Slope[i]*got.Smooth[i]
			solvertest.Within(t, "the flux", flux, want, 1e-12*math.Abs(want))
		}
	}
}

func TestLocalKeepsDigitsThatAFormulaInXLoses(t *testing.T) {
	m := solvertest.Model(t, func(m *model.Model) { m.FixedCenter = 1 }, solvertest.Coefficients(func(x, _ float64) float64 { return 3 * (x - 1) }, solvertest.One))
	got, err := new(terms.Terms).Local(solvertest.Analyze(t, m).Epochs[0], 1e-40, terms.Place{Center: 1})
	if err != nil {
		t.Fatal(err)
	}
	solvertest.Within(t, "H²", got.H2, 9e-80, 1e-90)
}
