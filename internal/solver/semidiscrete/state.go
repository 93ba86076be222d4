package semidiscrete

import (
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/terms"
)

// State is a density at a time, as observers and error indicators read it. It holds until the equation's next use.
type State struct {
	Profile *profile.Profile
	Place   terms.Place
	Speed   float64 // of the centre

	interaction *interactionTerm
}

// Reconstruct makes the density of a point. It holds until the equation's next use.
func (q *Equation) Reconstruct(p Point) *profile.Profile {
	q.Flux.Reconstruct(p.Mass)
	return q.profileOf(p)
}

// profileOf takes the blending factors from the flux's last reconstruction.
func (q *Equation) profileOf(p Point) *profile.Profile {
	q.profile.Set(q.Grid.Cells, q.Grid.Map(p.Shift, p.T), p.Mass, q.Flux.Blending)
	return &q.profile
}

// Describe reconstructs the unknowns at the time t. On a fitted grid it also evaluates the nonlocal terms, which the
// measuring of a condensate needs.
func (q *Equation) Describe(unknowns []float64, t float64) State {
	p := q.Point(unknowns, t)
	s := State{Place: terms.Place{T: t, Center: q.Grid.Origin + p.Shift}, Speed: p.Speed, interaction: q.interaction}
	if q.Grid.Fitted {
		s.Place.SinkOffset, _ = q.evaluateNonlocal(p) // the next step reports what is invalid
	}
	s.Profile = q.Reconstruct(p)
	return s
}

// InteractionAt is the interaction's velocity at the distance y from the centre, on a fitted grid.
func (s *State) InteractionAt(y float64) float64 {
	return s.interaction.velocityAt(y + s.Place.SinkOffset)
}
