package reproduce

import (
	"fmt"
	"math"
	"slices"
	"time"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/particle/optimize"
)

const timings = 5

type runtimeRow struct {
	Objective    string  `json:"objective"`
	Particles    int     `json:"particles"`
	Dim          int     `json:"dim"`
	Ratio        float64 `json:"runtime_ratio"`
	Least        float64 `json:"least"`
	Greatest     float64 `json:"greatest"`
	Iterations   float64 `json:"iterations_ratio"`
	PerIteration float64 `json:"ratio_per_iteration"`
}

func runtimeRatio(l *lab) error {
	dims, sizes := choose(l, []int{2, 5, 10, 15, 20}, []int{2, 10, 20}), choose(l, []int{50, 100, 200}, []int{100})
	runs := choose(l, 10, 2)
	l.Paper = []string{"On Ackley and Rastrigin the histograms can cost more than they save in low dimensions, so that the ratio is above 1. Toward d = 20 SL-CBO is the faster."}
	l.Columns = []string{"Each ratio is SL-CBO over CBO. runtime_ratio is that of the median times; least and greatest are those of single timings."}
	l.assumeSearchCase(optimize.PaperSettings())
	l.assume("The paper times MATLAB code; this times fpsolve on one thread. Unlike all other results, the times differ from run to run and need an idle machine.")
	l.assume("d = %s, with %s particles. Each of the %d timings covers the same %d runs, successful or not.", list(dims), list(sizes), timings, runs)
	var panels []figure.Panel
	for _, objective := range []string{"ackley", "rastrigin"} {
		panel := figure.Panel{Title: objective, X: figure.Axis{Label: "dimension d", Whole: true}, Y: figure.Axis{Label: "runtime of SL-CBO over CBO", Log: true},
			Marks: []figure.Mark{{Label: "equal", At: 1, Level: true}}}
		for i, particles := range sizes {
			c := figure.Curve{Label: fmt.Sprint(particles, " particles"), Style: figure.JoinedDots, Colour: figure.Distinct(i)}
			for _, dim := range dims {
				row, err := l.race(runtimeRow{Objective: objective, Particles: particles, Dim: dim}, runs)
				if err != nil {
					return err
				}
				l.addRow(row)
				c.X, c.Y, c.Low, c.High = append(c.X, float64(dim)), append(c.Y, row.Ratio), append(c.Low, row.Least), append(c.High, row.Greatest)
			}
			last := len(dims) - 1
			l.found("%s with %d particles: the ratio is %.2f for d = %d and %.2f for d = %d.", objective, particles, c.Y[0], dims[0], c.Y[last], dims[last])
			panel.Curves = append(panel.Curves, c)
		}
		panels = append(panels, panel)
	}
	l.addFigure("runtime", panels...)
	return nil
}

// contestant is one method in a race.
type contestant struct {
	problem    optimize.Problem
	settings   optimize.Settings
	seconds    []float64
	iterations float64
}

// race fills in a row. The methods take turns, so that a change in the machine's load falls on both.
func (l *lab) race(row runtimeRow, runs int) (_ runtimeRow, err error) {
	r := run{"twenty", fmt.Sprintf("%s-particles%d-dim%d", row.Objective, row.Particles, row.Dim),
		keys{"objective": row.Objective, "particles": row.Particles, "dim": row.Dim, "runs": runs}}
	var ours, classical contestant
	if ours.problem, ours.settings, err = l.loadSearch(r.with("-slcbo", nil)); err != nil {
		return row, err
	}
	if classical.problem, classical.settings, err = l.loadSearch(r.with("-cbo", keys{"method": "cbo"})); err != nil {
		return row, err
	}
	row.Least = math.Inf(1)
	for i := range timings {
		l.progress(r, float64(i)/timings)
		for _, c := range []*contestant{&ours, &classical} {
			if err := l.time(c); err != nil {
				return row, err
			}
		}
		ratio := ours.seconds[i] / classical.seconds[i]
		row.Least, row.Greatest = min(row.Least, ratio), max(row.Greatest, ratio)
	}
	row.Ratio, row.Iterations = median(ours.seconds)/median(classical.seconds), ours.iterations/classical.iterations
	row.PerIteration = row.Ratio / row.Iterations
	return row, nil
}

// time adds one timing. Work that is too brief for the clock is repeated.
func (l *lab) time(c *contestant) error {
	const shortest = 5 * time.Millisecond
	c.settings.Threads = 1
	start := time.Now()
	for repeats := 1.0; ; repeats++ {
		result, err := optimize.Minimize(l.ctx, c.problem, c.settings)
		if err != nil {
			return err
		}
		if elapsed := time.Since(start); elapsed >= shortest {
			c.seconds, c.iterations = append(c.seconds, elapsed.Seconds()/repeats), 0
			for _, run := range result.Runs {
				c.iterations += float64(run.Iterations)
			}
			return nil
		}
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
