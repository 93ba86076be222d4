package fp_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/steady"
)

// bump has the integral 1.
func bump(x, at, width float64) float64 {
	return math.Exp(-math.Pow((x-at)/width, 2)) / (width * math.Sqrt(math.Pi))
}

// box has the integral 1.
func box(x, from, width float64) float64 {
	if from < x && x < from+width {
		return 1 / width
	}
	return 0
}

// driven is a linear problem with a drift that depends on the time, after a change.
func driven(b func(x, t float64) float64, change func(*fp.Problem)) fp.Problem {
	return problem(func(p *fp.Problem) {
		p.Beta, p.Varying.Drift = 0, fp.FieldOf(func(x, _, t float64) float64 { return b(x, t) })
		change(p)
	})
}

// A narrow push of the integral 1 at x = a makes the steady density e² times as high beyond it.
func TestNarrowGoDriftIsFoundOrDeclared(t *testing.T) {
	const a = 0.7137
	want := ((27 + a*a*a) + math.E*math.E*(27-a*a*a)) / 3 / ((3 + a) + math.E*math.E*(3-a))
	for name, c := range map[string]struct {
		drift  func(x float64) float64
		breaks []float64
		doubt  float64 // from the feature's width
	}{
		"a sampled bump":  {func(x float64) float64 { return bump(x, a, 2e-3) }, nil, 2e-3},
		"a sampled box":   {func(x float64) float64 { return box(x, a-2e-3, 4e-3) }, nil, 2e-3},
		"a declared bump": {func(x float64) float64 { return bump(x, a, 1e-7) }, []float64{a}, 1e-7},
		"a declared box":  {func(x float64) float64 { return box(x, a, 1e-7) }, []float64{a, a + 1e-7}, 1e-7},
	} {
		p := drifting(c.drift, func(p *fp.Problem) { p.Sigma2, p.Time, p.Breaks = 1, 300, c.breaks })
		row := last(solve(t, p, fp.Settings{Times: ends}))
		within(t, name, row.V, want, row.VError+c.doubt)
	}
}

// A pulse of the integral 1 moves the data by 1.
func TestShortGoPulseIsFoundOrDeclared(t *testing.T) {
	for name, c := range map[string]struct {
		pulse func(t float64) float64
		stops []float64
	}{
		"a sampled bump":  {func(t float64) float64 { return bump(t, 0.37, 1e-3) }, nil},
		"a sampled box":   {func(t float64) float64 { return box(t, 0.37, 2e-3) }, nil},
		"a train":         {func(t float64) float64 { return box(math.Mod(50*t, 1), 0.5, 0.01) }, nil},
		"at the start":    {func(t float64) float64 { return box(t, -1e-300, 1e-7) }, nil},
		"a declared bump": {func(t float64) float64 { return bump(t, 0.37, 1e-7) }, []float64{0.37}},
		"a declared box":  {func(t float64) float64 { return box(t, 0.37, 1e-7) }, []float64{0.37, 0.37 + 1e-7}},
	} {
		p := driven(func(_, t float64) float64 { return c.pulse(t) }, func(p *fp.Problem) { p.Sigma2, p.Initial, p.Stops = 0.01, grid.Normal(0, 0.2), c.stops })
		row := last(solve(t, p, fp.Settings{Times: ends}))
		within(t, name, row.V, 1.05, row.VError)
	}
}

// The mass travels to a well where no window about the data is fine enough for the bump, which leaves a step of e².
func TestGoDriftIsSampledAgainWhereTheMassHasBeen(t *testing.T) {
	const well = 503.7
	p := drifting(func(x float64) float64 { return (well-x)/2000 + bump(x, well, 0.07) }, func(p *fp.Problem) {
		p.Sigma2, p.Time, p.Domain, p.Initial = 1, 1e5, [2]float64{-1e4, 1e4}, grid.Normal(0, 1)
	})
	got, bar := lastObserved(solve(t, p, fp.Settings{Tol: 1e-3, Times: ends, Observables: moment(func(x float64) float64 { return (1 + sign(x-well)) / 2 })}))
	within(t, "the mass beyond the bump", got, 1/(1+math.Exp(-2)), bar+0.002) // which has a width
}

// The splitting probability is a ratio of the resistances ∫ e^(−∫b/D).
func TestDeclaredLayerOnAWall(t *testing.T) {
	const width = 1e-6
	p := drifting(func(x float64) float64 { return -10 * box(x, 1-width, 2*width) }, func(p *fp.Problem) {
		p.Sigma2, p.Time, p.Domain, p.Initial = 2, 100, [2]float64{0, 1}, grid.Delta(0.5)
		p.Walls, p.Breaks = [2]fp.Wall{fp.Absorb, fp.Absorb}, []float64{1 - width}
	})
	row := last(solve(t, p, fp.Settings{Times: ends}))
	within(t, "the mass absorbed on the right", row.AbsorbedRight, 0.5/(1-width+width*math.Expm1(5)/5), row.AbsorbedRightError)
}

// For the drift a(t)/x, V′ = σ² + 2a.
func TestCuspThatGrowsInTime(t *testing.T) {
	for _, radial := range []int{0, 2} {
		dim := float64(max(radial, 1))
		p := driven(func(x, t float64) float64 { return (0.1 - dim/2) * t / x }, func(p *fp.Problem) {
			p.Sigma2, p.Domain, p.Initial, p.Radial = 1, [2]float64{0, 16}, grid.Delta(1), radial
		})
		row := last(solve(t, p, fp.Settings{Times: ends}))
		within(t, "V", row.V, 1.1+dim/2, row.VError)
	}
}

// The mean of the Cox–Ingersoll–Ross process obeys m′ = a(t) − m. As a falls to 0, the wall comes to hold a point mass.
func TestCuspThatTurnsIntoAPointMassKeepsItsBar(t *testing.T) {
	p := driven(func(x, t float64) float64 { return math.Exp(-t) - x }, func(p *fp.Problem) {
		p.Sigma2, p.Time, p.Domain, p.Initial = 1, 5, [2]float64{0, 30}, grid.Delta(0.3)
		p.H = fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(x) })
	})
	result, err := fp.Solve(t.Context(), p, fp.Settings{Times: ends, Observables: moment(identity)})
	if err != nil && !errors.Is(err, fp.ErrTolerance) {
		t.Fatal(err)
	}
	got, bar := lastObserved(result)
	within(t, "the mean", got, 5.3*math.Exp(-5), bar)
}

func TestPoleInTimeIsRefusedAtOnce(t *testing.T) {
	for _, stops := range [][]float64{nil, {1}} {
		p := driven(func(_, t float64) float64 { return 1 / (1 - t) }, func(p *fp.Problem) { p.Time, p.Stops = 2, stops })
		_, err := fp.Solve(t.Context(), p, fp.Settings{})
		if input := (*fp.InputError)(nil); !errors.As(err, &input) || !strings.Contains(err.Error(), "t = 1") {
			t.Errorf("with the stops %v, got %v", stops, err)
		}
	}
}

func TestSingleRunWarnsOfWhatItPassesOver(t *testing.T) {
	inSpace := drifting(func(x float64) float64 { return bump(x, 0.7, 0.01) }, func(*fp.Problem) {})
	inTime := driven(func(_, t float64) float64 { return bump(t, 0.7, 0.01) }, func(*fp.Problem) {})
	for _, c := range []struct {
		problem  fp.Problem
		settings fp.Settings
		warns    bool
	}{
		{inSpace, fp.Settings{Cells: 50, Mesh: fp.Uniform}, true},
		{inSpace, fp.Settings{Cells: 2000, Mesh: fp.Uniform}, false},
		{inTime, fp.Settings{Cells: 50, Dt: 0.1}, true},
		{inTime, fp.Settings{Cells: 50, Dt: 0.001}, false},
	} {
		c.settings.Times = ends
		warnings := solve(t, c.problem, c.settings).Warnings
		if slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, "a feature") }) != c.warns {
			t.Errorf("%+v gave %q", c.settings, warnings)
		}
	}
}

// The steady state of kq has f(0) = (e^(α·offset) − 1)^(−1/α), which the innermost cell's mean falls short of.
func TestPeakOnASingularPoint(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Mass, p.Time = 2.5, 20 })
	closed, _ := p.Steady()
	state, err := steady.Solve(closed)
	if err != nil {
		t.Fatal(err)
	}
	want, row := math.Pow(math.Expm1(p.Alpha*state.Offset), -1/p.Alpha), last(solve(t, p, fp.Settings{Tol: 1e-6, Times: ends}))
	within(t, "the maximum", row.Max, want, min(row.MaxError, 1e-5*want))
}

// Without a drift the steady density is H^(2·(convention − 1)), and its mean a ratio of elementary integrals.
func TestZerosOfHAnywhere(t *testing.T) {
	root := func(x float64) float64 { return math.Pow(math.Abs(x), 0.25) }
	periodic := [2]fp.Wall{fp.Periodic, fp.Periodic}
	for name, c := range map[string]struct {
		h     func(x float64) float64
		walls [2]fp.Wall
		noise fp.Noise
		mean  float64
	}{
		"off the centre":        {func(x float64) float64 { return math.Pow(math.Abs(x-0.5), 0.4) }, [2]fp.Wall{}, fp.Ito, 0.5 + (math.Pow(1.5, 1.2)-math.Pow(0.5, 1.2))/6/(math.Pow(1.5, 0.2)+math.Pow(0.5, 0.2))},
		"on one side":           {func(x float64) float64 { return root(max(x-1, 0)) + box(x, -1, 2)*2 }, [2]fp.Wall{}, fp.Ito, 19.0 / 18},
		"rounded off":           {func(x float64) float64 { return math.Pow(x+1e-15, 0.4) }, [2]fp.Wall{}, fp.Ito, math.Pow(2, 1.2) / 6 / (math.Pow(2, 0.2) - 1e-3)},
		"on a periodic wall":    {root, periodic, fp.Ito, 2.0 / 3},
		"there with Fick's law": {root, periodic, fp.Fick, 1},
	} {
		p := drifting(func(float64) float64 { return 0 }, func(p *fp.Problem) {
			p.Sigma2, p.Time, p.Domain, p.Walls, p.Noise, p.Initial = 2, 200, [2]float64{0, 2}, c.walls, c.noise, grid.Normal(1.4, 0.1)
			p.H, p.Breaks = fp.CoefficientOf(func(x, _ float64) float64 { return c.h(x) }), []float64{0.5, 1}
		})
		got, bar := lastObserved(solve(t, p, fp.Settings{Times: ends, Observables: moment(identity)}))
		within(t, name, got, c.mean, bar)
	}
}

// The mean obeys m′ = 0.05 − m/2, and sets the power of the cusp on the wall.
func TestCuspThatAnInteractionSets(t *testing.T) {
	p := drifting(func(x float64) float64 { return 0.05 - x }, func(p *fp.Problem) {
		p.Sigma2, p.Time, p.Domain, p.Initial = 1, 30, [2]float64{0, 30}, grid.Delta(1)
		p.H = fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(x) })
		p.Interaction = fp.KernelOf(func(_, z float64) float64 { return z / 2 })
	})
	got, bar := lastObserved(solve(t, p, fp.Settings{Times: ends, Observables: moment(identity)}))
	within(t, "the mean", got, 0.1+0.9*math.Exp(-15), bar)
}

// The mean obeys m′ = m. Data whose mean is off by a share of their width are off by about that share in L¹.
func TestAnInteractionAmplifiesTheInitialError(t *testing.T) {
	const mean, share = 1e-3, 1e-4
	p := drifting(func(x float64) float64 { return -x }, func(p *fp.Problem) {
		p.Sigma2, p.Time, p.Domain, p.Initial, p.InitialError = 0.5, 5, [2]float64{-6, 6}, grid.Normal(mean+0.5*share, 0.5), share
		p.Interaction = fp.KernelOf(func(_, z float64) float64 { return 2 * z })
	})
	row := last(solve(t, p, fp.Settings{Times: ends}))
	within(t, "V", row.V, 0.25+math.Pow(mean*math.Exp(5), 2), row.VError)
}
