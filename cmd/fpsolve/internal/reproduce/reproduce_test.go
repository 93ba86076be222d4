package reproduce

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/particle"
	"fpsolve/steady"
)

// The experiments themselves run in the command's tests, which have the real loaders.

func gaussian(t *testing.T) (steady.Problem, *steady.State) {
	p := steady.Problem{Lambda: 1, Sigma2: 0.25, Mass: 2, Domain: [2]float64{-3, 3}}
	state, err := steady.Solve(p)
	if err != nil {
		t.Fatal(err)
	}
	return p, state
}

// On fine bins of width h the blur of a smooth profile is h/4 times its total variation.
func TestBlurOfAGaussian(t *testing.T) {
	p, state := gaussian(t)
	want := 6.0 / 1001 / 4 * 2 * state.Density(0) / p.Mass
	if got := blur(p, state, 1001); math.Abs(got/want-1) > 1e-3 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// A shifted copy is as far away as its shift.
func TestDistanceOfAShiftedProfile(t *testing.T) {
	const shift, bins = 0.1, 1000
	p, state := gaussian(t)
	h := fp.Snapshot{Edges: []float64{-2}}
	for i := range bins {
		h.Edges = append(h.Edges, -2+4*float64(i+1)/bins)
		h.F = append(h.F, state.MassBetween(h.Edges[i]-shift, h.Edges[i+1]-shift)*bins/4)
	}
	s := settled{swarm{Result: &particle.Result{Snapshots: []fp.Snapshot{h}}, finished: true}, p, state}
	if got, want := s.distance(), shift/math.Sqrt(0.125); math.Abs(got/want-1) > 1e-4 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// linearSwarm stands in for a loader. Its steps are all 0.005 long.
func linearSwarm(*option.Case) (fp.Problem, particle.Settings, error) {
	p := fp.DefaultProblem()
	p.Beta, p.Time = 0, 15
	return p, particle.Settings{Scheme: particle.Paper, Particles: 50}, nil
}

func TestRunIsGivenUpAtItsAllowance(t *testing.T) {
	l := &lab{t.Context(), Options{Load: Loader{Particles: linearSwarm}}, &Report{}}
	s, err := l.simulate(run{"decay", "short", keys{"alpha": 7}}, allowance{steps: 1000})
	if err != nil || s.finished || s.last().Steps != 990 || s.projectedSteps() != 3000 {
		t.Errorf("%+v, projected %d, %v", s.last(), s.projectedSteps(), err)
	}
	var text strings.Builder
	if err := l.cases[0].Write(&text); err != nil || !strings.Contains(text.String(), "alpha = 7\n") || !strings.Contains(text.String(), "time = 15") {
		t.Errorf("the case file is %s", &text)
	}
}

func TestFailureSparesTheRestAndInterruptionDoesNot(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	fails := Experiment{Name: "fails", run: func(l *lab) error {
		l.addRow(iterationsRow{Alpha: 2.25, Steps: 4321})
		return errors.New("broken")
	}}
	works := Experiment{Name: "works", run: func(*lab) error { return nil }}
	stops := Experiment{Name: "stops", run: func(*lab) error { interrupt(); return ctx.Err() }}

	reports, err := Run(ctx, []Experiment{fails, works}, Options{})
	if err == nil || len(reports) != 2 || reports[0].Complete || !reports[1].Complete {
		t.Fatal(reports, err)
	}
	var page table.Page
	if reports[0].Print(&page); !strings.Contains(page.String(), "4321") || !strings.Contains(page.String(), "did not finish") {
		t.Error(page.String())
	}
	if reports, err = Run(ctx, []Experiment{stops, works}, Options{}); !errors.Is(err, context.Canceled) || len(reports) != 1 {
		t.Error(reports, err)
	}
}

func TestSelect(t *testing.T) {
	if all, err := Select(All); err != nil || len(all) != len(List()) {
		t.Error(all, err)
	}
	if _, err := Select("decai"); err == nil || !strings.Contains(err.Error(), "nearest is decay") {
		t.Error(err)
	}
}
