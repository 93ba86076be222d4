package figure

import (
	"math"
	"slices"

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

// SteadyProfile returns the closed form between the walls, as averages on cells that are graded toward the centre.
func SteadyProfile(p steady.Problem, state *steady.State) Profile {
	const perDecade, decades, evenCells = 40, 9, 200
	walls, reach := p.Domain, min(max(8*math.Sqrt(state.V/min(p.Mass, state.CriticalMass)), 1e-160), 1e307)
	// A sharp peak makes the variance a poor guide to the tails.
	for state.MassBetween(math.Inf(-1), p.Center-reach)+state.MassBetween(p.Center+reach, math.Inf(1)) > 1e-12*state.V/reach/reach {
		reach *= 1.2
	}
	if walls == [2]float64{} {
		walls = [2]float64{p.Center - reach, p.Center + reach}
	}
	edges := []float64{walls[0], p.Center, walls[1]}
	for _, wall := range walls {
		far := math.Copysign(min(math.Abs(wall-p.Center), reach), wall-p.Center)
		for y, step := 1.0, 0.0; y > math.Pow10(-decades); y -= step {
			edges, step = append(edges, p.Center+y*far), min(1.0/evenCells, y*math.Ln10/perDecade)
		}
	}
	slices.Sort(edges)
	s := fp.Snapshot{Edges: slices.Compact(edges), Center: p.Center, Condensate: state.Condensate}
	for i, right := range s.Edges[1:] {
		s.F = append(s.F, state.MassBetween(s.Edges[i], right)/(right-s.Edges[i]))
	}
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
