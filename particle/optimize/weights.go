package optimize

import (
	"math"

	"fpsolve/internal/arith"
	"fpsolve/internal/vec"
)

const (
	maxGamma = 1e100
	// Weights below e^(−negligible) are 0, which keeps subnormal numbers out of the sums.
	negligible = 200
)

// weigher turns values into weights e^(−γF), and carries γ from one iteration to the next.
type weigher struct {
	gamma   float64
	weights []float64
}

// weigh returns weights that add up to 1. The least value is finite, and none is NaN.
func (g *weigher) weigh(s *Settings, values []float64, least float64) []float64 {
	g.weights = g.weights[:len(values)]
	if s.Schedule == ESS {
		g.gamma = g.gammaForShare(values, least, s.EffectiveShare)
	}
	sum, _ := g.fill(values, least, g.gamma)
	arith.Affine(g.weights, g.weights, 1/sum, 0)
	if s.Schedule == Geometric && g.gamma < maxGamma {
		g.gamma = min(g.gamma*s.GammaGrowth, maxGamma)
	}
	return g.weights
}

// fill sets the weights, the greatest of them to 1, and returns their sum and that of their squares.
func (g *weigher) fill(values []float64, least, gamma float64) (sum, squares float64) {
	for i, v := range values {
		exponent := gamma * (least - v)
		if !(exponent > -negligible) { // also 0·Inf
			exponent = math.Inf(-1)
		}
		g.weights[i] = exponent
	}
	vec.Exp(g.weights, g.weights)
	return arith.Moments(g.weights, 0, 1)
}

// gammaForShare finds, to 0.1%, the γ at which the effective sample size is that share of the finite values.
// The size falls as γ grows, so bisection between all weights equal and all but the greatest negligible finds it.
func (g *weigher) gammaForShare(values []float64, least, share float64) float64 {
	finite, nearest, farthest := 0.0, math.Inf(1), 0.0
	for _, v := range values {
		gap := v - least
		if math.IsInf(gap, 1) {
			continue
		}
		if finite++; gap > 0 {
			nearest, farthest = min(nearest, gap), max(farthest, gap)
		}
	}
	if farthest == 0 {
		return 0
	}
	low, high := math.Log(1e-6)-math.Log(farthest), math.Log(min(negligible/nearest, math.MaxFloat64/2))
	for high-low > 1e-3 {
		middle := (low + high) / 2
		if sum, squares := g.fill(values, least, math.Exp(middle)); sum*sum > share*finite*squares {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Exp(high)
}
