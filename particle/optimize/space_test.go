package optimize

import (
	"math"
	"slices"
	"strings"
	"testing"
)

var inf = math.Inf(1)

func TestHugeAndInfiniteBounds(t *testing.T) {
	for _, c := range []struct {
		objective string
		side      [2]float64
		minimizer float64
	}{
		{"sphere", [2]float64{-100, 1e20}, -50},
		{"sphere", [2]float64{-100, 1e20}, 3e9},
		{"sphere", [2]float64{-100, 1e20}, 3e19},
		{"sphere", [2]float64{0, inf}, 12345.678},
		{"sphere", [2]float64{-math.MaxFloat64, -1000}, -1001},
		{"ackley", [2]float64{-1e30, 1e30}, 0.73}, // level but near its minimiser
		{"ackley", [2]float64{-inf, inf}, 0.73},
	} {
		for _, method := range methods {
			p := builtin(t, c.objective, 3, c.minimizer)
			p.Bounds = [][2]float64{c.side}
			best := mustMinimize(t, p, settingsOf(method)).Best
			wrong := func(x float64) bool { return !(math.Abs(x/c.minimizer-1) < 1e-6) }
			if slices.ContainsFunc(best.X, wrong) || best.Stop != StopVariance {
				t.Errorf("%s on %+v: stopped on %s at %v", method, c, best.Stop, best.X)
			}
		}
	}
}

func TestAnEndlessSlopeIsReported(t *testing.T) {
	p := Problem{Dim: 1, Bounds: [][2]float64{{0, inf}}, Objective: ObjectiveOf(func(x []float64) float64 { return -x[0] })}
	if r := mustMinimize(t, p, DefaultSettings()); !strings.Contains(strings.Join(r.Warnings, ""), "without end") {
		t.Errorf("got %v with the warnings %q", r.Best.X, r.Warnings)
	}
}

func TestPinnedCoordinatesLeaveTheProblemOfTheOthers(t *testing.T) {
	pinned := Problem{Bounds: [][2]float64{{7, 7}, {-3, 3}, {0, 0}, {-2, 5}}}
	pinned.Objective = ObjectiveOf(func(x []float64) float64 { return bowl([]float64{x[1], x[3]}) + (x[0] - 7) + x[2] })
	for _, method := range methods {
		s := settingsOf(method)
		s.MaxEvaluations, s.Runs, s.Start = 3000, 2, [][]float64{{1, 2}}
		want := mustMinimize(t, Problem{Bounds: [][2]float64{{-3, 3}, {-2, 5}}, Objective: ObjectiveOf(bowl)}, s).Best
		s.Start = [][]float64{{7, 1, 0, 2}}
		got := mustMinimize(t, pinned, s).Best
		if !slices.Equal(got.X, []float64{7, want.X[0], 0, want.X[1]}) || !slices.Equal(got.Consensus, []float64{7, want.Consensus[0], 0, want.Consensus[1]}) {
			t.Errorf("%s: got %v, and %v without the pins", method, got.X, want.X)
		}
	}
}

func TestAllCoordinatesPinned(t *testing.T) {
	for _, method := range methods {
		best := mustMinimize(t, Problem{Dim: 2, Bounds: [][2]float64{{2, 2}}, Objective: ObjectiveOf(bowl)}, settingsOf(method)).Best
		if !slices.Equal(best.X, []float64{2, 2}) || best.Value != bowl(best.X) || best.Evaluations != 1 {
			t.Errorf("%s: got %+v", method, best)
		}
	}
}
