// Package claim repeats the paper's comparison of SL-CBO with classical CBO in 20 dimensions, from which it concludes
// that SL-CBO needs about 30% fewer iterations.
//
// A particle alone in its bin already feels the drift λ(1 + β(ρ/Nε)^α), so the comparison has a control: classical CBO
// with that as its λ.
package claim

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/internal/estimate"
	"fpsolve/particle/optimize"
)

// MinSuccesses is the number of successful runs that each side of a saving needs.
const MinSuccesses = 5

// Design says which cells of the table to measure.
type Design struct {
	Objectives []string
	Particles  []int
	Dim        int
	Shift      float64
	Settings   optimize.Settings     // of SL-CBO; Runs, Seed and Threads apply to every cell
	Progress   func(done, total int) // called after each row; may be nil
}

// Paper returns the paper's design: 200 runs of every built-in objective with 50, 100 and 200 particles.
func Paper() Design {
	s := optimize.PaperSettings()
	s.Runs = 200
	return Design{Objectives: optimize.BuiltinNames(), Particles: []int{50, 100, 200}, Dim: 20, Settings: s}
}

// Table is the outcome. Its savings are the means of the rows' savings, over the rows that have one.
type Table struct {
	Rows          []Row             `json:"rows"`
	Saving        estimate.Estimate `json:"saving"`
	ControlSaving estimate.Estimate `json:"control_saving"`
}

// Row compares the methods on one objective with one size of swarm.
type Row struct {
	Objective string  `json:"objective"`
	Particles int     `json:"particles"`
	SLCBO     Outcome `json:"slcbo"`
	CBO       Outcome `json:"cbo"`
	Control   Outcome `json:"control"`

	// The share of the iterations of a successful run that SL-CBO saves over CBO, and over the control.
	// They are NaN unless both sides succeeded at least [MinSuccesses] times.
	Saving        estimate.Estimate `json:"saving"`
	ControlSaving estimate.Estimate `json:"control_saving"`
}

// Outcome sums up the runs of one method. As in the paper, a run is judged by its last consensus point.
type Outcome struct {
	Lambda               float64           `json:"lambda"`
	Successes            int               `json:"successes"`
	SuccessRate          estimate.Estimate `json:"success_rate"`
	Iterations           estimate.Estimate `json:"iterations"`            // the mean over all runs
	SuccessfulIterations estimate.Estimate `json:"successful_iterations"` // the mean over the successful runs
	AtLimit              int               `json:"at_limit"`              // runs that the limit on iterations ended
	Error                float64           `json:"error"`                 // the mean Euclidean distance from the minimiser
	Value                float64           `json:"value"`                 // the mean value of the objective
}

// Measure runs the design. With an error it returns the rows that were finished.
func Measure(ctx context.Context, d Design) (Table, error) {
	var rows []Row
	for _, name := range d.Objectives {
		for _, particles := range d.Particles {
			row, err := d.measureRow(ctx, name, particles, len(rows))
			if err != nil {
				return tabulate(rows), err
			}
			if rows = append(rows, row); d.Progress != nil {
				d.Progress(len(rows), len(d.Objectives)*len(d.Particles))
			}
		}
	}
	return tabulate(rows), nil
}

func tabulate(rows []Row) Table {
	var savings, controlSavings []estimate.Estimate
	for _, row := range rows {
		savings, controlSavings = append(savings, row.Saving), append(controlSavings, row.ControlSaving)
	}
	return Table{rows, estimate.Average(savings), estimate.Average(controlSavings)}
}

func (d Design) measureRow(ctx context.Context, name string, particles, index int) (Row, error) {
	row := Row{Objective: name, Particles: particles}
	p, err := optimize.Builtin(name, d.Dim, d.Shift)
	if err != nil {
		return row, err
	}
	superlinear := d.Settings
	superlinear.Method, superlinear.Particles = optimize.SLCBO, particles
	classical := superlinear
	classical.Method = optimize.CBO
	control := classical
	control.Lambda = loneLambda(p, superlinear.WithDefaults())

	outcomes := []*Outcome{&row.SLCBO, &row.CBO, &row.Control}
	for k, s := range []optimize.Settings{superlinear, classical, control} {
		s.Seed += uint64(index*len(outcomes)+k) << 32 // the intervals take all cells to be independent
		result, err := optimize.Minimize(ctx, p, s)
		if err != nil {
			return row, err
		}
		if *outcomes[k], err = judge(p, s, result.Runs); err != nil {
			return row, err
		}
	}
	row.Saving, row.ControlSaving = saving(row.SLCBO, row.CBO), saving(row.SLCBO, row.Control)
	return row, nil
}

// loneLambda is the drift rate of SL-CBO for a particle that is alone in its bin.
func loneLambda(p optimize.Problem, s optimize.Settings) float64 {
	width := (p.Bounds[0][1] - p.Bounds[0][0]) / float64(s.Bins)
	return s.Lambda * (1 + s.Beta*math.Pow(s.Mass/(float64(s.Particles)*width), s.Alpha))
}

func judge(p optimize.Problem, s optimize.Settings, runs []optimize.Run) (Outcome, error) {
	o, n := Outcome{Lambda: s.Lambda}, float64(len(runs))
	var all, successful []float64
	columns := make([][]float64, p.Dim)
	for _, run := range runs {
		all = append(all, float64(run.Iterations))
		if floats.Distance(run.Consensus, p.Minimizer, math.Inf(1)) < optimize.SuccessRadius {
			successful = append(successful, float64(run.Iterations))
		}
		if run.Stop == optimize.StopIterations {
			o.AtLimit++
		}
		o.Error += floats.Distance(run.Consensus, p.Minimizer, 2) / n
		for j, x := range run.Consensus {
			columns[j] = append(columns[j], x)
		}
	}
	values := make([]float64, len(runs))
	err := p.Objective(values, columns)
	o.Value, o.Successes = floats.Sum(values)/n, len(successful)
	o.SuccessRate, o.Iterations, o.SuccessfulIterations = estimate.Proportion(len(successful), len(runs)), estimate.Mean(all), estimate.Mean(successful)
	return o, err
}

// saving is the share of the iterations of a successful run that ours saves over theirs.
func saving(ours, theirs Outcome) estimate.Estimate {
	if min(ours.Successes, theirs.Successes) < MinSuccesses {
		return estimate.Unknown
	}
	return estimate.Saving(ours.SuccessfulIterations, theirs.SuccessfulIterations)
}
