package consensus

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/arith"
	"fpsolve/internal/solver/logtail"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// Tails is the part of a density that is known by its logarithm. The masses in its cells do not count.
type Tails struct {
	Runs  [][2]int // the first cell of each, and the one after its last
	Curve *logtail.Interpolant
	Log   []float64 // ln f at the curve's nodes, one in each cell
}

// tailPart is what those add to the integrals of a consensus point.
type tailPart struct {
	logTotal      float64 // ln ∫ e^(−γ(F − least)) f, for the weight's least F
	mean          float64 // of the distance from the centre
	spans         [][2]float64
	quadrature    peaks
	points, x     []float64
	sensitivities []float64
}

// integrate sets the spans, logTotal and mean.
func (t *tailPart) integrate(c *Point, p *profile.Profile, tails *Tails, finest float64) {
	q, least := &t.quadrature, c.Weight.Least()
	q.reset()
	t.spans, t.logTotal, t.mean = t.spans[:0], math.Inf(-1), 0
	if tails == nil {
		return
	}
	logarithm := func(dst, y []float64) {
		t.x = slab.Fit(t.x, len(y))
		arith.Affine(t.x, y, 1, c.center)
		c.Objective(dst, t.x)
		exponents(dst, c.Gamma, least)
		for i, y := range y {
			w := tails.Curve.At(y)
			dst[i] += w.Apply(tails.Log)
		}
	}
	for _, run := range tails.Runs {
		from, to := p.Y(p.Edges[run[0]]), p.Y(p.Edges[run[1]])
		span := [2]float64{from, to}
		for side, wall := range [2]int{0, len(p.Mass)} {
			if run[side] == wall { // a node may lie on it
				span[side] = math.Inf(2*side - 1)
			}
		}
		t.spans = append(t.spans, span)
		t.points = append(append(t.points[:0], from, to), tails.Curve.Y[run[0]:run[1]]...)
		for _, y := range c.cuts {
			if from < y && y < to {
				t.points = append(t.points, y)
			}
		}
		slices.Sort(t.points)
		q.add(logarithm, slices.Compact(t.points), finest)
	}
	t.logTotal = q.normalize()
	t.mean = floats.Dot(q.Log, q.X)
}

// holds reports whether the distance y from the centre lies in a tail.
func (t *tailPart) holds(y float64) bool {
	for _, span := range t.spans {
		if span[0] < y && y < span[1] {
			return true
		}
	}
	return false
}

// differentiate sets the derivatives of a consensus point by the logarithms, if the tails have a share of its weight.
func (t *tailPart) differentiate(tails *Tails, share, offset float64) {
	t.sensitivities = slab.Fit(t.sensitivities, len(tails.Log))
	clear(t.sensitivities)
	for k, y := range t.quadrature.X {
		if part := share * t.quadrature.Log[k]; part > 1e-9 {
			w := tails.Curve.At(y)
			floats.AddScaled(t.sensitivities[w.First:][:w.Count], part*(y-offset), w.Of[:w.Count])
		}
	}
}
