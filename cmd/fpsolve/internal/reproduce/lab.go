package reproduce

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pelletier/go-toml/v2"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/fp"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

//go:embed cases/*.toml
var embedded embed.FS

// keys are lines of a case file. Nil removes one.
type keys map[string]any

// run is an embedded case file with some keys changed.
type run struct {
	file    string
	name    string // of the case file that repeats it
	changes keys
}

func (r run) with(suffix string, changes keys) run {
	merged := keys{}
	maps.Copy(merged, r.changes)
	maps.Copy(merged, changes)
	return run{r.file, r.name + suffix, merged}
}

// lab carries out the runs of one experiment, and fills in its report.
type lab struct {
	ctx context.Context
	Options
	*Report
}

func (l *lab) addRow(row any) { l.Rows = append(l.Rows, record.Of(row)) }

// addFigure returns the figure, which may be changed until the next is added.
func (l *lab) addFigure(name string, panels ...figure.Panel) *figure.Figure {
	l.figures = append(l.figures, figure.Figure{Name: name, Panels: panels})
	return &l.figures[len(l.figures)-1]
}

func (l *lab) progress(r run, share float64) {
	if l.Progress != nil {
		l.Progress(l.Name+": "+r.name, share)
	}
}

func (l *lab) note(r run, warnings ...string) {
	for _, warning := range warnings {
		l.Notes = append(l.Notes, r.name+": "+warning)
	}
}

// choose returns the value for a full run or for a quick one.
func choose[T any](l *lab, full, quick T) T {
	if l.Quick {
		return quick
	}
	return full
}

// load writes a run's case file, keeps it for the report and hands it to one of the loaders.
func load[Problem, Settings any](l *lab, r run, loader func(*option.Case) (Problem, Settings, error)) (p Problem, s Settings, err error) {
	text, err := embedded.ReadFile("cases/" + r.file + ".toml")
	if err != nil {
		return p, s, err
	}
	all := keys{}
	if err := toml.Unmarshal(text, &all); err != nil {
		return p, s, err
	}
	maps.Copy(all, r.changes)
	maps.DeleteFunc(all, func(_ string, value any) bool { return value == nil })
	if text, err = toml.Marshal(all); err != nil {
		return p, s, err
	}
	name := r.name + ".toml"
	l.cases = append(l.cases, folder.Bytes(name, text))
	parsed, err := option.ParseCase(name, text)
	if err != nil {
		return p, s, err
	}
	return loader(parsed)
}

// solve solves the equation of a particle run. A missed tolerance is only noted, as the table shows the errors.
func (l *lab) solve(r run, radii ...float64) (*fp.Result, error) {
	r = r.with("-equation", keys{"command": "solve", "particles": nil, "bins": nil, "scheme": nil, "dt": nil, "tol": choose(l, 1e-4, 1e-3)})
	p, s, err := load(l, r, l.Load.Solve)
	if err != nil {
		return nil, err
	}
	s.Threads, s.Radii = l.Threads, radii
	s.Observer = func(at fp.Progress) { l.progress(r, at.T/p.Time) }
	result, err := fp.Solve(l.ctx, p, s)
	if errors.Is(err, fp.ErrTolerance) {
		l.note(r, err.Error())
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", r.name, err)
	}
	l.note(r, result.Warnings...)
	return result, nil
}

// swarm is a particle run, up to the last row that its allowance of steps reached.
type swarm struct {
	*particle.Result
	problem  fp.Problem
	settings particle.Settings
	finished bool
}

func (s swarm) last() particle.Row { return s.Series[len(s.Series)-1] }

// allowance bounds the work of each particle run, since the paper's step all but stops once there is a condensate.
type allowance struct {
	particles int // 0 keeps the case file's
	steps     int
}

// stableSteps is the allowance of the stable scheme. Its steps are short too, but they do not shrink without bound.
const stableSteps = 120_000

func (l *lab) assumeAllowance(a allowance) {
	if a.particles > 0 {
		l.assume("A quick run: %d particles in place of 100000.", a.particles)
	}
	l.assume("A run of the paper's scheme is given up after %d steps.", a.steps)
}

func (l *lab) simulate(r run, a allowance, radii ...float64) (swarm, error) {
	if a.particles > 0 {
		r = r.with("", keys{"particles": a.particles})
	}
	p, s, err := load(l, r, l.Load.Particles)
	if err != nil {
		return swarm{}, err
	}
	if s.Scheme == particle.Stable {
		a.steps = stableSteps
	}
	ctx, giveUp := context.WithCancel(l.ctx)
	defer giveUp()
	s.Threads, s.Radii = l.Threads, radii
	s.Observer = func(at particle.Progress) {
		if l.progress(r, max(at.T/p.Time, float64(at.Steps)/float64(a.steps))); at.Steps > a.steps {
			giveUp()
		}
	}
	result, err := particle.Simulate(ctx, p, s)
	if gaveUp := errors.Is(err, context.Canceled) && l.ctx.Err() == nil; err != nil && !gaveUp {
		return swarm{}, fmt.Errorf("%s: %w", r.name, err)
	}
	// The moment of giving up depends on the machine; the rows within the allowance do not.
	result.Series = slices.DeleteFunc(result.Series, func(row particle.Row) bool { return row.Steps > a.steps })
	out := swarm{Result: result, problem: p, settings: s}
	result.Snapshots = slices.DeleteFunc(result.Snapshots, func(s fp.Snapshot) bool { return s.T > out.last().T })
	if out.finished = out.last().T == p.Time; out.finished {
		l.note(r, result.Warnings...)
	}
	return out, nil
}

func (l *lab) loadSearch(r run) (optimize.Problem, optimize.Settings, error) {
	p, s, err := load(l, r, l.Load.Optimize)
	s.Threads, s.Observer = l.Threads, nil
	return p, s, err
}

// rowAt returns the index of the row at a time, or −1.
func rowAt[Row any](rows []Row, t float64, time func(Row) float64) int {
	return slices.IndexFunc(rows, func(row Row) bool { return math.Abs(time(row)-t) <= 1e-12*t })
}

func equationRowAt(r *fp.Result, t float64) int {
	return rowAt(r.Series, t, func(row fp.Row) float64 { return row.T })
}

func (s swarm) rowAt(t float64) int {
	return rowAt(s.Series, t, func(row particle.Row) float64 { return row.T })
}
