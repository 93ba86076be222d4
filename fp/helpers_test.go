package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
)

// problem is the default problem after a change.
func problem(change func(*fp.Problem)) fp.Problem {
	p := fp.DefaultProblem()
	change(&p)
	return p
}

var ends = []float64{} // no rows but the first and the last

func wells(x float64) float64 { return x*x + 2.5*(1-math.Cos(2*math.Pi*x)) }

// solve fails the test on an error or a broken invariant.
func solve(t testing.TB, p fp.Problem, s fp.Settings) *fp.Result {
	t.Helper()
	result, err := fp.Solve(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	checkInvariants(t, p, result)
	return result
}

func checkInvariants(t interface{ Fatalf(string, ...any) }, p fp.Problem, result *fp.Result) {
	for _, row := range result.Series {
		inside := p.Domain[0] <= row.Center && row.Center <= p.Domain[1]
		if !(math.Abs(row.Mass/p.Mass-1) <= 1e-12 && row.Min >= 0 && row.V >= 0 && row.Condensate >= 0 && inside) {
			t.Fatalf("broken row, with the mass off by %.1e: %+v", row.Mass/p.Mass-1, row)
		}
	}
	for _, s := range result.Snapshots {
		mass := s.Condensate
		for i, f := range s.F {
			if !(f >= 0 && s.Edges[i] < s.Edges[i+1]) {
				t.Fatalf("t = %v: f = %v on [%v, %v]", s.T, f, s.Edges[i], s.Edges[i+1])
			}
			mass += f * (s.Edges[i+1] - s.Edges[i])
		}
		if !(math.Abs(mass/p.Mass-1) <= 1e-11) || s.Edges[0] != p.Domain[0] || s.Edges[len(s.F)] != p.Domain[1] {
			t.Fatalf("t = %v: mass %v on [%v, %v]", s.T, mass, s.Edges[0], s.Edges[len(s.F)])
		}
	}
}

func last(r *fp.Result) fp.Row { return r.Series[len(r.Series)-1] }

func within(t *testing.T, what string, got, want, allowed float64) {
	t.Helper()
	if !(math.Abs(got-want) <= allowed) {
		t.Errorf("%s is %.10g, want %.10g within %.2g", what, got, want, allowed)
	}
}

// order is the observed order of three values, each from half the step of the one before.
func order(coarse, middle, fine float64) float64 {
	return math.Log2((middle - coarse) / (fine - middle))
}
