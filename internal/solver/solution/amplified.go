package solution

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/solver/observe"
)

// mostAmplified is the greatest size to which a run's errors may have grown. Beyond it they may outweigh the perturbation that
// decides the solution, and two runs can agree on a wrong one.
const mostAmplified = 0.01

// dropAmplified makes the errors unknown from the first row on at which that is so.
func dropAmplified(p *pair, o *Outcome) {
	first := slices.IndexFunc(p.fine.Samples, func(s observe.Sample) bool { return s.Amplification*p.coarseTol > mostAmplified })
	if first < 0 {
		return
	}
	most := p.fine.Samples[len(o.Rows)-1].Amplification
	p.comparison.Require("V", p.job.Times[first], math.NaN(), 1)
	p.verdict.Detail = fmt.Sprintf("; the interaction amplifies errors by a factor of %.0e or more", most)
	o.L1Error = math.NaN()
	if o.Blowup != nil && o.Blowup.Value > p.job.Times[first-1] {
		o.Blowup.Error = math.NaN()
	}
	for i := first; i < len(o.Rows); i++ {
		for _, e := range o.Rows[i].estimates() {
			e.Error = math.NaN()
		}
	}
	for _, s := range o.Snapshots {
		for k := 0; k < len(s.At) && s.Row >= first; k++ {
			s.At[k].Error = math.NaN()
		}
	}
}

func (r *Row) estimates() []*Estimate {
	all := []*Estimate{&r.Center, &r.V, &r.Condensate, &r.Min, &r.Max, &r.Absorbed[0], &r.Absorbed[1], &r.Outflow[0], &r.Outflow[1]}
	for k := range r.Parts {
		all = append(all, &r.Parts[k].Mass)
	}
	for k := range r.Observed {
		all = append(all, &r.Observed[k])
	}
	return all
}
