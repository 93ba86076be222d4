package analysis_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/feature"
	"fpsolve/internal/formula"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/solvertest"
)

// known gives a model the features of a formula, beside the drift that computes it.
func known(t *testing.T, text string, drift solvertest.Field) func(*model.Model) {
	finder, err := formula.FeaturesOfXYT("drift", text)
	if err != nil {
		t.Fatal(err)
	}
	return func(m *model.Model) {
		solvertest.Drift(drift)(m)
		m.Structure.Coefficients = finder
	}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func halfLine(absorbs bool) func(*model.Model) {
	return func(m *model.Model) { m.Domain = model.Domain{Right: 6, Absorbing: [2]bool{absorbs}} }
}

func power(factor, exponent float64) solvertest.Field {
	return func(x, _ float64) float64 { return factor * math.Pow(math.Abs(x), exponent) }
}

// With D = ½, the steady density beside a reflecting wall is e^(2∫b/H²)/H². One that carries a flux into an absorbing wall goes
// like s/H².
func TestFellerClassesOfWalls(t *testing.T) {
	for name, c := range map[string]struct {
		absorbs     bool
		drift, h    solvertest.Field
		cusp, order float64
		unreached   bool
	}{
		"regular":                   {true, power(1, 0), solvertest.One, 0, 0, false},
		"exit":                      {true, power(0, 0), power(1, 0.9), 0.8, 0.2, false},
		"natural":                   {true, power(-1, 1), power(1, 1), 0, 0, true},
		"Bessel, absorbing":         {true, power(0.4, -1), solvertest.One, -1, 1, false},
		"Bessel, reflecting":        {false, power(-0.4, -1), solvertest.One, 0.8, 0, false},
		"Cox–Ingersoll–Ross":        {false, power(0.2, 0), power(1, 0.5), 0.6, 0, false},
		"with Feller's condition":   {false, power(0.7, 0), power(1, 0.5), 0, 0, false},
		"a drift above the noise's": {true, power(0.3, -1.5), solvertest.One, 0, 0.5, false},
	} {
		e := first(t, halfLine(c.absorbs), solvertest.Drift(c.drift), solvertest.Coefficients(c.h, solvertest.One))
		w := e.Walls[0]
		if math.Abs(w.Cusp+e.Central.Cusp-c.cusp) > 1e-9 || math.Abs(w.Order-c.order) > 1e-9 || w.Unreached != c.unreached {
			t.Errorf("%s: got %+v", name, w)
		}
	}
}

func TestCuspsThatTheShapeDoesNotHold(t *testing.T) {
	withH := func(h solvertest.Field) func(*model.Model) { return solvertest.Coefficients(h, solvertest.One) }
	still, fick := solvertest.Drift(power(0, 0)), func(m *model.Model) { m.Convention = 1 }
	twoZeros := func(x, _ float64) float64 { return math.Pow(math.Abs(x), 0.4) * math.Pow(math.Abs(x-1), 0.3) }
	for name, c := range map[string]struct {
		changes  []func(*model.Model)
		x, order float64 // 0 for none
	}{
		"a constant law":             {[]func(*model.Model){solvertest.Varies, withH(func(x, t float64) float64 { return (1 + t) * math.Pow(math.Abs(x), 0.4) })}, 0, 0},
		"a law that starts late":     {[]func(*model.Model){solvertest.Varies, withH(func(x, t float64) float64 { return math.Pow(math.Abs(x), 0.2+0.2*math.Tanh(100*(t-0.6))) })}, 0, 0.2},
		"a pole that grows":          {[]func(*model.Model){halfLine(false), solvertest.Varies, solvertest.Drift(func(x, t float64) float64 { return -0.4 * t / x })}, 0, 0.2},
		"a pole that is rounded off": {[]func(*model.Model){halfLine(false), solvertest.Drift(func(x, _ float64) float64 { return -0.4 / (x + 1e-15) })}, 0, 0.2},
		"a second zero of H":         {[]func(*model.Model){still, withH(twoZeros)}, 1, 0.4},
		"a resistance":               {[]func(*model.Model){fick, withH(power(1, 0.4))}, 0, 0.2},
	} {
		cusps := first(t, c.changes...).Cusps
		if c.order == 0 && len(cusps) == 0 {
			continue
		}
		if len(cusps) != 1 || math.Abs(cusps[0].X-c.x) > 1e-12 || math.Abs(cusps[0].Order-c.order) > 1e-3 {
			t.Errorf("%s: got %+v", name, cusps)
		}
	}
}

func TestEpochsFollowTheLawsAndNotEachJump(t *testing.T) {
	h := func(x, t float64) float64 {
		return (1 + 0.01*math.Floor(10*t)) * math.Pow(math.Abs(x), 0.25*indicator(0.3 <= t && t < 0.6))
	}
	a := solvertest.Analyze(t, solvertest.Model(t, solvertest.Varies, solvertest.Coefficients(h, solvertest.One)))
	if len(a.Epochs) != 3 || len(a.Epochs[0].Features.T.Breaks) < 9 {
		t.Fatalf("got %d epochs for the jumps at %v", len(a.Epochs), a.Epochs[0].Features.T.Breaks)
	}
	for time, want := range map[float64]float64{0.29: 0, 0.31: 0.25, 0.59: 0.25, 0.61: 0} {
		solvertest.Within(t, "η", a.EpochAt(time).Central.Eta, want, 1e-12)
	}
}

func TestALayerOnOneWallEndsTheSymmetry(t *testing.T) {
	for strength, want := range map[float64]bool{0: true, 1: false} {
		layer := known(t, "(x>6-1e-6)-x", func(x, _ float64) float64 { return strength*indicator(x > 6-1e-6) - x })
		if e := first(t, solvertest.Initial(t, grid.Normal(0, 1)), layer); e.Region.Reduced != want {
			t.Errorf("with the strength %v, the reduction is %v", strength, e.Region.Reduced)
		}
	}
}

func TestResampleFindsWhatTheFirstSamplesMissed(t *testing.T) {
	a := solvertest.Analyze(t, solvertest.Model(t, func(m *model.Model) { m.Domain.Right = 1e5 },
		solvertest.Drift(func(x, _ float64) float64 { return 1 + indicator(7001 < x && x < 7001.1) })))
	if breaks := a.Epochs[0].Breaks; len(breaks) > 0 {
		t.Fatalf("the first samples have found %v already", breaks)
	}
	if _, more := a.Resample([2]float64{-5, 5}); more {
		t.Error("found a feature where the drift is constant")
	}
	seen, more := a.Resample([2]float64{6950, 7050})
	if !more || !slices.EqualFunc(seen.X.Breaks, []float64{7001, 7001.1}, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("got %v", seen.X)
	}
}

func TestRoundingGrowsAsDigitsRunOut(t *testing.T) {
	with := func(features feature.Map) func(*model.Model) {
		return func(m *model.Model) { m.Structure.Coefficients = func(feature.Box) feature.Map { return features } }
	}
	still := solvertest.Drift(func(x, _ float64) float64 { return -x })
	for name, c := range map[string]struct {
		drift, features func(*model.Model)
		least, most     float64
	}{
		"none":           {still, with(feature.Map{}), 0, 1e-13},
		"a narrow bump":  {still, with(feature.Map{X: feature.Set{Scales: []feature.Scale{{From: 1, To: 1 + 1e-11, Length: 1e-12}}}}), 1e-4, 1e-3},
		"a short pulse":  {still, with(feature.Map{T: feature.Set{Breaks: []float64{0.5, 0.5 + 1e-10}}}), 1e-4, 1e-3},
		"a pole in time": {solvertest.Drift(func(_, t float64) float64 { return math.Pow(math.Abs(t-0.5), -0.75) }), with(feature.Map{T: feature.Set{Breaks: []float64{0.5}}}), 1e-4, 1e-3},
	} {
		if got := solvertest.Analyze(t, solvertest.Model(t, solvertest.Varies, c.drift, c.features)).Rounding(); got < c.least || got > c.most {
			t.Errorf("%s: got %.2g, want %v to %v", name, got, c.least, c.most)
		}
	}
}

func TestMassAmongUnlistedJumpsIsAnError(t *testing.T) {
	a := solvertest.Analyze(t, solvertest.Model(t, func(m *model.Model) { m.Domain.Right, m.Domain.Unit = 1e5, 12 }, known(t, "mod(x,1)", func(x, _ float64) float64 { return x - math.Floor(x) })))
	if err := a.CheckListed([2]float64{-6, 1000}); err != nil {
		t.Error(err)
	}
	if err := a.CheckListed([2]float64{-6, 2e4}); !errors.Is(err, analysis.ErrCrowded) {
		t.Errorf("got %v", err)
	}
}
