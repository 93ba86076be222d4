package fp_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

var (
	randomCases = flag.Int("cases", 12, "random problems in TestRandomProblems")
	sharpened   = flag.Int("sharpened", 3, "how many of those are also solved at a far tighter tolerance")
)

// randomProblem draws from the whole range of valid settings. Its text repeats the problem as flags.
func randomProblem(seed int) (fp.Problem, string) {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	between := func(a, b float64) float64 { return a + (b-a)*r.Float64() }
	decades := func(a, b float64) float64 { return a * math.Pow(b/a, r.Float64()) }
	p := fp.DefaultProblem()
	p.Model, p.Alpha, p.Mass, p.Sigma2, p.Time = fp.KQ, between(0, 10), decades(1e-6, 1e6), decades(1e-6, 100), decades(0.05, 5)
	switch r.IntN(3) {
	case 0:
		p.Model = fp.CBO
	case 1:
		p.Eta = between(0, 0.49)
	}
	p.Domain = [2]float64{-decades(0.3, 10), decades(0.3, 10)}
	x, length, initial := 0.8*between(p.Domain[0], p.Domain[1]), p.Domain[1]-p.Domain[0], "uniform"
	switch width := length * decades(0.01, 0.3); r.IntN(6) {
	case 0, 1:
		p.Initial, initial = grid.Normal(x, width), fmt.Sprintf("normal(%v,%v)", x, width)
	case 2:
		p.Initial, initial = grid.Uniform(x, x+2*width), fmt.Sprintf("uniform(%v,%v)", x, x+2*width)
	case 3:
		p.Initial, initial = grid.Delta(x), fmt.Sprintf("delta(%v)", x)
	case 4:
		waves := decades(3, 20) / length
		initial = fmt.Sprintf("abs(sin(%v*x))+(x>%v?1:0)", waves, x)
		p.Initial = grid.Func(func(at float64) float64 { return math.Abs(math.Sin(waves*at)) + max(math.Copysign(1, at-x), 0) })
	}
	return p, fmt.Sprintf("--model %s --alpha %v --eta %v --mass %v --sigma2 %v --time %v --domain %v,%v --initial '%s'",
		p.Model, p.Alpha, p.Eta, p.Mass, p.Sigma2, p.Time, p.Domain[0], p.Domain[1], initial)
}

// uncovered lists the estimates of got that its distance from a sharper result shows to be too small.
func uncovered(got, sharp *fp.Result) (misses []string) {
	compare := func(what string, a, aError, b, bError float64) {
		if !(math.Abs(a-b) <= aError+bError+1e-13*math.Abs(a)) {
			misses = append(misses, fmt.Sprintf("%s %.8g ± %.1e against %.8g ± %.1e", what, a, aError, b, bError))
		}
	}
	for i, a := range got.Series {
		b := sharp.Series[i]
		compare(fmt.Sprint("V in row ", i), a.V, a.VError, b.V, b.VError)
		compare(fmt.Sprint("condensate in row ", i), a.Condensate, a.CondensateError, b.Condensate, b.CondensateError)
	}
	if (got.Blowup == nil) != (sharp.Blowup == nil) {
		return append(misses, "only one blows up")
	}
	if a, b := got.Blowup, sharp.Blowup; a != nil {
		compare("blow-up time", a.Time, a.Error, b.Time, b.Error)
		if !math.IsNaN(a.Exact) {
			compare("time against the exact one", a.Time, a.Error, a.Exact, 0)
		}
	}
	return misses
}

// Every run must hold its invariants or end in a clear error. Nearly all must converge, and in nearly all, every
// estimate must cover the distance from a run at a far tighter tolerance.
func TestRandomProblems(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	var converged, compared, covered atomic.Int64
	t.Run("each", func(t *testing.T) {
		for seed := range *randomCases {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				p, flags := randomProblem(seed)
				got, err := fp.Solve(t.Context(), p, fp.Settings{Tol: 1e-3, Threads: 1})
				if got == nil || err != nil && !errors.Is(err, fp.ErrTolerance) {
					t.Fatal(flags, err)
				}
				if checkInvariants(t, p, got); err != nil {
					t.Log(flags, err)
					return
				}
				if converged.Add(1); seed >= *sharpened {
					return
				}
				compared.Add(1)
				sharp, _ := fp.Solve(t.Context(), p, fp.Settings{Tol: 5e-5, Threads: 1})
				if sharp == nil || math.IsNaN(sharp.L1Error) {
					t.Log(flags, "has no sharper result")
				} else if misses := uncovered(got, sharp); misses != nil {
					t.Log(flags, strings.Join(misses[:min(len(misses), 2)], "; "))
				} else {
					covered.Add(1)
				}
			})
		}
	})
	t.Logf("%d of %d converged; in %d of %d, all estimates cover their errors", converged.Load(), *randomCases, covered.Load(), compared.Load())
	if 100*converged.Load() < 95*int64(*randomCases) || 100*covered.Load() < 95*compared.Load() {
		t.Error("fewer than 95%")
	}
}
