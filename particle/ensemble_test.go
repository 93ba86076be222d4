package particle

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// From a point, the Ornstein–Uhlenbeck process has the variance v, and V of N particles the standard deviation v √(2/N).
func TestRunsGiveMeansAndTheirStandardErrors(t *testing.T) {
	const particles, runs = 200, 100
	p := problem(func(p *fp.Problem) { p.Beta, p.Initial = 0, grid.Delta(0) })
	s := Settings{Particles: particles, Runs: runs, Bins: 21, Scheme: Paper, Times: []float64{}, Threads: 1}
	r, v := simulate(t, p, s), -0.125*math.Expm1(-2)
	row, want := r.last(), v*math.Sqrt(2./(particles*runs))
	if !(math.Abs(row.V-v) < 4*want && math.Abs(row.VError/want-1) < 0.25 && math.Abs(r.MeanError[1]/math.Sqrt(v/(particles*runs))-1) < 0.25) {
		t.Errorf("V = %v ± %v, want %v ± %v; the mean has the error %v", row.V, row.VError, v, want, r.MeanError[1])
	}
	s.Threads = 3
	if !reflect.DeepEqual(simulate(t, p, s), r) {
		t.Error("three threads differ from one")
	}
	s.Runs, s.Run = 1, 7
	if !reflect.DeepEqual(simulate(t, p, s), r.Runs[7]) {
		t.Error("a run differs from the single one of its number")
	}
}

func TestTheMeanHistogramKeepsTheMass(t *testing.T) {
	for _, d := range []int{0, 3} {
		p := problem(func(p *fp.Problem) { p.Radial, p.Domain[0], p.Time = d, 0, 0.2 })
		mean, mass := simulate(t, p, Settings{Particles: 500, Bins: 21, Runs: 3, Times: []float64{}}).Snapshots[1], 0.0
		for i, f := range mean.F {
			mass += grid.ShellMass(d, mean.Edges[i], mean.Edges[i+1], f)
		}
		if !(math.Abs(mass-1) < 1e-12) {
			t.Errorf("radial %d: the mass is %v", d, mass)
		}
	}
}

func TestInterruptedRunsKeepThoseThatFinished(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Simulate(ctx, fp.DefaultProblem(), Settings{Particles: 500, Bins: 5, Runs: 4, Threads: 1, Observer: func(at Progress) {
		if at.T >= 0.5 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || len(r.Runs) != 2 || r.last().T != 1 || !r.warns("only 2 of the 4") {
		t.Errorf("got %+v and %v", r, err)
	}
}
