package semidiscrete

import (
	"math"
	"slices"

	"fpsolve/internal/solver/logtail"
	"fpsolve/internal/solver/profile"
)

// start sets the logarithms of the initial data. Beyond the data's support they would be −∞, and are those of the tail that the
// noise makes in the negligible time blur: a Gaussian in the distance ∫ dx/H.
func (t *Tails) start(p Point) {
	q := t.equation
	e, m, density := q.Epoch, q.Epoch.Model, q.Reconstruct(p)
	t.partition(p)
	t.place(density)
	t.logDensity(p.Log, density)
	n, blur := len(p.Log), t.blur()
	x, perNoise := make([]float64, n), make([]float64, n)
	for i, y := range t.Scheme.Y {
		x[i] = q.Grid.Origin + y
		perNoise[i] = 1 / math.Sqrt(4*m.Diffusion*m.At(e.StartCenter, x[i]-e.StartCenter, 0).H2*blur+1e-60*m.Domain.Scale()*m.Domain.Scale())
		if t.free[i] {
			p.Log[i] = math.Log(m.Mass) + m.Initial.Measure.LogAt(x[i])
		}
	}
	own := slices.Clone(p.Log)
	for _, sweep := range [2]struct{ first, step int }{{0, 1}, {n - 1, -1}} {
		source, distance := math.Inf(-1), 0.0
		for i := sweep.first; 0 <= i && i < n; i += sweep.step {
			if i != sweep.first {
				distance += math.Abs(x[i]-x[i-sweep.step]) / logMean(1/perNoise[i], 1/perNoise[i-sweep.step])
			}
			if blurred := source - distance*distance; t.free[i] && blurred > own[i] {
				p.Log[i] = max(p.Log[i], blurred)
			} else {
				source, distance = own[i], 0
			}
		}
	}
}

// keptTails is the logarithms on a grid that an equation is about to leave.
type keptTails struct {
	curve   logtail.Interpolant
	weights []logtail.Weights
}

// keep returns those of a point, on the density that the equation has reconstructed there. It is nil for nil tails.
func (t *Tails) keep(density *profile.Profile) *keptTails {
	if t == nil {
		return nil
	}
	t.place(density)
	k := new(keptTails)
	k.curve.Reset(slices.Clone(t.Scheme.Y), slices.Clone(t.Scheme.Blending))
	return k
}

// plan prepares to move them to a grid whose origin lies offset beyond the centre.
func (k *keptTails) plan(g *Grid, offset float64) {
	k.weights = k.weights[:0]
	for _, y := range profile.Middles(g.Cells) {
		k.weights = append(k.weights, k.curve.At(y+offset))
	}
}

// apply sets dst to the moved src. It is linear.
func (k *keptTails) apply(dst, src []float64) {
	for i := range k.weights {
		dst[i] = k.weights[i].Apply(src)
	}
}

// blur is that time. Neither it nor the way that the noise goes in it counts, by the tolerance.
func (t *Tails) blur() float64 {
	e := t.equation.Epoch
	tol, m := 1e3*t.equation.options.Tol, e.Model
	noise := 4 * m.Diffusion * m.At(e.StartCenter, m.Initial.Spread(e.StartCenter), 0).H2
	return min(tol*e.Tails.Onset, math.Pow(tol*e.Tails.Length, 2)/noise)
}
