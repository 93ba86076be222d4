package particle

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

func observable(phi func(x, y, t float64) float64) fp.Observable {
	return func(dst, x, y []float64, t float64) {
		for i := range dst {
			dst[i] = phi(x[i], y[i], t)
		}
	}
}

// The Ornstein–Uhlenbeck process from a point is normal, with a known mean and variance.
func TestObservablesOfAnOrnsteinUhlenbeckProcess(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	p := problem(func(p *fp.Problem) { p.Beta, p.Mass, p.Center, p.Initial = 0, 3, 0.5, grid.Delta(1.5) })
	s := Settings{Particles: 30_001, Times: []float64{0.5}, Threads: 1, Observables: []fp.Observable{
		observable(func(_, y, t float64) float64 { return y * math.Exp(t) }),
		observable(func(x, _, _ float64) float64 { return 1e9 + x }),
	}}
	r := simulate(t, p, s)
	for i, row := range r.Series {
		spread := 3 * math.Sqrt(-0.125*math.Expm1(-2*row.T)/30_001)
		for k, want := range [][2]float64{{3, spread * math.Exp(row.T)}, {3 * (1e9 + 0.5 + math.Exp(-row.T)), spread}} {
			value, standardError := r.Observed[k].Value[i], r.Observed[k].StandardError[i]
			if !(math.Abs(value-want[0]) <= 4*want[1] && math.Abs(standardError-want[1]) <= 0.02*want[1]) {
				t.Errorf("observable %d at t = %v: %v ± %v, want %v", k, row.T, value, standardError, want)
			}
		}
	}
	if s.Threads = 3; !reflect.DeepEqual(simulate(t, p, s), r) {
		t.Error("three threads differ from one")
	}
}

func TestBadObservablesAreNamed(t *testing.T) {
	for name, c := range map[string]struct {
		phi  fp.Observable
		rows int
	}{
		"nil":            {nil, 0},
		"NaN":            {observable(func(x, _, _ float64) float64 { return math.Log(x) }), 0},
		"overflow":       {observable(func(x, _, _ float64) float64 { return 1e300 * x }), 0},
		"infinite later": {observable(func(_, _, t float64) float64 { return 1 / (1 - t) }), 2},
	} {
		good := observable(func(x, _, _ float64) float64 { return x })
		s := Settings{Particles: 100, Times: []float64{0.5}, Observables: []fp.Observable{good, c.phi}}
		r, err := Simulate(context.Background(), fp.DefaultProblem(), s)
		if input := (*fp.InputError)(nil); !errors.As(err, &input) || input.Name != "observe" || (r == nil) != (c.rows == 0) {
			t.Errorf("%s: got %v and %v", name, r, err)
		} else if r != nil && (len(r.Series) != c.rows || len(r.Observed[0].Value) != c.rows) {
			t.Errorf("%s: got %+v, want %d rows", name, r, c.rows)
		}
	}
}
