package fp

import (
	"fmt"
	"math"

	"fpsolve/internal/fv"
)

// assessment is the results from a ladder of meshes, and how far they are from the tolerance.
type assessment struct {
	results     []*Result
	worst       shortfall
	standstill  bool    // a centre that was taken to move does not, so blow-up must be looked for after all
	radiusRatio float64 // the largest error of measuring at a finite radius, over what is allowed
}

// shortfall is one error estimate, relative to its scale and over the tolerance.
type shortfall struct {
	what               string
	t, relative, ratio float64
}

func (s shortfall) String() string {
	return fmt.Sprintf("the relative error of %s at t = %.6g is %.2g", s.what, s.t, s.relative)
}

// judge makes the result of one equation from its traces, coarsest first.
type judge struct {
	*solver
	*equation
	*assessment
	traces []*fv.Trace
	result *Result
	floor  float64 // the relative error that the finest time steps may leave unseen
}

func (s *solver) assess(ladder [][]fv.Trace) *assessment {
	a := &assessment{}
	if len(ladder) < 3 {
		ladder = ladder[len(ladder)-1:]
		a.worst.ratio = math.Inf(1)
	}
	for i, e := range s.equations {
		_, accumulation := s.stepping(0)
		j := judge{solver: s, equation: e, assessment: a, floor: accumulation * ladder[len(ladder)-1][i].Tol}
		for _, traces := range ladder {
			j.traces = append(j.traces, &traces[i])
		}
		finest := j.finest()
		j.result = &Result{Cells: finest.Cells, Steps: finest.Steps, Minimizer: e.model.Minimizer, Warnings: e.warnings}
		j.judgeTrail()
		j.blowup()
		j.series()
		j.snapshots()
		j.balls()
		a.results = append(a.results, j.result)
	}
	for _, result := range a.results {
		result.Converged = a.worst.ratio <= 1
	}
	return a
}

func (j *judge) finest() *fv.Trace { return j.traces[len(j.traces)-1] }

func (j *judge) ladder(value func(*fv.Trace) float64) ladder {
	return j.ladderOf(func(level int) float64 { return value(j.traces[level]) })
}

// note records an error against its scale.
func (j *judge) note(what string, t, err, scale float64) {
	if err == 0 || len(j.traces) < 3 {
		return
	}
	relative := err / scale
	if math.IsNaN(relative) {
		relative = math.Inf(1)
	}
	if relative/j.Tol > j.worst.ratio {
		j.worst = shortfall{what, t, relative, relative / j.Tol}
	}
}
