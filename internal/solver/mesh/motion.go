package mesh

import "math"

// Map takes a position on a mesh, as it was built, to its present distance from the centre. It is affine on each side of
// the mesh's origin.
type Map struct {
	Stretch [2]float64 // left and right of the origin
	Shift   float64    // the centre less the origin
}

// Identity is the map of a mesh that has not moved.
var Identity = Map{Stretch: [2]float64{1, 1}}

// StretchAt is the derivative of Y.
func (m *Map) StretchAt(at float64) float64 {
	if at < 0 {
		return m.Stretch[0]
	}
	return m.Stretch[1]
}

// Y is the distance from the centre of a position on the mesh.
func (m *Map) Y(at float64) float64 { return at*m.StretchAt(at) - m.Shift }

// Position is the inverse of Y.
func (m *Map) Position(y float64) float64 { return (y + m.Shift) / m.StretchAt(y+m.Shift) }

// Anchor is a point of a mesh whose motion is prescribed. Its velocity is Follows·c′ − Contracts·y, where c′ is that of the
// centre and y its distance from the mesh's origin. The zero value stays where it is.
type Anchor struct {
	At        float64 // its position on the mesh
	Follows   float64
	Contracts float64
}

// Motion moves a mesh by its anchors, and affinely between them.
type Motion struct {
	Origin Anchor
	Ends   [2]Anchor
}

// AtRest is the motion of a mesh that stays where it is.
func (m Mesh) AtRest() Motion {
	return Motion{Ends: [2]Anchor{{At: m.Edges[0]}, {At: m.Edges[m.Cells()]}}}
}

// Following is that of a mesh whose origin goes with the centre, while its ends stay.
func (m Mesh) Following() Motion {
	motion := m.AtRest()
	motion.Origin.Follows = 1
	return motion
}

// Contracting is that of a mesh which shrinks toward its origin at the given rate.
func (m Mesh) Contracting(rate float64) Motion {
	motion := m.AtRest()
	motion.Ends[0].Contracts, motion.Ends[1].Contracts = rate, rate
	return motion
}

// Moves reports whether any anchor does.
func (m *Motion) Moves() bool {
	moves := func(a Anchor) bool { return a.Follows != 0 || a.Contracts != 0 }
	return moves(m.Origin) || moves(m.Ends[0]) || moves(m.Ends[1])
}

// Map places the mesh at the time elapsed since it was built, when the centre has moved by shift.
func (m *Motion) Map(shift, elapsed float64) Map {
	placed := Identity
	placed.Shift = (1 - m.Origin.Follows) * shift
	for side, end := range m.Ends {
		if end.Contracts != 0 {
			placed.Stretch[side] = math.Exp(-end.Contracts * elapsed)
		}
		if apart := (end.Follows - m.Origin.Follows) * shift; apart != 0 {
			placed.Stretch[side] += apart / end.At
		}
	}
	return placed
}

// Velocity returns that of the point at the distance y from the origin as follows·c′ + own. The ends are now at the given
// distances.
func (m *Motion) Velocity(y float64, ends [2]float64) (follows, own float64) {
	side := 1
	if y < 0 {
		side = 0
	}
	end := &m.Ends[side]
	return m.Origin.Follows + (end.Follows-m.Origin.Follows)*(y/ends[side]), -end.Contracts * y
}
