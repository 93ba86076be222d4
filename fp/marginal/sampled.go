package marginal

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"fpsolve/fp"

	"gonum.org/v1/gonum/stat"
)

const (
	replicas     = 4
	student      = 3.18 // the 97.5% quantile for 3 degrees of freedom
	firstSamples = 64
	mostEffort   = 20_000 // samples times d², to which the cost of a step is proportional
	axisNodes    = 32
)

// solveSampled first solves on a coarse mesh with independently scrambled samples, taking more of them until the
// results agree or cost too much. Their scatter is the sampling error, which is added to those of the real solution.
func solveSampled(ctx context.Context, p Problem, s fp.Settings) (*Result, error) {
	tol, samples := cmp.Or(s.Tol, 1e-4), firstSamples
	solve := func(s fp.Settings, seed uint64) ([]*fp.Result, error) {
		return solveCoupled(ctx, p, s, func(level int) coupling {
			return newSampler(ctx, p, samples, axisNodes*(level+1), seed).couple
		})
	}
	var scatter [replicas][]*fp.Result
	var relative float64
	for {
		coarse := s
		coarse.Cells, coarse.Dt, coarse.Snapshots, coarse.Times = 100, 0, nil, fp.RowTimes(p.Coordinate.Time, s.Times, s.Snapshots)
		for seed := range scatter {
			results, err := solve(coarse, uint64(seed))
			if err != nil {
				return unfinished(samples, scatter[0], results), err
			}
			scatter[seed] = results
		}
		if relative = addScatter(p, nil, scatter); relative < tol/2 || 4*samples*p.Dim*p.Dim > mostEffort {
			break
		}
		samples *= 4
	}

	// A finer mesh than the samples deserve would only cost time.
	s.Tol = min(max(tol-relative, tol/2, relative/3), 0.1)
	results, err := solve(s, 0)
	if results == nil {
		return nil, err
	}
	addScatter(p, results, scatter)
	addLumpScatter(results, scatter)
	result := collect(results, QuasiMonteCarlo)
	result.Samples, result.SamplingError = samples, relative
	if err == nil && !s.SingleRun() && s.Tol+relative > tol*(1+1e-9) {
		result.Converged = false
		err = fmt.Errorf("%w: sampling with %d points leaves a relative error of %.3g; with the mesh's that is above %g",
			fp.ErrTolerance, samples, relative, tol)
	}
	return result, err
}

// unfinished is the first of the coarse solutions that there is. It has no error estimates.
func unfinished(samples int, solutions ...[]*fp.Result) *Result {
	for _, results := range solutions {
		if results != nil {
			result := collect(results, QuasiMonteCarlo)
			result.Samples, result.SamplingError, result.Converged = samples, math.NaN(), false
			return result
		}
	}
	return nil
}

// addScatter adds the 95% interval of one replica to the errors in results, if there are any, and returns the largest
// relative to its scale.
func addScatter(p Problem, results []*fp.Result, scatter [replicas][]*fp.Result) (relative float64) {
	for j, first := range scatter[0] {
		interval := func(scale float64, value func(*fp.Result) float64) float64 {
			var values [replicas]float64
			for k, replica := range scatter {
				values[k] = value(replica[j])
			}
			err := student * stat.StdDev(values[:], nil)
			if err > 0 {
				relative = max(relative, err/scale)
			}
			return err
		}
		mass, domain := p.Coordinate.Mass, p.Coordinate.Domain
		spread := cmp.Or(math.Sqrt(first.Series[0].V/mass), domain[1]-domain[0])
		for i, row := range first.Series {
			center := interval(spread, func(r *fp.Result) float64 { return r.Series[i].Center })
			v := interval(row.V, func(r *fp.Result) float64 { return r.Series[i].V })
			condensate := interval(mass, func(r *fp.Result) float64 { return r.Series[i].Condensate })
			if results != nil && i < len(results[j].Series) {
				r := &results[j].Series[i]
				r.CenterError, r.VError, r.CondensateError = r.CenterError+center, r.VError+v, r.CondensateError+condensate
			}
		}
		if first.Blowup != nil {
			time := interval(first.Blowup.Time, func(r *fp.Result) float64 {
				return cmp.Or(r.Blowup, &fp.Blowup{Time: p.Coordinate.Time}).Time
			})
			if results != nil && results[j].Blowup != nil {
				results[j].Blowup.Error += time
			}
		}
	}
	return relative
}

// addLumpScatter does the same for lumps, outside the tolerance. Their errors are unknown unless every replica has the lump too.
func addLumpScatter(results []*fp.Result, scatter [replicas][]*fp.Result) {
	for j, result := range results {
		if result.Lump == nil {
			continue
		}
		var masses, widths [replicas]float64
		for k, replica := range scatter {
			lump := cmp.Or(replica[j].Lump, &fp.Lump{Mass: math.NaN(), Width: math.NaN()})
			masses[k], widths[k] = lump.Mass, lump.Width
		}
		result.Lump.MassError += student * stat.StdDev(masses[:], nil)
		result.Lump.WidthError += student * stat.StdDev(widths[:], nil)
	}
}
