package fp_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// centres has a problem for each way in which the centre of a mesh can move or rest.
var centres = map[string]fp.Problem{
	"at rest":    problem(func(p *fp.Problem) { p.Time = 0.3 }),
	"consensus":  problem(func(p *fp.Problem) { p.Time, p.Objective, p.Gamma = 0.3, fp.FunctionOf(shiftedParabola), 2 }),
	"no weights": problem(func(p *fp.Problem) { p.Time, p.Objective, p.Gamma = 0.3, fp.FunctionOf(shiftedParabola), 0 }),
	"moving sink": problem(func(p *fp.Problem) {
		p.Time, p.Alpha, p.Mass, p.Initial = 0.3, 3, 4, grid.Normal(0, 0.5)
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return t - x })
	}),
	"sink and objective": problem(func(p *fp.Problem) {
		p.Time, p.Alpha, p.Mass, p.Initial, p.Objective, p.Gamma = 0.3, 3, 1.5, grid.Normal(0, 0.5), fp.FunctionOf(shiftedParabola), 2
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return t - x })
	}),
	"jumping sink": problem(func(p *fp.Problem) {
		p.Time, p.Alpha, p.Mass, p.Initial = 0.3, 3, 1.5, grid.Normal(0, 0.5)
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return t + math.Floor(t/0.2) - x })
	}),
	"absorbed": problem(func(p *fp.Problem) {
		p.Time, p.Sigma2, p.Objective, p.Gamma, p.Walls = 0.3, 100, fp.FunctionOf(shiftedParabola), 2, [2]fp.Wall{fp.Absorb, fp.Absorb}
	}),
}

func shiftedParabola(x float64) float64 { return (x - 1) * (x - 1) }

// Problems that only share their steps, or whose coupling changes nothing, must give what each gives alone.
func TestProblemsSolvedTogetherAgreeWithEachAlone(t *testing.T) {
	s := fp.Settings{Tol: 1e-3, Times: ends, Threads: 1}
	alone := map[string]fp.Row{}
	for name, p := range centres {
		alone[name] = last(solve(t, p, s))
	}
	unchanged := func(int) fp.Coupling {
		return func(_, _ [][]float64) ([]fp.Function, error) {
			return []fp.Function{fp.FunctionOf(shiftedParabola), fp.FunctionOf(shiftedParabola)}, nil
		}
	}
	for first, p := range centres {
		for second, q := range centres {
			t.Run(fmt.Sprint(first, ", ", second), func(t *testing.T) {
				var coupling func(int) fp.Coupling
				if p.Objective != nil && q.Objective != nil {
					coupling = unchanged
				}
				results, err := fp.SolveCoupled(t.Context(), []fp.Problem{p, q}, coupling, s)
				if err != nil {
					t.Fatal(err)
				}
				for k, name := range []string{first, second} {
					got, want := last(results[k]), alone[name]
					within(t, "V", got.V, want.V, got.VError+want.VError)
					within(t, "the centre", got.Center, want.Center, got.CenterError+want.CenterError)
					within(t, "the condensate", got.Condensate, want.Condensate, got.CondensateError+want.CondensateError)
				}
			})
		}
	}
}

func TestACouplingThatFailsEndsTheRun(t *testing.T) {
	failure := errors.New("no objectives")
	failing := func(int) fp.Coupling {
		return func(_, _ [][]float64) ([]fp.Function, error) { return make([]fp.Function, 3), failure }
	}
	if _, err := fp.SolveCoupled(t.Context(), []fp.Problem{centres["consensus"]}, failing, fp.Settings{}); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
