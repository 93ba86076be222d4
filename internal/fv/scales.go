package fv

import (
	"errors"
	"math"
	"sort"

	"fpsolve/internal/vec"
)

var errNoWeight = errors.New("the objective is NaN or infinite wherever there is mass")

// noMass is the share of the mass below which a cell counts as empty, safely above underflow.
const noMass = 1e-280

// scales weighs the cells of a mesh.
type scales struct {
	*Weighting
	objective Objective
	gamma     float64
	weights   []float64 // relative to the greatest where there is mass
	arms      []float64 // where each cell's weight acts, from the centre; set by the caller, then adjusted at cuts
	x         []float64

	total  float64 // Σ weight·mass
	offset float64 // the consensus point less the centre
	noise  float64 // the relative rounding error of the weights
	faint  bool    // the mass that decides it is about to underflow
}

func newScales(w *Weighting, cells int, refinement float64) scales {
	return scales{
		Weighting: w, objective: w.Objective, gamma: w.gammaAt(refinement),
		weights: make([]float64, cells), arms: make([]float64, cells), x: make([]float64, max(cells, 4)),
	}
}

func (s *scales) weigh(m *mesh, masses []float64, wholeMass float64) error {
	weights, x := s.weights, s.x[:len(masses)]
	for i, arm := range s.arms {
		x[i] = m.center + arm
	}
	s.objective(weights, x)
	s.splitAtCuts(m)
	empty := noMass * wholeMass
	if s.instant { // any mass at the least point decides alone, so a little is assumed everywhere
		floor := 1e-3 * wholeMass / (m.edge(len(masses)) - m.edge(0))
		for i, mass := range masses {
			x[i] = mass + floor*(m.edge(i+1)-m.edge(i))
		}
		masses = x
	}
	least := math.Inf(1)
	for i, value := range weights {
		if value < least && masses[i] > empty {
			least = value
		}
	}
	if math.IsInf(least, 0) {
		return errNoWeight
	}
	for i, value := range weights {
		if weights[i] = lesser(s.gamma*(least-value), 0); !weighs(value) {
			weights[i] = math.Inf(-1)
		}
	}
	vec.Exp(weights, weights)
	total, moment, faint := 0.0, 0.0, 0.0
	for i, weight := range weights {
		share := weight * masses[i]
		total, moment = total+share, moment+share*s.arms[i]
		if masses[i] < 1e20*empty {
			faint += share
		}
	}
	s.noise = 2e-16 * s.gamma * max(math.Abs(least), 1e9/s.sharpest)
	s.total, s.offset, s.faint = total, moment/total, faint > 1e-6*total
	return nil
}

// splitAtCuts weighs the two parts of a cell that holds a cut, so that the consensus point changes continuously as the
// mesh moves. The cell gets the value of F that has their mean weight.
func (s *scales) splitAtCuts(m *mesh) {
	for _, cut := range s.cuts {
		y := cut - m.center
		i := sort.Search(m.cells(), func(i int) bool { return m.edge(i+1) > y })
		if i == m.cells() || s.arms[i] == 0 {
			continue
		}
		a, b := m.edge(i), m.edge(i+1)
		x, values := s.x[:2], s.x[2:4]
		x[0], x[1] = m.center+(a+y)/2, m.center+(y+b)/2
		s.objective(values, x)
		least, total, moment := math.Inf(1), 0.0, 0.0
		for _, value := range values {
			if value < least {
				least = value
			}
		}
		for k, part := range [2]float64{y - a, b - y} {
			if weighs(values[k]) {
				weight := math.Exp(s.gamma*(least-values[k])) * part / (b - a)
				total, moment = total+weight, moment+weight*(x[k]-m.center)
			}
		}
		if s.weights[i] = math.Inf(1); total > 0 {
			s.gamma = max(s.gamma, 1e-200) // a weight of less than 1 needs some γ to express it
			s.weights[i], s.arms[i] = least-math.Log(total)/s.gamma, moment/total
		}
	}
}
