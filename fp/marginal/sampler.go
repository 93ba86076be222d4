package marginal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"fpsolve/fp"
	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/samplemv"
)

// halton returns the columns of a scrambled Halton sequence in the unit cube. Its second half mirrors the first, which
// makes the error of a linear function 0.
func halton(samples, dim int, seed uint64) [][]float64 {
	points := mat.NewDense(samples/2, dim, nil)
	samplemv.Halton{Kind: samplemv.Owen, Q: distmv.NewUnitUniform(dim, nil), Src: rand.NewPCG(seed, 1)}.Sample(points)
	columns := make([][]float64, dim)
	for j := range columns {
		columns[j] = mat.Col(nil, j, points)
		for _, u := range columns[j] {
			columns[j] = append(columns[j], 1-u)
		}
	}
	return columns
}

// sampler couples the equations by importance sampling. Each coordinate is drawn from its density times its latest
// effective weight, so that only the part of F that is not a sum adds variance.
type sampler struct {
	Problem
	ctx     context.Context
	axes    []*axis
	uniform [][]float64
	points  [][]float64
	tilts   [][]float64 // each coordinate's effective objective at its samples
	gamma   float64     // of the latest pass; NaN before the first

	allTilts, own, values, cumulative []float64
}

func newSampler(ctx context.Context, p Problem, samples, size int, seed uint64) *sampler {
	s := &sampler{Problem: p, ctx: ctx, axes: newAxes(p, size, plainCore), uniform: halton(samples, p.Dim, seed), gamma: math.NaN()}
	s.allTilts, s.own, s.values = make([]float64, samples), make([]float64, samples), make([]float64, samples)
	for range p.Dim {
		s.points, s.tilts = append(s.points, make([]float64, samples)), append(s.tilts, make([]float64, samples))
	}
	return s
}

func (s *sampler) couple(x, masses [][]float64, gamma float64) ([]fp.Function, error) {
	const warmUp = 4 // passes for the effective weights to settle from nothing, or after a jump of γ
	passes := warmUp
	if math.Abs(gamma-s.gamma) <= gamma/4 {
		passes = 1
	}
	s.gamma = gamma
	for range passes {
		clear(s.allTilts)
		for j := range s.axes {
			s.draw(j, x[j], masses[j])
			floats.Add(s.allTilts, s.tilts[j])
		}
		for j := range s.axes {
			if err := s.ctx.Err(); err != nil {
				return nil, err
			}
			s.average(j)
		}
	}
	return objectivesOf(s.axes), nil
}

// draw inverts the distribution of coordinate j's weighted mass, taken as linear between the nodes.
func (s *sampler) draw(j int, x, masses []float64) {
	s.cumulative = slices.Grow(s.cumulative[:0], len(x))[:len(x)]
	below := s.cumulative
	s.axes[j].interpolate(below, x)
	for i, mass := range masses {
		below[i] = math.Log(mass) - below[i]
	}
	floats.AddConst(-floats.Max(below), below)
	vec.Exp(below, below)
	total := 0.0
	for i, share := range below {
		below[i], total = total+share/2, total+share
	}
	for k, u := range s.uniform[j] {
		i := min(max(sort.SearchFloat64s(below, u*total), 1), len(x)-1)
		along := min(max((u*total-below[i-1])/(below[i]-below[i-1]+1e-300), 0), 1)
		s.points[j][k] = x[i-1] + along*(x[i]-x[i-1])
	}
	s.axes[j].interpolate(s.tilts[j], s.points[j])
	for k, tilt := range s.tilts[j] {
		if math.IsInf(tilt, 1) {
			s.tilts[j][k] = 0
		}
	}
}

// average tabulates coordinate j's effective objective.
func (s *sampler) average(j int) {
	a, drawn := s.axes[j], s.points[j]
	s.points[j] = s.own
	for i, node := range a.nodes {
		fill(s.own, node)
		s.Objective(s.values, s.points)
		scale(s.values, s.gamma)
		for k, value := range s.values {
			s.values[k] = s.allTilts[k] - s.tilts[j][k] - value
		}
		greatest := floats.Max(s.values)
		if a.values[i] = -greatest; !math.IsInf(greatest, 0) {
			floats.AddConst(-greatest, s.values)
			vec.Exp(s.values, s.values)
			a.values[i] -= math.Log(floats.Sum(s.values))
		}
	}
	// A constant changes no weight, but would grow from pass to pass.
	if least := floats.Min(a.values); !math.IsInf(least, 0) {
		floats.AddConst(-least, a.values)
	}
	s.points[j] = drawn
}
