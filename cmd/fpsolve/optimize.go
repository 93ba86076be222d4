package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/program"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
	"fpsolve/internal/objective"
	"fpsolve/particle/optimize"
)

func optimizeCommand() *command {
	return &command{
		name:    "optimize",
		summary: "Minimise a function of d variables with a swarm, without derivatives",
		about: `  dX = −λ (X − c) (1 + β f^α) dt + σ (X − c) dB   in each coordinate,   c = Σ X e^(−γF) / Σ e^(−γF)

Built in: ` + strings.Join(optimize.BuiltinNames(), ", ") + `.`,
		example: "fpsolve optimize --objective ackley --dim 20 --shift 0.73\n" +
			"fpsolve optimize --objective '(x1-1)^2 + 10*(x2-x1^2)^2' --dim 2 --runs 5\n" +
			"fpsolve optimize --program 'python3 misfit.py' --dim 3 --domain 0,1,0,10,-5,5",
		flags:   optimizeFlags(),
		files:   []string{runsFile, historyFile},
		prepare: prepareOptimize,
	}
}

func prepareOptimize(r *request) (job, error) {
	p, settings, err := r.searchArguments()
	timeout, errTimeout := r.duration("program-timeout")
	if err := cmp.Or(err, errTimeout); err != nil {
		return nil, err
	}
	return func(ctx context.Context) (*report, error) {
		if r.Has("program") {
			running, err := program.Start(ctx, r.Text("program"), timeout, r.stderr)
			if err != nil {
				return nil, err
			}
			defer running.Close()
			p.Objective = running.Evaluate
		}
		result, err := optimize.Minimize(ctx, p, settings)
		if result == nil {
			return nil, err
		}
		return r.searchReport(p, result), err
	}, nil
}

func (r *request) searchArguments() (p optimize.Problem, s optimize.Settings, err error) {
	start, err := r.startPoints()
	if err != nil {
		return p, s, err
	}
	if p, err = r.searchProblem(); err != nil {
		return p, s, err
	}
	s, err = r.swarmSettings(start)
	return p, s, cmp.Or(err, s.Validate(p))
}

// startPoints reads --start, which also decides the dimension unless that is given.
func (r *request) startPoints() ([][]float64, error) {
	if !r.Has("start") {
		return nil, nil
	}
	dim := 0
	if r.Given("dim") {
		dim = r.Integer("dim")
	}
	points, err := r.inputs.points(r.Text("start"), dim)
	if err != nil {
		return nil, err
	}
	r.warnings = append(r.warnings, points.Warnings...)
	r.Fill("dim", len(points.Rows[0]))
	return points.Rows, nil
}

func (r *request) searchProblem() (optimize.Problem, error) {
	p, err := r.searchObjective()
	if err != nil {
		return p, err
	}
	if ends := r.Numbers("domain"); ends != nil {
		if len(ends) != 2 && len(ends) != 2*p.Dim {
			return p, &check.Error{Name: "domain", Want: fmt.Sprintf("has %d numbers: it must have 2, or 2 for each of the %d coordinates", len(ends), p.Dim)}
		}
		p.Bounds = nil
		for pair := range slices.Chunk(ends, 2) {
			p.Bounds = append(p.Bounds, [2]float64(pair))
		}
	}
	r.Fill("domain", p.Bounds[0][:])
	if r.Has("minimizer") {
		p.Minimizer = r.point("minimizer")
	}
	return p, nil
}

// searchObjective returns the objective on its usual box.
func (r *request) searchObjective() (optimize.Problem, error) {
	p := optimize.Problem{Dim: r.Integer("dim"), Bounds: [][2]float64{{-3, 3}}}
	text := r.Text("objective")
	if err := cmp.Or(r.checkShift(), check.Between("dim", p.Dim, 1, check.MaxCells)); err != nil {
		return p, err
	}
	if r.Has("program") {
		p.Objective = func([]float64, [][]float64) error { return nil } // stands in while the settings are checked
		return p, nil
	}
	r.unused("program-timeout", "without --program")
	if text == "" {
		return p, &check.Error{Name: "objective", Want: "or --program is needed, as in --objective ackley"}
	}
	if name := strings.TrimSpace(text); objective.Has(name) {
		return optimize.Builtin(name, p.Dim, r.Number("shift"))
	}
	f, err := formula.OfCoordinates("objective", text, p.Dim)
	p.Objective = func(dst []float64, columns [][]float64) error {
		f.Eval(dst, columns)
		return nil
	}
	return p, misspeltObjective(text, err)
}

func (r *request) checkShift() error {
	if objective.Has(strings.TrimSpace(r.Text("objective"))) {
		r.Fill("shift", 0.0)
		return nil
	}
	return check.That(r.Number("shift") == 0, "shift", r.Number("shift"), "moves only a built-in objective; write a shift into yours")
}
