package gallery

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// addSearch shows several runs by their median, in a band from the least to the greatest.
func (g *Gallery) addSearch(r *stored.Result) {
	runs := r.Table(report.HistoryFile, "run", "iterations", "evaluations", "value", "variance").Split("run")
	// An exact 0, as on a test function, ends the curve; negative values need a linear axis.
	positive := !(stored.Number(stored.Object(r.Summary, "best"), "value") < 0)
	g.add("convergence", "The best value so far, and the swarm's variance.",
		figure.Panel{X: figure.Axis{Label: "evaluations", Log: true}, Y: figure.Axis{Label: "best value so far", Log: positive},
			Curves: acrossRuns(runs, "evaluations", "value")},
		figure.Panel{X: figure.Axis{Label: "iterations", Log: true}, Y: figure.Axis{Label: "variance of the swarm", Log: true},
			Curves: acrossRuns(runs, "iterations", "variance")})
}

// acrossRuns summarises the runs wherever one has a sample. A run keeps its last value from then on.
func acrossRuns(runs []*stored.Table, x, y string) []figure.Curve {
	c := figure.Curve{Colour: figure.Distinct(0)}
	for _, run := range runs {
		c.X = append(c.X, run.Column(x)...)
	}
	slices.Sort(c.X)
	c.X = slices.Compact(c.X)
	for _, at := range c.X {
		values := figure.Column(runs, func(run *stored.Table) float64 {
			i, found := slices.BinarySearch(run.Column(x), at)
			if !found {
				i--
			}
			if i < 0 || math.IsNaN(run.Column(y)[i]) {
				return math.Inf(1)
			}
			return run.Column(y)[i]
		})
		slices.Sort(values)
		last := len(values) - 1
		c.Y, c.Low, c.High = append(c.Y, values[last/2]/2+values[(last+1)/2]/2), append(c.Low, values[0]), append(c.High, values[last])
	}
	if len(runs) > 1 {
		c.Label = fmt.Sprintf("median and range of %d runs", len(runs))
	}
	return []figure.Curve{c}
}
