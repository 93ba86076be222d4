package fp

import (
	"cmp"
	"context"
	"math"

	"fpsolve/internal/fv"
)

// runOnce solves on the one mesh, and with the steps, that the settings name.
func (s *solver) runOnce(ctx context.Context) ([]*Result, error) {
	for _, e := range s.equations {
		// Equal cells cannot be made deeper, so they look for blow-up from the start.
		if s.Mesh == Uniform && e.model.Core.Regime != fv.Bounded {
			if err := e.deepen(0); err != nil {
				return nil, err
			}
		}
	}
	for {
		traces, err := fv.Run(ctx, s.singleJob())
		var found *assessment
		if len(traces) > 0 && len(traces[0].Samples) > 0 {
			if found = s.assess([][]fv.Trace{traces}); err == nil && found.standstill {
				err = &fv.Shallow{}
			}
		}
		again, planErr := s.deepen(err)
		if planErr != nil {
			return nil, planErr
		}
		if again {
			continue
		}
		if found == nil {
			return nil, err
		}
		results := found.results
		for i, result := range results {
			result.Warnings = append(result.Warnings, s.singleWarnings(s.equations[i], result.Blowup)...)
		}
		return results, err
	}
}

// singleWarnings says what can be seen of a blow-up's error without a second mesh.
func (s *solver) singleWarnings(e *equation, b *Blowup) []string {
	switch {
	case s.Mesh == Uniform && b != nil:
		return []string{"equal cells cannot resolve blow-up: its time and the condensate are rough"}
	case s.Mesh == Uniform && e.model.Core.Regime == fv.Advective && e.mayBlowUp():
		return []string{"equal cells cannot resolve blow-up, and may have missed one"}
	case b != nil && (b.Time < 0.99*b.LowerBound || b.Time > 1.01*b.UpperBound):
		return []string{"the blow-up time is outside the bounds of theory; use more cells or shorter steps"}
	}
	return nil
}

func (s *solver) singleJob() fv.Job {
	const defaultCells = 1000
	job := s.job(0)
	job.Cells, job.Uniform, job.Dt = cmp.Or(s.Cells, defaultCells), s.Mesh == Uniform, s.Dt
	// The error of the steps stays below that of the cells.
	job.Tol = min(max(0.01/math.Pow(float64(job.Cells), 2), 1e-11), 1e-5)
	job.ShockTol = 0.01 / float64(job.Cells) // shocks converge at first order
	if s.Dt == 0 {
		job.MaxWork = float64(job.Cells+50) * (2e6 + 500*float64(job.Cells))
	}
	return job
}
