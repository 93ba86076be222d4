package analysis

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/survey"
)

// initialConsensus estimates the consensus point of the initial data on equal cells. It reports whether that point rests on
// a tail near underflow.
func initialConsensus(e *Epoch) (center float64, faint bool, err error) {
	const cells = 512
	initial, d := e.Model.Initial.Measure, e.Model.Domain
	equal := mesh.Uniform(0, d.Length(), cells)
	var p profile.Profile
	p.Set(profile.NewCells(equal, Shape(nil), nil, nil), mesh.Identity, initial.CellMasses(d.Left, equal.Edges), nil)
	point := consensus.NewPoint(e.Weight, 1)
	if err := point.Locate(&p, d.Left, 1e-6, d.Length()); err != nil {
		return 0, false, fmt.Errorf("%w at t = 0", err)
	}
	center = d.Left + point.Offset
	for _, atom := range initial.PointMasses() {
		if math.Abs(atom.X-center) < 2*d.Length()/cells {
			center = atom.X
		}
	}
	return e.Region.Inside(center), point.Faint(), nil
}

// simplifyConsensus starts the centre on the objective's least point if it gets there in a negligible time, and holds it
// there if it cannot leave.
func (a *Analysis) simplifyConsensus(e *Epoch, faint bool, o Options) error {
	best, err := o.LeastPoint()
	if err != nil {
		return err
	}
	initial := e.Model.Initial
	e.Central = a.Epochs[0].Central
	covered := initial.Measure.At(best) > 0
	if leaps(e, best, 1e-3*o.Tol*o.FirstSample) {
		if !faint && !covered {
			a.LeapsFrom = e.Center
		}
		e.Center, e.Weight.Instant = e.Region.Inside(best), true
	}
	reach := e.Weight.Reach(best)
	if !o.Coupled && (e.Weight.Instant || covered) && reach <= 0.02*o.Tol*initial.Spread(best) {
		holdCenter(e, best, o.Seen)
		a.NeglectedMotion = reach
	}
	a.Epochs, err = classify(*e)
	return err
}

func holdCenter(e *Epoch, at float64, seen feature.Map) {
	e.Model, e.Center, e.Weight = e.Model.WithFixedCenter(at), at, nil
	e.Features = findFeatures(e, seen)
}

// newWeight returns that of a model's objective.
func newWeight(m *model.Model) *consensus.Weight {
	windows := Windows(m)
	var known feature.Set
	if m.Structure.Objective != nil {
		known = m.Structure.Objective(feature.Box{Left: m.Domain.Left, Right: m.Domain.Right, Focus: firstFocus(m)}).X
	} else {
		known = survey.Features(m.Objective, slices.Concat(windows, windows[0].Zoom(m.Breaks)), noticeableInSpace)
	}
	return consensus.NewWeight(m.Objective, m.Gamma, known, windows)
}

// leaps reports whether the consensus point gets to best in less than the given time. Noise leaves a density of about
// e^(−d²/(4Dt)) at the distance d, which a large γ amplifies long before a float64 can hold it.
func leaps(e *Epoch, best, negligible float64) bool {
	m := e.Model
	gain := m.Gamma * (e.Weight.At(e.Center) - e.Weight.At(best))
	distance, noise := best-e.Center, math.Inf(1)
	if e.Central.Degenerate {
		// Noise in proportion to the distance spreads ln|y| instead, from the width of the weight.
		distance, noise = math.Log(gain), m.Diffusion*e.Central.H2
		if m.Powers == nil || e.Central.Eta != 1 || len(m.Initial.Measure.PointMasses()) > 0 {
			return false
		}
	} else {
		for _, share := range []float64{0.01, 0.25, 0.5, 0.75, 1} {
			noise = min(noise, m.Diffusion*m.At(e.Center, share*distance, 0).H2)
		}
	}
	return gain > 500 && distance*distance < 4*noise*negligible*gain
}
