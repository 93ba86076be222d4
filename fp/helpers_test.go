package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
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
	inside := map[float64]float64{}
	for _, row := range result.Series {
		centered := p.Objective == nil || p.Domain[0] <= row.Center && row.Center <= p.Domain[1]
		off := (row.Mass+row.AbsorbedLeft+row.AbsorbedRight)/p.Mass - 1
		if inside[row.T] = row.Mass; !(math.Abs(off) <= 1e-12 && row.Min >= 0 && row.V >= 0 && row.Condensate >= 0 && centered) {
			t.Fatalf("broken row, with the mass off by %.1e: %+v", off, row)
		}
	}
	for _, s := range result.Snapshots {
		mass := s.Condensate
		for i, f := range s.F {
			if !(f >= 0 && s.Edges[i] < s.Edges[i+1]) {
				t.Fatalf("t = %v: f = %v on [%v, %v]", s.T, f, s.Edges[i], s.Edges[i+1])
			}
			mass += grid.ShellMass(p.Radial, s.Edges[i], s.Edges[i+1], f)
		}
		if !(math.Abs(mass-inside[s.T]) <= 1e-11*p.Mass) || s.Edges[0] != p.Domain[0] || s.Edges[len(s.F)] != p.Domain[1] {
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

// drifting is a linear problem with the given drift, after a change.
func drifting(b func(x float64) float64, change func(*fp.Problem)) fp.Problem {
	return problem(func(p *fp.Problem) {
		p.Beta, p.Drift = 0, fp.CoefficientOf(func(x, _ float64) float64 { return b(x) })
		change(p)
	})
}

func moment(φ func(x float64) float64) []fp.Observable {
	return []fp.Observable{observable(func(x, _, _ float64) float64 { return φ(x) })}
}

func identity(x float64) float64 { return x }

func sign(x float64) float64 { return math.Copysign(1, x) }

// lastObserved returns the first observable and its error at the final time.
func lastObserved(r *fp.Result) (value, bar float64) {
	return r.Observed[0].Value[len(r.Series)-1], r.Observed[0].Error[len(r.Series)-1]
}

// sameBlowup requires two results of one problem to be within their bars of each other.
func sameBlowup(t *testing.T, a, b *fp.Result) {
	t.Helper()
	within(t, "T*", a.Blowup.Time, b.Blowup.Time, a.Blowup.Error+b.Blowup.Error)
	within(t, "the condensate", last(a).Condensate, last(b).Condensate, last(a).CondensateError+last(b).CondensateError)
}
