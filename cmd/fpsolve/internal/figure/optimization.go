package figure

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/particle/optimize"
)

// Optimization returns the figure convergence: the best value so far and the swarm's variance.
// Several runs are shown by their median, in a band from the least to the greatest.
func Optimization(r *optimize.Result) []Figure {
	runs := slices.DeleteFunc(slices.Clone(r.Runs), func(run optimize.Run) bool { return len(run.History) == 0 })
	value := Panel{X: Axis{Label: "evaluations", Log: true}, Y: Axis{Label: "best value so far"}}
	value.Curves = acrossRuns(runs, func(s optimize.Sample) (int, float64) { return s.Evaluations, s.Value })
	// An exact 0, as on a test function, ends the curve; negative values need a linear axis.
	value.Y.Log = r.Best.Value >= 0
	variance := Panel{X: Axis{Label: "iterations", Log: true}, Y: Axis{Label: "variance of the swarm", Log: true}}
	variance.Curves = acrossRuns(runs, func(s optimize.Sample) (int, float64) { return s.Iterations, s.Variance })
	return []Figure{{"convergence", []Panel{value, variance}}}
}

// acrossRuns summarises the runs wherever one has a sample. A run keeps its last value from then on.
func acrossRuns(runs []optimize.Run, read func(optimize.Sample) (int, float64)) []Curve {
	var c Curve
	for _, run := range runs {
		for _, s := range run.History {
			x, _ := read(s)
			c.X = append(c.X, float64(x))
		}
	}
	slices.Sort(c.X)
	c.X, c.Colour = slices.Compact(c.X), Distinct(0)
	for _, x := range c.X {
		values := column(runs, func(run optimize.Run) float64 {
			i, found := slices.BinarySearchFunc(run.History, int(x), func(s optimize.Sample, x int) int {
				at, _ := read(s)
				return at - x
			})
			if !found && i == 0 {
				return math.Inf(1)
			} else if !found {
				i--
			}
			_, y := read(run.History[i])
			return y
		})
		slices.Sort(values)
		last := len(values) - 1
		c.Y, c.Low, c.High = append(c.Y, values[last/2]/2+values[(last+1)/2]/2), append(c.Low, values[0]), append(c.High, values[last])
	}
	if len(runs) > 1 {
		c.Label = fmt.Sprintf("median and range of %d runs", len(runs))
	}
	return []Curve{c}
}
