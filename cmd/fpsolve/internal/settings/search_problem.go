package settings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fpsolve/internal/check"
	"fpsolve/internal/formula"
	"fpsolve/internal/objective"
	"fpsolve/particle/optimize"
)

// Search returns the arguments of [optimize.Minimize]. With --program the caller must set the objective.
func (r *Reader) Search() (p optimize.Problem, s optimize.Settings, err error) {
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
func (r *Reader) startPoints() ([][]float64, error) {
	if !r.Has("start") {
		return nil, nil
	}
	dim := 0
	if r.Given("dim") {
		dim = r.Integer("dim")
	}
	points, err := r.Inputs.Points(r.Text("start"), dim)
	if err != nil {
		return nil, err
	}
	r.Warnings = append(r.Warnings, points.Warnings...)
	r.Fill("dim", len(points.Rows[0]))
	return points.Rows, nil
}

func (r *Reader) searchProblem() (optimize.Problem, error) {
	if ends := r.Numbers("domain"); len(ends) > 2 && !r.Has("start") {
		if len(ends)%2 != 0 {
			return optimize.Problem{}, &check.Error{Name: "domain", Want: fmt.Sprintf("has %d numbers: it must have pairs of a lower and an upper bound", len(ends))}
		}
		r.Fill("dim", len(ends)/2)
	}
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
func (r *Reader) searchObjective() (optimize.Problem, error) {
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
