package optimize

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"fpsolve/internal/random"
)

func settingsOf(method Method) Settings {
	s := DefaultSettings()
	s.Method = method
	return s
}

// On a quadratic, the covariance that makes the problem a sphere is the inverse of the Hessian.
func TestCovarianceBecomesTheInverseHessian(t *testing.T) {
	const dim = 5
	axes := randomRotation(dim, rand.New(rand.NewPCG(1, 1)))
	f := ObjectiveOf(ellipsoid.about(make([]float64, dim), axes))
	b := newSpace(Problem{Dim: dim}, Settings{})
	c := newCloud(b, Open, new(random.New(1, 1)), 40, slices.Repeat([][2]float64{{-3, 3}}, dim), []float64{1, 2, -1, 0, 1}, wideStep)
	for range 100 {
		c.draw()
		_ = f(c.values, c.columns)
		if _, sound := c.adapt(); !sound {
			t.Fatal("the cloud broke down")
		}
	}
	var root, whitened mat.Dense // of the Hessian, whose condition is 1e6
	root.Apply(func(j, _ int, v float64) float64 { return v * math.Pow(1e3, float64(j)/(dim-1)) }, axes)
	whitened.Product(&root, c.covariance, root.T())
	if condition := mat.Cond(&whitened, 2); !(condition < 10) {
		t.Errorf("a condition of %v is left", condition)
	}
}

// A convex function has its minimum at a point where the gradient is 0 but for parts that point into the box from a wall.
func TestMinimumOnWallsAcrossAValley(t *testing.T) {
	want, slope := []float64{3, 0.4, -3, -1, 2.95}, []float64{-2, 0, 50, 0, 0}
	valley := ellipsoid.about(want, randomRotation(len(want), rand.New(rand.NewPCG(2, 2))))
	p := Problem{Dim: len(want), Objective: ObjectiveOf(func(x []float64) float64 { return valley(x) + floats.Dot(slope, x) })}
	for _, method := range []Method{Auto, CBS} {
		if best := mustMinimize(t, p, settingsOf(method)).Best; !floats.EqualApprox(best.X, want, 1e-6) || best.Stop != StopVariance {
			t.Errorf("%s stopped on %s at %v", method, best.Stop, best.X)
		}
	}
}

func TestCloudsStayWhereThereAreValues(t *testing.T) {
	p := Problem{Dim: 3, Objective: ObjectiveOf(func(x []float64) float64 {
		if floats.Norm(x, 2) > 1e-3 {
			return math.NaN()
		}
		return floats.Distance(x, []float64{5e-4, -5e-4, 0}, 2)
	})}
	s := settingsOf(CBS)
	s.Start, s.MaxEvaluations = [][]float64{{0, 0, 0}}, 3000
	if best := mustMinimize(t, p, s).Best; !(best.Value < 1e-10) {
		t.Errorf("reached %v", best.Value)
	}
}

func TestRunsEndWhereNoSwarmCanContract(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 3))
	for name, f := range map[string]shape{
		"a plane of minima": func(x []float64) float64 { return (x[0] + x[1] - 1) * (x[0] + x[1] - 1) },
		"a constant":        func([]float64) float64 { return 0 },
		"steps":             func(x []float64) float64 { return math.Abs(math.Round(x[0]+x[1])) + math.Abs(math.Round(x[2])) },
		"noise":             func(x []float64) float64 { return bowl(x) + x[2]*x[2] + 1e-6*dice.NormFloat64() },
	} {
		for _, method := range []Method{Auto, CBS} {
			if best := mustMinimize(t, Problem{Dim: 3, Objective: ObjectiveOf(f)}, settingsOf(method)).Best; best.Stop != StopVariance || !(best.Value < 1e-12) {
				t.Errorf("%s on %s: stopped on %s at the value %v", method, name, best.Stop, best.Value)
			}
		}
	}
}

func TestRestartsCanBeSwitchedOffOrNeverEnd(t *testing.T) {
	for _, method := range []Method{Auto, CBS} {
		p, s := builtin(t, "rosenbrock", 3, 0), settingsOf(method)
		s.Restarts = 0
		if best := mustMinimize(t, p, s).Best; best.Restarts != 0 || best.Stop != StopVariance || !(best.Value < 1e-12) {
			t.Errorf("%s without restarts: %+v", method, best)
		}
		s.Restarts, s.StopVariance, s.MaxEvaluations = 1, 0, 60_000
		if best := mustMinimize(t, p, s).Best; best.Restarts < 3 || best.Stop != StopEvaluations {
			t.Errorf("%s without a stop on variance: %+v", method, best)
		}
	}
}

func TestRampIsContinuousAndInvertible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := ramp{[2]float64{-1, rapid.SampledFrom([]float64{2, 1e20, farWall}).Draw(t, "wall")}, rapid.Float64Range(0.01, 1.5).Draw(t, "margin")}
		y, h := rapid.Float64Range(-5, 5).Draw(t, "y"), rapid.Float64Range(0, 1).Draw(t, "h")
		x := f.at(y)
		if rise := f.at(y+h) - x; x < -1 || x > f.limits[1] || rise < -1e-14 || rise > h+1e-14 || !(math.Abs(f.at(f.inverse(x))-x) < 1e-14) {
			t.Fatalf("%v goes to %v, and %v to %v", y, x, y+h, f.at(y+h))
		}
	})
}
