// Package reproduce reruns the numerical experiments of Franceschi, Pareschi and Zanella (arXiv 2506.09001) from
// embedded case files, and sets what it finds beside what the paper reports.
package reproduce

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

// All is the name that stands for every experiment.
const All = "all"

// Experiment is one of the paper's experiments.
type Experiment struct {
	Name  string `json:"name"`
	Title string `json:"title"`

	run func(*lab) error
}

// List returns the experiments in the order of the paper.
func List() []Experiment {
	return []Experiment{
		{"steady", "Steady states of the particles against the closed form", steadyStates},
		{"bins", "The role of the number of bins", roleOfBins},
		{"blowup", "Blow-up with a moving consensus point", blowup},
		{"iterations", "Iterations needed to reach T = 15 (Table 1)", iterations},
		{"decay", "Decay of V(t) for each α", decay},
		{"profiles", "Profiles against classical CBO", profiles},
		{"d20", "SL-CBO against CBO in 20 dimensions", twentyDimensions},
		{"runtime", "Runtime of SL-CBO over that of CBO", runtimeRatio},
	}
}

// Names returns what [Select] accepts.
func Names() (names []string) {
	for _, e := range List() {
		names = append(names, e.Name)
	}
	return append(names, All)
}

// Select returns the named experiment, or all of them.
func Select(name string) ([]Experiment, error) {
	chosen := slices.DeleteFunc(List(), func(e Experiment) bool { return name != All && name != e.Name })
	return chosen, check.That(len(chosen) > 0, "experiment", option.Quote(name),
		fmt.Sprintf("must be %s; the nearest is %s", option.OneOf(Names()), option.Nearest(name, Names())))
}

// Loader turns a case file into the arguments of the command that it names, as that command would.
type Loader struct {
	Solve     func(*option.Case) (fp.Problem, fp.Settings, error)
	Particles func(*option.Case) (fp.Problem, particle.Settings, error)
	Optimize  func(*option.Case) (optimize.Problem, optimize.Settings, error)
}

// Options says how to run the experiments.
type Options struct {
	Load     Loader
	Quick    bool                              // fewer particles, runs and steps
	Twenty   map[string]any                    // keys that replace those in the case file of d20
	Threads  int                               // 0 is all cores
	Progress func(label string, share float64) // of one run; may be nil
}

// Run runs the experiments in turn. One that fails does not stop the rest; an interruption does.
// The reports hold what was computed in either case.
func Run(ctx context.Context, experiments []Experiment, o Options) ([]*Report, error) {
	var reports []*Report
	var failures []error
	for _, e := range experiments {
		report := &Report{Name: e.Name, Title: e.Title}
		err := e.run(&lab{ctx: ctx, Options: o, Report: report})
		report.Complete = err == nil
		reports = append(reports, report)
		if ctx.Err() != nil {
			return reports, fmt.Errorf("in the experiment %s: %w", e.Name, ctx.Err())
		}
		if err != nil {
			// Not wrapped: a setting that the library refuses is no mistake of the user's.
			failures = append(failures, fmt.Errorf("the experiment %s failed: %v", e.Name, err))
		}
	}
	return reports, errors.Join(failures...)
}
