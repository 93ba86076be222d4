package optimize

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"fpsolve/internal/check"
)

var (
	axialMethods = []Method{SLCBO, CBO, Full}
	methods      = []Method{Auto, CBS, SLCBO, CBO, Full}
)

func builtin(t testing.TB, name string, dim int, shift float64) Problem {
	t.Helper()
	p, err := Builtin(name, dim, shift)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func mustMinimize(t testing.TB, p Problem, s Settings) *Result {
	t.Helper()
	result, err := Minimize(context.Background(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestDefaultsSucceedIn20Dimensions(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	for name, budget := range map[string]int{"ackley": 33_000, "rastrigin": 333_000} {
		for method, runs := range map[Method]int{Auto: 6, SLCBO: 100, CBO: 20, Full: 20} {
			s := DefaultSettings()
			if s.Method, s.Runs, s.MaxEvaluations = method, runs, budget; testing.Short() {
				s.Runs = min(runs, 20)
			}
			if rate := mustMinimize(t, builtin(t, name, 20, 0.73), s).SuccessRate; rate < 0.95 {
				t.Errorf("%s on %s: success rate %v", method, name, rate)
			}
		}
	}
}

func TestOptionsFindTheMinimiser(t *testing.T) {
	for name, change := range map[string]func(*Settings){
		"batches":  func(s *Settings) { s.Particles, s.Batch = 50, 12 },
		"ess":      func(s *Settings) { s.Schedule = ESS },
		"fixed":    func(s *Settings) { s.Schedule, s.Gamma = Fixed, 1e15 },
		"open":     func(s *Settings) { s.Boundary = Open },
		"clip":     func(s *Settings) { s.Boundary = Clip },
		"gaussian": func(s *Settings) { s.Method, s.Mollifier = Full, Gaussian },
		"no stop":  func(s *Settings) { s.StopVariance, s.MaxEvaluations = 0, 100_000 },
	} {
		for _, method := range []Method{Auto, SLCBO} {
			s := DefaultSettings()
			s.Method = method
			change(&s)
			if best := mustMinimize(t, builtin(t, "rastrigin", 4, -1.37), s).Best; !(best.Value < 1e-10) {
				t.Errorf("%s, %s: reached %v at %v", method, name, best.Value, best.X)
			}
		}
	}
}

func TestDefaultsIgnoreUnits(t *testing.T) {
	for _, unit := range []float64{1e-9, 1e9} {
		p := Problem{Dim: 2, Bounds: [][2]float64{{5 * unit, 11 * unit}, {-3 / unit, 3 / unit}}}
		p.Objective = ObjectiveOf(func(x []float64) float64 { return unit * bowl([]float64{x[0]/unit - 8, x[1] * unit}) })
		result := mustMinimize(t, p, DefaultSettings())
		if best := result.Best; !(best.Value < 1e-10*unit) || best.Evaluations > 50_000 || result.Warnings != nil {
			t.Errorf("unit %v: %v after %d evaluations; %v", unit, best.Value, best.Evaluations, result.Warnings)
		}
	}
}

func TestRunsDoNotDependOnThreads(t *testing.T) {
	for _, method := range methods {
		s := DefaultSettings()
		s.Method, s.Runs, s.Batch, s.MaxIterations, s.Threads = method, 7, 6, 700, 1
		p := builtin(t, "griewank", 3, 0.4)
		one := mustMinimize(t, p, s)
		s.Threads = 3
		if !reflect.DeepEqual(one, mustMinimize(t, p, s)) || slices.Equal(one.Runs[0].Consensus, one.Runs[1].Consensus) {
			t.Errorf("%s: runs must differ from each other, and not with the threads", method)
		}
	}
}

func TestObserverSeesEveryRunEnd(t *testing.T) {
	s, done := DefaultSettings(), []int{}
	s.Runs, s.MaxIterations = 4, 10
	s.Observer = func(at Progress) { done = append(done, at.RunsDone) }
	if mustMinimize(t, builtin(t, "sphere", 2, 0), s); !slices.Equal(slices.Compact(done), []int{0, 1, 2, 3, 4}) {
		t.Errorf("runs done: %v", done)
	}
}

func TestStops(t *testing.T) {
	for _, c := range []struct {
		change                  func(*Settings)
		stop                    Stop
		iterations, evaluations int
	}{
		{func(s *Settings) { s.MaxIterations = 7 }, StopIterations, 7, 141},
		{func(s *Settings) { s.MaxIterations, s.Batch = 7, 5 }, StopIterations, 7, 36},
		{func(s *Settings) { s.MaxEvaluations = 50 }, StopEvaluations, 2, 50},
		{func(s *Settings) { s.MaxTime = time.Nanosecond }, StopTime, 1, 20},
		{func(s *Settings) { s.Method, s.Restarts, s.StopVariance = SLCBO, 0, 100 }, StopVariance, 1, 21},
	} {
		s := DefaultSettings()
		c.change(&s)
		slow := ObjectiveOf(func(x []float64) float64 { time.Sleep(s.MaxTime * 1e6); return bowl(x) })
		if r := mustMinimize(t, Problem{Dim: 2, Objective: slow}, s).Best; r.Stop != c.stop || r.Iterations != c.iterations || r.Evaluations != c.evaluations {
			t.Errorf("got %s after %d and %d, want %+v", r.Stop, r.Iterations, r.Evaluations, c)
		}
	}
}

func TestValuesThatAreNotFinite(t *testing.T) {
	within := func(outside float64) Problem {
		return Problem{Dim: 2, Objective: ObjectiveOf(func(x []float64) float64 {
			if math.Hypot(x[0]-0.3, x[1]+1.1) > 0.1 {
				return outside
			}
			return bowl(x)
		})}
	}
	s := DefaultSettings()
	withNaN := mustMinimize(t, within(math.NaN()), s).Best
	if !(withNaN.Value < 1e-10) || !reflect.DeepEqual(withNaN, mustMinimize(t, within(math.Inf(1)), s).Best) {
		t.Errorf("NaN does not count as +Inf: reached %v", withNaN.Value)
	}
	if r := mustMinimize(t, within(math.Inf(-1)), s); r.Best.Stop != StopUnbounded || len(r.Warnings) != 1 {
		t.Errorf("-Inf gave %+v", r)
	}
	nowhere := within(math.NaN())
	nowhere.Bounds, s.MaxIterations = [][2]float64{{5, 6}}, 10
	if r, err := Minimize(t.Context(), nowhere, s); !errors.Is(err, ErrNoValue) || r.Best.X != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestFailureAndInterruptionKeepTheBestPoint(t *testing.T) {
	broken := errors.New("broken")
	for want, stop := range map[error]Stop{broken: StopFailed, context.Canceled: StopInterrupted} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		calls := 0
		p := Problem{Dim: 2, Objective: func(dst []float64, columns [][]float64) error {
			if calls++; calls < 3 {
				return ObjectiveOf(bowl)(dst, columns)
			}
			if dst[0] = -1; stop == StopInterrupted {
				cancel()
			}
			return want
		}}
		s := DefaultSettings()
		s.Runs, s.Threads = 5, 1
		r, err := Minimize(ctx, p, s)
		if !errors.Is(err, want) || len(r.Runs) != 1 || r.Best.Stop != stop || r.Best.Value != -1 || r.Best.Evaluations != 41 {
			t.Errorf("got %+v, %v", r, err)
		}
	}
}

func TestStartPointsAreEvaluatedFirst(t *testing.T) {
	s := DefaultSettings()
	s.Start, s.MaxEvaluations = [][]float64{{1, 1}, {0.3, -1.1}}, 2
	if best := mustMinimize(t, Problem{Dim: 2, Objective: ObjectiveOf(bowl)}, s).Best; best.Value != 0 {
		t.Errorf("got %+v", best)
	}
}

func TestMinimiserOutsideTheBox(t *testing.T) {
	p, s := builtin(t, "sphere", 2, 4), DefaultSettings()
	if r := mustMinimize(t, p, s); !(math.Abs(r.Best.Value-2) < 1e-8) || !math.IsNaN(r.SuccessRate) || len(r.Warnings) != 1 {
		t.Errorf("between walls: %+v", r)
	}
	if s.Boundary = Open; mustMinimize(t, p, s).SuccessRate != 1 {
		t.Error("an open swarm stayed in the box")
	}
}

func TestInvalidArguments(t *testing.T) {
	for name, change := range map[string]func(*Problem, *Settings){
		"dim":             func(p *Problem, _ *Settings) { p.Dim = 0 },
		"objective":       func(p *Problem, _ *Settings) { p.Objective = nil },
		"domain":          func(p *Problem, _ *Settings) { p.Bounds = [][2]float64{{0, 1}, {1, 0}} },
		"minimizer":       func(p *Problem, _ *Settings) { p.Minimizer = []float64{0} },
		"method":          func(_ *Problem, s *Settings) { s.Method = "pso" },
		"sigma2":          func(_ *Problem, s *Settings) { s.Sigma2 = math.NaN() },
		"alpha":           func(_ *Problem, s *Settings) { s.Alpha = 200 },
		"particles":       func(_ *Problem, s *Settings) { s.Particles = 300_000_000 },
		"batch":           func(_ *Problem, s *Settings) { s.Batch = 21 },
		"bins":            func(_ *Problem, s *Settings) { s.Bins = -1 },
		"start":           func(_ *Problem, s *Settings) { s.Start = [][]float64{{0, 4}} },
		"max-evaluations": func(_ *Problem, s *Settings) { s.MaxEvaluations = 0 },
	} {
		p, s := builtin(t, "sphere", 2, 0), DefaultSettings()
		change(&p, &s)
		r, err := Minimize(t.Context(), p, s)
		if e, ok := errors.AsType[*check.Error](err); !ok || e.Name != name || r != nil {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func randomSettings(t *rapid.T) Settings {
	size := func(label string) float64 { return math.Pow(10, rapid.Float64Range(-4, 4).Draw(t, label)) }
	s := DefaultSettings()
	s.Method = rapid.SampledFrom(methods).Draw(t, "method")
	if s.Method == Full {
		s.Mollifier = rapid.SampledFrom([]Mollifier{Box, Gaussian}).Draw(t, "mollifier")
	}
	s.Boundary = rapid.SampledFrom([]Boundary{Reflect, Clip, Open}).Draw(t, "boundary")
	s.Schedule = rapid.SampledFrom([]Schedule{Fixed, Geometric, ESS}).Draw(t, "schedule")
	s.Lambda, s.Sigma2, s.Beta, s.Mass, s.Dt = size("lambda"), size("sigma2"), size("beta"), size("mass"), size("dt")
	s.Alpha, s.Gamma = rapid.Float64Range(0, 3).Draw(t, "alpha"), rapid.SampledFrom([]float64{0, 50, 1e300}).Draw(t, "gamma")
	s.Particles, s.Bins = rapid.IntRange(2, 40).Draw(t, "particles"), rapid.IntRange(1, 3000).Draw(t, "bins")
	s.Batch, s.Restarts = rapid.IntRange(2, s.Particles).Draw(t, "batch"), rapid.IntRange(0, 2).Draw(t, "restarts")
	s.Memory, s.OwnUnits = rapid.Bool().Draw(t, "memory"), rapid.Bool().Draw(t, "own units")
	s.MaxEvaluations = rapid.IntRange(1, 5000).Draw(t, "evaluations")
	return s
}

func TestResultsAreWhatTheObjectiveSaw(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := randomSettings(t)
		sides := rapid.SampledFrom([][2]float64{{-0.1, 0.7}, {-300, -1}, {2, 2}, {-100, 1e20}, {-inf, -7}, {-inf, inf}, {-1e100, 1e100}, {0, 1e-100}, {1, 1 + 1e-15}})
		p := Problem{Dim: 2, Bounds: [][2]float64{sides.Draw(t, "x1"), sides.Draw(t, "x2")}}
		if s.Validate(p) != nil { // β f^α overflows in the narrowest side's own units
			s.OwnUnits = false
		}
		calls, least := 0, math.Inf(1)
		p.Objective = ObjectiveOf(func(x []float64) float64 {
			if !check.IsFinite(x[0]+x[1]) || s.Boundary != Open && p.outside(x) >= 0 {
				t.Fatalf("evaluated at %v", x)
			}
			calls, least = calls+1, min(least, bowl(x))
			return bowl(x)
		})
		r, err := Minimize(context.Background(), p, s)
		if err != nil {
			t.Fatal(err)
		}
		best := r.Best
		last := best.History[len(best.History)-1]
		if best.Value != least || bowl(best.X) != least || best.Evaluations != calls || calls > s.MaxEvaluations || last.Value != least {
			t.Fatalf("got %+v after %d calls with the least value %v", best, calls, least)
		}
	})
}

func TestNilFunctionIsRefused(t *testing.T) {
	_, err := Minimize(t.Context(), Problem{Dim: 1, Objective: ObjectiveOf(nil)}, DefaultSettings())
	if invalid, ok := errors.AsType[*check.Error](err); !ok || invalid.Name != "objective" {
		t.Errorf("got %v", err)
	}
}
