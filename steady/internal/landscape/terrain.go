package landscape

import (
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/logs"
)

// terrain is Φ and J between two walls. It does not depend on the mass. Joint k lies between the pieces k−1 and k.
type terrain struct {
	Equation
	points                  []float64 // the landmarks
	features                features
	pieces                  []*piece // from left to right
	panels                  int      // tried so far
	evenKappa               float64  // ln |κ| if that is constant, or NaN
	logDiffusion, logSphere float64
	zeros                   []int   // the joints at which J = 0
	logBalanced             float64 // the size of the sums that were taken to cancel, to give several zeros
}

func newTerrain(e Equation) (*terrain, error) {
	marks, err := findLandmarks(&e)
	if err != nil {
		return nil, err
	}
	t := &terrain{
		Equation: e, points: marks.points, features: marks.features, evenKappa: marks.evenKappa(),
		logDiffusion: logs.Of(e.Diffusion), logSphere: math.Log(grid.Sphere(e.Radial, 1)), logBalanced: math.Inf(-1),
	}
	uphill := true // to the right; a stretch without drift goes on as the one before
	for i, right := range t.points[1:] {
		left := t.points[i]
		if b := t.beside(drift, left, (right-left)/math.Pi) + t.beside(drift, left, (right-left)/math.Phi); b != 0 {
			uphill = b < 0
		}
		if err := t.addFlank(left, 1, (right-left)/2, uphill); err != nil {
			return nil, err
		}
		if err := t.addFlank(right, -1, (right-left)/2, !uphill); err != nil {
			return nil, err
		}
	}
	t.sumPotential()
	return t, t.sumCritical()
}

func (t *terrain) addFlank(origin, side, length float64, rises bool) error {
	f, err := t.newFlank(origin, side, length, rises)
	if err != nil {
		return err
	}
	pieces, err := f.lay()
	if side > 0 {
		slices.Reverse(pieces)
	}
	t.pieces = append(t.pieces, pieces...)
	return err
}

// uphill reports whether Φ rises toward the right, for the step 1, or toward the left, for −1.
func (p *piece) uphill(step int) bool { return p.rises == (p.side*float64(step) > 0) }

// climbs reports whether J is summed in the direction of the step.
func (p *piece) climbs(step int) bool { return p.uphill(step) == (p.Beta >= 0) }

// walk yields the pieces from a joint to a wall, each with the joint that it leads to.
func (t *terrain) walk(joint, step int) func(yield func(*piece, int) bool) {
	return func(yield func(*piece, int) bool) {
		for k := joint + step; 0 <= k && k <= len(t.pieces) && yield(t.pieces[min(k, k-step)], k); k += step {
		}
	}
}

// sumPotential sums Φ from its least point, where it is 0, so that high walls cost no digits in the wells.
func (t *terrain) sumPotential() {
	lowest, above := 0, 0.0
	for p, joint := range t.walk(0, 1) {
		if p.uphill(1) {
			above += p.rise()
		} else if above -= p.rise(); above <= 0 {
			lowest, above = joint, 0
		}
	}
	for _, step := range [2]int{-1, 1} {
		potential := 0.0
		for p := range t.walk(lowest, step) {
			if p.uphill(step) {
				p.potential, potential = potential, potential+p.rise()
			} else {
				potential -= p.rise()
				p.potential = potential
			}
		}
	}
}
