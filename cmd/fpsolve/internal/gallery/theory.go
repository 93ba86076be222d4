package gallery

import (
	"math"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/steady"
)

// closedForm returns the problem of the steady state that a result's settings have, if theory gives one.
func closedForm(values record.Object) (steady.Problem, bool) {
	r := settings.NewReader(option.Without(settings.SolveFlags(), "initial", "at", "every", "snapshots", "x", "observe", "tol", "cells", "mesh", "dt"))
	refused := stored.Give(r.Values, values)
	p, _, err := r.Solve()
	if refused != nil || err != nil {
		return steady.Problem{}, false
	}
	closed, err := p.SteadyProblem()
	if values.Get("domain") == nil {
		closed.Domain = [2]float64{}
	}
	return closed, err == nil
}

// criticalMass is NaN where there is none.
func criticalMass(values record.Object) float64 {
	if closed, ok := closedForm(values); ok {
		if mass, err := closed.CriticalMassWithin(math.Inf(1)); err == nil {
			return mass
		}
	}
	return math.NaN()
}

// limit is the steady state as figures show it. It is empty where theory gives none.
type limit struct {
	profiles      []figure.Profile
	v, condensate []figure.Mark
}

func limitOf(r *stored.Result) (l limit) {
	closed, ok := closedForm(r.Settings)
	if !ok {
		return l
	}
	state, err := steady.Solve(closed)
	if err != nil { // the figure does without
		return l
	}
	mark := func(at float64) []figure.Mark {
		return []figure.Mark{{Label: "steady state", At: at, Level: true, Colour: figure.Grey}}
	}
	l.profiles, l.condensate = []figure.Profile{figure.SteadyProfile(closed, state)}, mark(state.Condensate)
	if x := r.Settings.Get("minimizer"); x == nil || x == closed.Center { // its V is taken about the centre
		l.v = mark(state.V)
	}
	return l
}
