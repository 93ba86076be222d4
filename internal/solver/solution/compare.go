package solution

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/driver"
	"fpsolve/internal/solver/estimate"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/observe"
)

// Request says what the runs were asked for.
type Request struct {
	Job     *driver.Job // its Tol is the relative error wanted
	Held    int         // the first so many observables must meet that
	Initial []float64   // the relative error of each model's initial data, which the tolerance does not cover
}

// Run is one of the driver.
type Run = estimate.Run[driver.Result]

// pair is what two runs measured of one model.
type pair struct {
	job          *driver.Job
	epoch        *analysis.Epoch // the first
	model        *model.Model
	coarse, fine *driver.Trace // the same if there is only one
	earlier      *driver.Trace // the one before those, or nil
	coarseTol    float64
	work         float64 // of the fine run
	tightened    float64 // the fine run's tolerance over the coarse one's
	least        leastScales
	comparison   *estimate.Comparison
	verdict      *estimate.Verdict[[]*Outcome]
}

func (p *pair) compares() bool { return p.coarse != p.fine }

// estimate is that of a quantity without a systematic error.
func (p *pair) estimate(coarse, fine, scale float64) Estimate {
	return p.comparison.Estimate(estimate.Quantity{Value: fine, Coarse: coarse, Scale: scale})
}

// Compare returns the outcomes of the fine run, or none if that has no sample. Without a coarse run they have no errors.
func Compare(r Request, earlier, coarse, fine *Run) (verdict estimate.Verdict[[]*Outcome]) {
	if fine.Reach <= 0 {
		return verdict
	}
	comparison := &estimate.Comparison{Tol: r.Job.Tol}
	for k, a := range r.Job.Models {
		trace := fine.Result.Traces[k]
		p := &pair{job: r.Job, epoch: a.Epochs[0], model: a.Epochs[0].Model, coarse: trace, fine: trace, comparison: comparison, verdict: &verdict}
		p.least, comparison.Floor = leastScalesOf(p.model, trace), math.NaN()
		if coarse != nil {
			p.coarse, p.fine = common(coarse.Result.Traces[k], trace), common(trace, coarse.Result.Traces[k])
			p.coarseTol, p.tightened, p.work = coarse.Tol, fine.Tol/coarse.Tol, fine.Work
			comparison.Floor = max(estimate.Floor(fine.Tol, differencesInV(p)), sharedRounding(p, a), errorInCusps(p))
		}
		if earlier != nil {
			p.earlier = earlier.Result.Traces[k]
		}
		o := &Outcome{Cells: trace.Cells, Steps: fine.Result.Steps, Occupied: trace.Occupied, ObservedScales: observedScales(p, r.Held)}
		o.Snapshots, o.L1Error = snapshots(p)
		o.Blowup = blowupTime(p)
		o.Lump = lump(p)
		o.Rows = rows(p, o.Blowup, r.Held, a.NeglectedMotion)
		addPointValues(p, o)
		dropAmplified(p, o)
		o.addInitialError(r.Initial[k], p.epoch, trace.Samples)
		verdict.Outcome = append(verdict.Outcome, o)
	}
	verdict.Worst = comparison.Worst
	verdict.Detail = fmt.Sprintf(", on %d cells%s", verdict.Outcome[0].Cells, verdict.Detail)
	for _, o := range verdict.Outcome {
		o.Converged = coarse != nil && verdict.Worst.Ratio <= 1
	}
	return verdict
}

// common returns a trace as far as another has come too.
func common(t, other *driver.Trace) *driver.Trace {
	c := *t
	c.Samples = t.Samples[:min(len(t.Samples), len(other.Samples))]
	c.Checks = t.Checks[:min(len(t.Checks), len(other.Checks))]
	c.Snapshots = t.Snapshots[:min(len(t.Snapshots), len(other.Snapshots))]
	return &c
}

// differencesInV are the relative ones at the checks.
func differencesInV(p *pair) []float64 {
	differences := make([]float64, len(p.fine.Checks))
	for k, fine := range p.fine.Checks {
		differences[k] = math.Abs(p.coarse.Checks[k].V-fine.V) / (p.least.scaleOfV(fine.V) + 1e-300)
	}
	return differences
}

// unresolvedAt is the relative error that underflow leaves in the density at the radius r. It tells the verdict if that alone
// is above the tolerance.
func unresolvedAt(p *pair, r float64) float64 {
	u := p.fine.Unresolved
	if r > 2*u.Radius {
		return 0
	}
	if u.Error > p.job.Tol {
		p.verdict.Detail, p.verdict.Hopeless = "; in so many dimensions, finer cells at the origin would underflow", true
	}
	return u.Error
}

// leastScales are the sizes below which V and the observables count as gone.
type leastScales struct {
	v        float64
	observed []float64
}

// leastScalesOf goes by the first values where a wall absorbs. A value that starts from next to nothing, as the mass in a far
// well does, goes by its greatest.
func leastScalesOf(m *model.Model, trace *driver.Trace) leastScales {
	first := &trace.Samples[0]
	l := leastScales{observed: make([]float64, len(first.Observed))}
	if m.Domain.Absorbs() {
		l.v = adapt.Negligible * first.V
		for k, o := range first.Observed {
			l.observed[k] = adapt.Negligible * o.Size
		}
	}
	fromPoint := m.Domain.Absorbs() && m.Initial.Spread(m.Minimizer) == 0
	for _, samples := range [2][]observe.Sample{trace.Samples, trace.Checks} {
		for i := range samples {
			if fromPoint {
				l.v = max(l.v, adapt.Negligible*samples[i].V)
			}
			for k, o := range samples[i].Observed {
				if first.Observed[k].Size < adapt.Negligible*o.Size {
					l.observed[k] = max(l.observed[k], adapt.Negligible*o.Size)
				}
			}
		}
	}
	return l
}

// scaleOfV is what an error of V is relative to.
func (l *leastScales) scaleOfV(v float64) float64 { return max(v, l.v) }

// scaleOf is the same for observable k of a sample.
func (l *leastScales) scaleOf(s *observe.Sample, k int) float64 {
	return max(s.Observed[k].Size, l.observed[k])
}

// sharedRounding is the relative error that the digits of x and t leave in all runs. It tells the verdict if that alone is above
// the tolerance.
func sharedRounding(p *pair, a *analysis.Analysis) float64 {
	share := a.Rounding()
	if share > p.job.Tol {
		p.verdict.Detail, p.verdict.Hopeless = "; x or t has too few digits for a narrow feature or a singularity of the coefficients", true
	}
	return share
}

// errorInCusps is the relative one that the fine run's innermost cells leave there. It tells the verdict if that is above the
// tolerance, and has ceased to fall.
func errorInCusps(p *pair) float64 {
	greatest := func(t *driver.Trace) (share float64) {
		for _, sample := range slices.Concat(t.Samples[1:], t.Checks) {
			share = max(share, sample.InCusps)
		}
		return share
	}
	if !slices.ContainsFunc(p.fine.Samples, func(s observe.Sample) bool { return s.InCusps > 0 }) {
		return 0
	}
	share := greatest(p.fine)
	if share > p.job.Tol && share > 0.9*greatest(p.coarse) {
		p.verdict.Detail, p.verdict.Hopeless = "; the density has a cusp that is too steep for the narrowest cells", true
	}
	return share
}

// observedScales returns, for the first so many observables, the least scale of any row after the start.
func observedScales(p *pair, count int) []float64 {
	scales := slices.Repeat([]float64{math.Inf(1)}, count)
	for i := 1; i < len(p.fine.Samples); i++ {
		for k := range scales {
			scales[k] = min(scales[k], p.least.scaleOf(&p.fine.Samples[i], k))
		}
	}
	return scales
}
