package plain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	stepTol      = 1e-8 // the L¹ error of a step
	order        = 5
	mostAttempts = 3000
)

// eulerStep returns the state at the time t, from that at t − dt.
type eulerStep func(state []float64, t, dt float64) []float64

// integrate takes a state from the time 0 to the final one, by steps that end at each stop.
func integrate(euler eulerStep, state, stops []float64, final float64) ([]float64, error) {
	t, attempts := 0.0, 0
	for _, stop := range append(slices.Clone(stops), final) {
		end, step := min(stop, final), 1e-4*final
		before := func(state []float64, t, dt float64) []float64 { return euler(state, min(t, end-1e-12), dt) }
		for t < end {
			attempts++
			if attempts > mostAttempts {
				return nil, ErrNotMild
			}
			until := min(t+step, end)
			next, miss := extrapolatedStep(before, state, t, until-t)
			if math.IsNaN(miss) {
				miss = math.Inf(1)
			}
			step = (until - t) * min(max(0.8*math.Pow(stepTol/miss, 1.0/order), 0.2), 4)
			if miss <= stepTol {
				state, t = next, until
			}
		}
	}
	return state, nil
}

// extrapolatedStep crosses a step by 1, 2, … Euler steps, and extrapolates to infinitely many by the Aitken–Neville scheme. It
// returns the distance from the result of the order before too.
func extrapolatedStep(euler eulerStep, state []float64, t, step float64) (next []float64, miss float64) {
	var above [][]float64
	for count := 1; count <= order; count++ {
		dt, row := step/float64(count), [][]float64{state}
		for k := range count {
			row[0] = euler(row[0], t+float64(k+1)*dt, dt)
		}
		for k := 1; k < count; k++ {
			change := floats.SubTo(make([]float64, len(state)), row[k-1], above[k-1])
			row = append(row, floats.AddScaledTo(change, row[k-1], float64(count-k)/float64(k), change))
		}
		above = row
	}
	return above[order-1], floats.Distance(above[order-1], above[order-2], 1)
}
