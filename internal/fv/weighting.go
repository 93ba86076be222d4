package fv

import (
	"cmp"
	"math"
	"slices"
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

const surveySamples = 4096

// NewWeighting surveys the objective between the walls.
func NewWeighting(objective Objective, gamma, left, right float64) *Weighting {
	const samples, mostCuts = surveySamples, 64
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

// reach is the distance from the least point beyond which no ratio of densities that a float64 holds makes up for the
// weight.
func (w *Weighting) reach(best, left, right float64) float64 {
	const hopeless = 800
	least := w.at(best)
	counts := func(x float64) bool {
		value := w.at(min(max(x, left), right))
		return x >= left && x <= right && weighs(value) && !(w.Gamma*(value-least) > hopeless)
	}
	reach := right - left
	for reach > 1e-13*(right-left) && !counts(best-reach/2) && !counts(best+reach/2) {
		reach /= 2
	}
	// Between its samples, another well may go as far below them as they are below its rim.
	spacing := (right - left) / surveySamples
	for _, well := range w.wells {
		rim := max(w.at(max(well-spacing, left)), w.at(min(well+spacing, right)))
		if distance := math.Abs(well - best); distance > 2*spacing && !(w.Gamma*(2*w.at(well)-rim-least) > hopeless) {
			reach = max(reach, distance)
		}
	}
	return reach
}
