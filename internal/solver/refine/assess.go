package refine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/run"
)

// Estimate is a value with its absolute error, which is NaN when there is nothing to compare.
type Estimate struct{ Value, Error float64 }

// Outcome is the results for one equation.
type Outcome struct {
	Rows      []Row
	Blowup    *Estimate // nil if there is none
	Snapshots []Snapshot
	L1Error   float64
	Converged bool
	Lump      bool // the condensate may be a narrow lump instead, and its errors cover both
	Faint     bool // the consensus point rests on densities near underflow
	Cells     int
	Steps     int
}

// assessment is the outcomes of two runs, and how far they are from the tolerance.
type assessment struct {
	outcomes []*Outcome
	worst    shortfall
	cause    string // of the shortfall, if one is known
	hopeless bool   // no further run would remove it
}

// shortfall is one error estimate, relative to its scale and over the tolerance.
type shortfall struct {
	what               string
	t, relative, ratio float64
}

func (s shortfall) String() string {
	digits := 2
	if s.ratio > 1 && s.ratio < 2 { // enough to show it above the tolerance
		digits = int(2 - math.Log10(s.ratio-1))
	}
	return fmt.Sprintf("the relative error of %s at t = %.6g is %.*g", s.what, s.t, digits, s.relative)
}

// judge makes the outcome of one equation.
type judge struct {
	*Request
	*equation.Equation
	*assessment
	coarse, fine *run.Trace // the same if there is only one
	before       *run.Trace // the one before those, or nil
	tightened    float64    // the fine run's tolerance over the coarse one's
	outcome      *Outcome
	known        Known
	// floor is the relative error that the fine run may have where the two agree by chance. It is NaN with only one run,
	// and so makes every error NaN.
	floor float64

	leastV        float64
	leastObserved []float64
}

// floorOf is the usual size of a run's relative errors. That is some times its tolerance, or more where the two runs show
// that they add up.
func floorOf(coarse, fine *run.Trace, tol, leastV float64) float64 {
	const perTol, perDifference = 10, 1.0 / tightening
	differences := make([]float64, len(fine.Checks))
	for k, b := range fine.Checks {
		differences[k] = math.Abs(coarse.Checks[k].V-b.V) / (max(b.V, leastV) + 1e-300)
	}
	if slices.Sort(differences); len(differences) == 0 {
		return perTol*tol + 1e-14
	}
	return max(perTol*tol+1e-14, perDifference*differences[3*len(differences)/4])
}

// assess takes a nil coarse run for values without errors.
func (r *Request) assess(coarse, fine *level) *assessment {
	a := &assessment{}
	if len(fine.traces) == 0 || len(fine.traces[0].Samples) == 0 {
		return a
	}
	coarse = cmp.Or(coarse, fine)
	for i, e := range r.Equations {
		o := &Outcome{Cells: fine.traces[i].Cells, Steps: fine.traces[i].Steps}
		j := judge{Request: r, Equation: e, assessment: a, coarse: coarse.traces[i], fine: fine.traces[i], outcome: o, known: r.Known[i], floor: math.NaN()}
		if j.setLeast(); j.compares() {
			if j.tightened = fine.tol / coarse.tol; coarse.before != nil {
				j.before = coarse.before[i]
			}
			j.coarse, j.fine = common(j.coarse, j.fine), common(j.fine, j.coarse)
			j.floor = floorOf(j.coarse, j.fine, fine.tol, j.leastV)
		}
		j.snapshots()
		j.blowup()
		j.rows(coarse.tol)
		j.points()
		j.inherit()
		a.outcomes = append(a.outcomes, o)
	}
	for _, o := range a.outcomes {
		o.Converged = coarse != fine && a.worst.ratio <= 1
	}
	return a
}

// common returns a trace as far as another has come too.
func common(t, other *run.Trace) *run.Trace {
	c := *t
	c.Samples, c.Checks = t.Samples[:min(len(t.Samples), len(other.Samples))], t.Checks[:min(len(t.Checks), len(other.Checks))]
	c.Snapshots = t.Snapshots[:min(len(t.Snapshots), len(other.Snapshots))]
	return &c
}

// setLeast finds the sizes below which V and the observables count as gone. Where a wall absorbs those go by the first
// values. A value that starts from next to nothing, as the mass in a far well does, goes by its greatest.
func (j *judge) setLeast() {
	first := &j.fine.Samples[0]
	j.leastObserved = make([]float64, len(first.Observed))
	if j.Leaks() {
		j.leastV = run.Negligible * first.V
		for k, o := range first.Observed {
			j.leastObserved[k] = run.Negligible * o.Size
		}
	}
	fromPoint := j.Leaks() && j.Spread(j.Minimizer) == 0
	for _, s := range slices.Concat(j.fine.Samples, j.fine.Checks) {
		if fromPoint {
			j.leastV = max(j.leastV, run.Negligible*s.V)
		}
		for k, o := range s.Observed {
			if first.Observed[k].Size < run.Negligible*o.Size {
				j.leastObserved[k] = max(j.leastObserved[k], run.Negligible*o.Size)
			}
		}
	}
}

// scaleOfV is what an error of V is relative to.
func (j *judge) scaleOfV(v float64) float64 { return max(v, j.leastV) }

func (j *judge) compares() bool { return j.coarse != j.fine }

// estimate is the fine value, and its distance from the coarse one with the floor for the given scale.
func (j *judge) estimate(coarse, fine, scale float64) Estimate {
	return Estimate{fine, math.Hypot(fine-coarse, j.floor*scale)}
}

// note records an error against its scale.
func (j *judge) note(what string, t, err, scale float64) {
	if err == 0 || !j.compares() {
		return
	}
	relative := err / scale
	if math.IsNaN(relative) {
		relative = math.Inf(1)
	}
	if relative/j.Tol > j.worst.ratio {
		j.worst = shortfall{what, t, relative, relative / j.Tol}
	}
}

// lingering is what must be expected to remain of the difference in the blow-up time between the coarse run and the one before.
// Where the drift alone makes the collapse, ripples at a kink or a shock decide that time. They shrink slowly and unevenly.
func (j *judge) lingering() float64 {
	if j.before == nil || !slices.ContainsFunc(j.Sites, func(s *equation.Site) bool { return s.Regime == equation.Advective }) {
		return 0
	}
	return nanTo(math.Abs(j.before.Blowup-j.coarse.Blowup), 0) * math.Pow(j.tightened, 2.0/3)
}

func (j *judge) blowup() {
	coarse, fine := j.coarse.Blowup, j.fine.Blowup
	if math.IsNaN(coarse) && math.IsNaN(fine) {
		return
	}
	j.outcome.Lump = j.Trails()
	var e Estimate
	switch {
	case j.Trails(): // it may never become a point mass
		first := min(nanTo(coarse, j.Final), nanTo(fine, j.Final))
		e = j.estimate(first, nanTo(fine, first), j.Final)
		e.Error += max(j.Final-e.Value, 0)
		j.outcome.Blowup = &e
		return
	case math.IsNaN(fine):
		j.note("the blow-up time", coarse, j.Final-coarse, coarse)
		return
	default:
		e = j.estimate(nanTo(coarse, j.Final), fine, 2*fine)
		e.Error = math.Hypot(e.Error, j.lingering()/2) + j.fine.Doubt + j.unresolved(0)*fine
	}
	j.outcome.Blowup = &e
	j.note("the blow-up time", e.Value, e.Error, e.Value)
}

// unresolved is the relative error that underflow leaves in the density at the radius r.
func (j *judge) unresolved(r float64) float64 {
	u := j.fine.Unresolved
	if r > 2*u.Radius {
		return 0
	}
	if u.Error > j.Tol {
		j.cause, j.hopeless = "; in so many dimensions, finer cells at the origin would underflow", true
	}
	return u.Error
}

// inherit adds the error of the initial data to all others.
func (j *judge) inherit() {
	o, share := j.outcome, j.known.Initial
	if share == 0 {
		return
	}
	if o.L1Error += share * j.Mass; o.Blowup != nil {
		o.Blowup.Error += share * o.Blowup.Value
	}
	for i := range o.Rows {
		r := &o.Rows[i]
		if r.V.Error += share * r.V.Value; j.Weight != nil {
			r.Center.Error += share * math.Sqrt(o.Rows[0].V.Value/j.Mass)
		}
		if r.Max.Error += share * r.Max.Value; r.Condensate.Value > 0 {
			r.Condensate.Error += share * j.Mass
		}
		for k := range r.Parts {
			if r.Parts[k].Value > 0 {
				r.Parts[k].Error += share * j.Mass
			}
		}
		for side := range r.Absorbed {
			r.Absorbed[side].Error += share * r.Absorbed[side].Value
			r.Outflow[side].Error += share * r.Outflow[side].Value
		}
		for k := range r.Observed {
			r.Observed[k].Error += share * j.fine.Samples[i].Observed[k].Size
		}
	}
	for _, s := range o.Snapshots {
		for k, f := range s.At {
			s.At[k].Error += share * max(f.Value, j.Mass/j.Volume())
		}
	}
}

func nanTo(v, otherwise float64) float64 {
	if math.IsNaN(v) {
		return otherwise
	}
	return v
}
