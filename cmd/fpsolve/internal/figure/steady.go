package figure

import (
	"fpsolve/fp"
	"fpsolve/steady"
)

// Steady returns the figure density of a steady state.
func Steady(p steady.Problem, state *steady.State) []Figure {
	profile := SteadyProfile(p, state)
	profile.Style, profile.Colour = Solid, Distinct(0)
	if state.Condensate > 0 {
		profile.Label += ", without its condensate of mass " + number(state.Condensate, 5)
	}
	return []Figure{densityFigure([]Profile{profile})}
}

// SteadyProfile returns the closed form as a profile to draw.
func SteadyProfile(p steady.Problem, state *steady.State) Profile {
	s := fp.Snapshot{Center: p.Center, Condensate: state.Condensate}
	s.Edges, s.F = state.Cells()
	return Profile{Snapshot: s, Label: "steady state", Style: Dashed}
}

// steadyState returns a nil state for a problem that has none in closed form.
func steadyState(p fp.Problem) (steady.Problem, *steady.State) {
	closed, ok := p.Steady()
	if !ok {
		return closed, nil
	}
	state, _ := steady.Solve(closed) // nil on failure, and the figure does without
	return closed, state
}

func steadyProfiles(p fp.Problem) []Profile {
	if closed, state := steadyState(p); state != nil {
		return []Profile{SteadyProfile(closed, state)}
	}
	return nil
}

func steadyMark(at float64) Mark {
	return Mark{Label: "steady state", At: at, Level: true, Colour: markGrey}
}

// steadyV marks the steady state's V, which is taken about the centre.
func steadyV(p fp.Problem) []Mark {
	if _, state := steadyState(p); state != nil && (p.Minimizer == nil || *p.Minimizer == p.Center) {
		return []Mark{steadyMark(state.V)}
	}
	return nil
}
