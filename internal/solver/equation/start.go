package equation

import (
	"math"

	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
)

// GuessCenter sets Center near the consensus point of the initial data, by weighing them on equal cells. It reports
// whether that point rests on a tail near underflow.
func (e *Equation) GuessCenter() (faint bool, err error) {
	const cells = 512
	m, length := mesh.Uniform(0, e.Right-e.Left, cells), e.Right-e.Left
	masses, scales := e.Initial.CellMasses(e.Left, m.Edges), consensus.NewScales(e.Weight, 1)
	var p profile.Profile
	p.Set(profile.NewCells(m, Shape(nil), nil, nil), mesh.Identity, masses, nil)
	if err := scales.Weigh(&p, e.Left, 1e-6, length); err != nil {
		return false, err
	}
	e.Center = e.Left + scales.Offset
	for _, atom := range e.Initial.PointMasses() {
		if math.Abs(atom.X-e.Center) < 2*length/cells {
			e.Center = atom.X
		}
	}
	e.Center = e.OffWalls(e.Center)
	return scales.Faint(), nil
}

// LeapsTo reports whether the consensus point gets to best, the least point of the objective, in less than the given
// time. Noise leaves a density of about e^(−d²/(4Dt)) at the distance d, which a large γ amplifies long before a float64
// can hold it.
func (e *Equation) LeapsTo(best, negligible float64) bool {
	gain := e.Weight.Gamma * (e.Weight.At(e.Center) - e.Weight.At(best))
	distance, noise := best-e.Center, math.Inf(1)
	if e.Core.Sticky {
		// Noise in proportion to the distance spreads ln|y| instead, from the width of the weight.
		distance, noise = math.Log(gain), e.Diffusion*e.Core.H2
		if !e.PowerLaws || e.Core.Eta != 1 || len(e.Initial.PointMasses()) > 0 {
			return false
		}
	} else {
		for _, share := range []float64{0.01, 0.25, 0.5, 0.75, 1} {
			noise = min(noise, e.Diffusion*e.At(e.Center, share*distance, 0).H2)
		}
	}
	return gain > 500 && distance*distance < 4*noise*negligible*gain
}
