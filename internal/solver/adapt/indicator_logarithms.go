package adapt

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/arith"
	"fpsolve/internal/solver/slab"
)

// logarithms counts the errors of u = ln f in tails that can outweigh the bulk. An error δu only moves a tail by δu/|u′|, or
// makes it early or late by δu/|∂u/∂t|, so in a steep one it may be large.
type logarithms struct{ relevance, values, x []float64 }

// plainLogWeights only keeps the logarithms from going astray.
func plainLogWeights(v *View, weights []float64) {
	clear(weights)
	ceiling := math.Log(v.Epoch.Tails.Thin)
	for _, run := range v.Tails.Runs {
		for i := run[0]; i < run[1]; i++ {
			weights[i] = v.Goal.Tol / (roughLogs * (1 + max(ceiling-v.Logs[i], 0)))
		}
	}
}

func (l *logarithms) Weigh(v *View, w *Weights) {
	if !v.Tails.Active() {
		return
	}
	l.setRelevance(v)
	scheme, horizon := &v.Tails.Scheme, max(v.State.Place.T, v.Epoch.Tails.Onset)
	count := floats.Sum(l.relevance) + 1
	w.TailErrors = slab.Fit(w.TailErrors, len(w.Cells))
	for i, relevance := range l.relevance {
		scale := 1 + tailReach*v.Epoch.Tails.Length*scheme.Steepness[i] + math.Abs(v.Tails.Rate[i])*horizon
		relevance *= narrowInTail(v, i)
		w.Logs[i] += relevance / (count * scale)
		if v.Fitted && len(v.Center.Consensus.TailSensitivities()) == len(w.Logs) { // a flutter of the centre would shake the whole mesh
			w.Logs[i] += flutterShare * math.Abs(v.Center.Consensus.TailSensitivities()[i]) / v.Scales.Spread
		}
		w.TailErrors[i] = relevance * logMeshShare * scheme.Error[i] / scale
	}
}

// setRelevance is 1 where a tail would count in the consensus point, if it reached the best F beyond without falling further.
func (l *logarithms) setRelevance(v *View) {
	const margin, stencil = 10, 3
	n, point, y := len(v.Logs), v.Center.Consensus, v.Tails.Scheme.Y
	l.relevance, l.values, l.x = slab.Fit(l.relevance, n), slab.Fit(l.values, n), slab.Fit(l.x, n)
	clear(l.relevance)
	arith.Affine(l.x, y, 1, v.State.Place.Center)
	point.Objective(l.values, l.x)
	for _, run := range v.Tails.Runs {
		for _, sweep := range [2]struct{ first, last, step int }{{run[0], run[1] - 1, 1}, {run[1] - 1, run[0], -1}} {
			if sweep.last == 0 || sweep.last == n-1 { // no bulk feeds it from there
				continue
			}
			least := math.Inf(1)
			for i := sweep.first; i != sweep.last+sweep.step; i += sweep.step {
				ahead := min(max(i+stencil*sweep.step, run[0]), run[1]-1)
				least = lesser(least, lesser(l.values[ahead], point.Weight.WellBetween(l.x[ahead], l.x[i])))
				excess := (v.Logs[ahead] + point.LogGibbs(least) + margin) / (2 + 0.05*math.Abs(v.Logs[ahead]))
				l.relevance[i] = max(l.relevance[i], 1/(1+math.Exp(-excess)))
			}
		}
	}
}

// narrowInTail discounts a cell that is far narrower than the way of a tail, as in the layer that sharp data start with.
func narrowInTail(v *View, i int) float64 {
	share := lesser(narrowTail*v.State.Profile.Widths[i]/v.Epoch.Tails.Length, 1)
	return share * share
}
