package fp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/vec"
)

func TestHugeStepsKeepMassAndSign(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	initials := map[string]grid.Density{"delta": grid.Delta(1), "box": grid.Uniform(0.5, 1), "uniform": {}}
	models := map[string]func(*fp.Problem){
		"kq": func(*fp.Problem) {}, "η": func(p *fp.Problem) { p.Eta, p.Alpha = 0.2, 4 }, "cbo": func(p *fp.Problem) { p.Model = fp.CBO },
		"no noise": func(p *fp.Problem) { p.Sigma2 = 0 }, "moving": func(p *fp.Problem) { p.Objective = fp.FunctionOf(wells) },
	}
	for model, change := range models {
		for name, initial := range initials {
			for _, dt := range []float64{0.1, 1e6} {
				for _, mesh := range []fp.Mesh{fp.Graded, fp.Uniform} {
					t.Run(fmt.Sprint(model, " ", name, " ", dt, " ", mesh), func(t *testing.T) {
						p := problem(change)
						p.Mass, p.Initial, p.Time = 12, initial, 4*dt
						if got := solve(t, p, fp.Settings{Cells: 101, Mesh: mesh, Dt: dt, Times: ends}); got.Steps != 4 || got.Cells != 101 {
							t.Errorf("%d steps on %d cells", got.Steps, got.Cells)
						}
					})
				}
			}
		}
	}
}

// The plain scheme never raises the free energy beyond rounding. The high-order one has no such law, but the free energy is
// flat at its minimum, so errors within the tolerance move it by no more than their square.
func TestFreeEnergyFalls(t *testing.T) {
	for _, mass := range []float64{1, 12} {
		for _, s := range []fp.Settings{{Tol: 1e-4}, {Tol: 1e-6}, {Cells: 200}, {Cells: 200, Dt: 0.05}, {Cells: 200, Dt: 2, Times: []float64{2, 4, 6, 8, 10, 12}}} {
			rows := solve(t, problem(func(p *fp.Problem) { p.Mass, p.Time = mass, 14 }), s).Series
			for i := 1; i < len(rows); i++ {
				if rise := rows[i].FreeEnergy - rows[i-1].FreeEnergy; !(rise <= max(1e-12, s.Tol*s.Tol)*mass) {
					t.Errorf("mass %v, %+v: it rises by %v at t = %v", mass, s, rise, rows[i].T)
				}
			}
		}
	}
}

func TestRowsAreHitExactly(t *testing.T) {
	times, err := fp.Every(1e-4, 3)
	if err != nil {
		t.Fatal(err)
	}
	p := problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 3 })
	result := solve(t, p, fp.Settings{Cells: 60, Dt: 1e-4, Times: times})
	if len(result.Series) != 30_001 || result.Steps != 30_000 {
		t.Fatalf("%d rows in %d steps", len(result.Series), result.Steps)
	}
	for i, row := range solve(t, p, fp.Settings{Cells: 60, Times: times}).Series {
		if want := float64(i) / 1e4; row.T != want || result.Series[i].T != want {
			t.Fatalf("row %d is at %v and %v", i, row.T, result.Series[i].T)
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	inUnits := func(length, time, mass float64) *fp.Result {
		return solve(t, fp.Problem{
			Lambda: 1 / time, Sigma2: 0.25 * length * length / time, Alpha: 3, Beta: math.Pow(length/mass, 3), Mass: 3 * mass,
			Domain: [2]float64{7 * length, 13 * length}, Center: 10 * length, Initial: grid.Normal(10.2*length, 0.5*length), Time: time,
		}, fp.Settings{Times: ends})
	}
	want := inUnits(1, 1, 1)
	for _, u := range [][3]float64{{1e3, 1e-3, 1}, {1e-3, 1e3, 1e3}, {1e3, 1e3, 1e-3}} {
		got := inUnits(u[0], u[1], u[2])
		within(t, "blow-up time", got.Blowup.Time/u[1], want.Blowup.Time, 1e-6*want.Blowup.Time)
		within(t, "V", last(got).V/(u[0]*u[0]*u[2]), last(want).V, 1e-6*last(want).V)
		within(t, "cells", float64(got.Cells), float64(want.Cells), 0)
	}
}

func TestThreadsAndPaths(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 0.3 })
	want := solve(t, p, fp.Settings{Tol: 1e-3, Threads: 1})
	if got := solve(t, p, fp.Settings{Tol: 1e-3, Threads: 4}); fmt.Sprint(got.Series, got.Snapshots) != fmt.Sprint(want.Series, want.Snapshots) {
		t.Error("the result depends on the threads")
	}
	for _, path := range vec.Paths() {
		restore := vec.Use(path)
		within(t, "V on "+path.String(), last(solve(t, p, fp.Settings{Tol: 1e-3})).V, last(want).V, last(want).VError/10)
		restore()
	}
}

func TestInterruptionKeepsWhatWasComputed(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopHalfway := func(p fp.Progress) {
		if p.T > 0.5 {
			cancel()
		}
	}
	result, err := fp.Solve(ctx, fp.DefaultProblem(), fp.Settings{Cells: 20_000, Dt: 0.01, Observer: stopHalfway})
	if !errors.Is(err, context.Canceled) || result == nil || result.Converged || len(result.Series) < 50 || len(result.Series) > 70 {
		t.Fatalf("got %v", err)
	}
}

func TestUnreachableToleranceIsReported(t *testing.T) {
	if testing.Short() {
		t.Skip("it uses up the solver's budget")
	}
	result, err := fp.Solve(t.Context(), problem(func(p *fp.Problem) { p.Time = 1e-3 }), fp.Settings{Tol: 1e-15, Times: ends})
	if !errors.Is(err, fp.ErrTolerance) || result == nil || result.Converged {
		t.Fatalf("got %v", err)
	}
}

func TestWarnings(t *testing.T) {
	for want, change := range map[string]func(*fp.Problem){
		"cut off 13.4%": func(p *fp.Problem) { p.Initial = grid.Normal(0, 2) },
		"cut off 4.98%": func(p *fp.Problem) { p.Initial = grid.Func(func(x float64) float64 { return math.Exp(-math.Abs(x)) }) },
		"not unique":    func(p *fp.Problem) { p.Objective = fp.FunctionOf(func(x float64) float64 { return math.Abs(x*x - 2) }) },
	} {
		p := problem(change)
		p.Time, p.Gamma = 0.01, 1
		warnings := solve(t, p, fp.Settings{Tol: 1e-2, Times: ends}).Warnings
		if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, want) }) {
			t.Errorf("got %q, want %q", warnings, want)
		}
	}
}

func TestInvalidInput(t *testing.T) {
	nan := math.NaN()
	for i, c := range []struct {
		name     string
		change   func(*fp.Problem)
		settings fp.Settings
	}{
		{name: "mass", change: func(p *fp.Problem) { p.Mass = -1 }},
		{name: "sigma2", change: func(p *fp.Problem) { p.Sigma2 = nan }},
		{name: "eta", change: func(p *fp.Problem) { p.Eta = 0.5 }},
		{name: "domain", change: func(p *fp.Problem) { p.Domain = [2]float64{1, -1} }},
		{name: "center", change: func(p *fp.Problem) { p.Center = nan }},
		{name: "model", change: func(p *fp.Problem) { p.Model = "heat" }},
		{name: "alpha", change: func(p *fp.Problem) { p.Alpha, p.Mass = 500, 100 }},
		{name: "initial", change: func(p *fp.Problem) { p.Initial = grid.Delta(4) }},
		{name: "initial", change: func(p *fp.Problem) { p.Initial = grid.Func(math.Sin) }},
		{name: "K", change: func(p *fp.Problem) { p.K = fp.CoefficientOf(func(x, _ float64) float64 { return x }) }},
		{name: "objective", change: func(p *fp.Problem) { p.Objective = fp.FunctionOf(func(float64) float64 { return nan }) }},
		{name: "tol", change: func(*fp.Problem) {}, settings: fp.Settings{Tol: -1}},
		{name: "cells", change: func(*fp.Problem) {}, settings: fp.Settings{Cells: 2e7}},
		{name: "at", change: func(*fp.Problem) {}, settings: fp.Settings{Times: []float64{2}}},
	} {
		result, err := fp.Solve(t.Context(), problem(c.change), c.settings)
		if input := (*fp.InputError)(nil); result != nil || !errors.As(err, &input) || input.Name != c.name {
			t.Errorf("case %d: got %v, want an error about %s", i, err, c.name)
		}
	}
}

// The condensate's g^α is some 1e170, and the mesh about it is renewed again and again.
func TestAHugeCondensateOutlastsNewMeshes(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Alpha, p.Mass, p.Sigma2, p.Time = 9.894480902906643, 1979.1744928564021, 2.28534880342572, 0.3496817612651568
		p.Domain, p.Initial = [2]float64{-1.4348877558350657, 4.4071577865864535}, grid.Normal(2.063361535827987, 0.1169676693490609)
	})
	within(t, "the condensate", last(solve(t, p, fp.Settings{Tol: 1e-3, Times: ends})).Condensate, p.Mass, 0.01*p.Mass)
}
