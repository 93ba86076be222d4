package fv

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sort"

	"fpsolve/internal/vec"
)

// Objective sets dst[i] to F(x[i]).
type Objective = func(dst, x []float64)

// Weighting is the weight e^(−γF) that defines the consensus point.
type Weighting struct {
	Objective Objective
	Gamma     float64

	// No mesh resolves a weight of any sharpness, and γ magnifies the rounding of F. So for a γ far above sharpest,
	// a term in the square of the cell size is added to 1/γ, which extrapolation removes again.
	sharpest   float64
	cuts       []float64 // where F jumps or ceases to be finite
	wells      []float64 // the local least points of F, deepest first
	faintStart bool      // the consensus point of the initial data rests on a tail near underflow
	instant    bool      // the noise brings mass to the least point of F in no time
}

// NewWeighting surveys the objective between the walls.
func NewWeighting(objective Objective, gamma, left, right float64) *Weighting {
	const samples, mostCuts = 4096, 64
	w := &Weighting{Objective: objective, Gamma: gamma, sharpest: math.Inf(1)}
	x, values := make([]float64, samples), make([]float64, samples)
	for i := range x {
		x[i] = left + (right-left)*(float64(i)+0.5)/samples
	}
	objective(values, x)
	rise := func(i int) float64 {
		if i < 1 || i >= samples || !weighs(values[i]) || !weighs(values[i-1]) {
			return 0
		}
		return math.Abs(values[i] - values[i-1])
	}
	for i := 1; i < samples && len(w.cuts) < mostCuts; i++ {
		if weighs(values[i]) != weighs(values[i-1]) || rise(i) > 8*max(rise(i-1), rise(i+1)) && gamma*rise(i) > 1e-6 {
			w.cuts = append(w.cuts, w.locateCut(x[i-1], x[i]))
		}
	}
	var wells []int
	for i, v := range values {
		if weighs(v) && !(v >= values[max(i-1, 0)] && i > 0) && !(v > values[min(i+1, samples-1)]) {
			wells = append(wells, i)
		}
	}
	slices.SortStableFunc(wells, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	for _, i := range wells {
		w.wells = append(w.wells, x[i])
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return !weighs(v) })
	if len(values) > 0 {
		slices.Sort(values)
		least, typical := values[0], values[len(values)/2]
		w.sharpest = 1e9 / max(typical-least, math.Abs(least))
	}
	return w
}

// weighs reports whether a value of F has a weight.
func weighs(value float64) bool { return value < math.Inf(1) }

func (w *Weighting) at(x float64) float64 {
	v := []float64{0, x}
	w.Objective(v[:1], v[1:])
	return v[0]
}

func (w *Weighting) locateCut(a, b float64) float64 {
	fa, fb := w.at(a), w.at(b)
	for range 50 {
		mid := (a + b) / 2
		f := w.at(mid)
		likeA := weighs(f) == weighs(fa)
		if weighs(fa) && weighs(fb) {
			likeA = math.Abs(f-fa) < math.Abs(f-fb)
		}
		if likeA {
			a, fa = mid, f
		} else {
			b, fb = mid, f
		}
	}
	return (a + b) / 2
}

func (w *Weighting) gammaAt(refinement float64) float64 {
	if w.Gamma <= 30*w.sharpest {
		return w.Gamma
	}
	return 1 / (1/w.Gamma + 1/(w.sharpest*refinement*refinement))
}

// width is the distance from x over which the weight changes by a factor of e, at most limit.
func (w *Weighting) width(x, limit float64) float64 {
	gamma, here := w.gammaAt(1), w.at(x)
	d := limit
	for d > 1e-11*limit && (gamma*math.Abs(w.at(x-d)-here) > 1 || gamma*math.Abs(w.at(x+d)-here) > 1) {
		d /= 2
	}
	return d
}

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
