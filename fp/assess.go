package fp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/fv"
)

// assessment is the results from a ladder of meshes, and how far they are from the tolerance.
type assessment struct {
	results     []*Result
	worst       shortfall
	radiusRatio float64 // the largest error of measuring at a finite radius, over what is allowed
}

// shortfall is one error estimate, relative to its scale and over the tolerance.
type shortfall struct {
	what               string
	t, relative, ratio float64
}

func (s shortfall) String() string {
	return fmt.Sprintf("the relative error of %s at t = %.6g is %.2g", s.what, s.t, s.relative)
}

// judge makes the result of one equation from its traces, coarsest first.
type judge struct {
	*solver
	*equation
	*assessment
	traces []*fv.Trace
	result *Result
	trails bool    // the moving centre keeps a condensate from forming
	floor  float64 // the relative error that the finest time steps may leave unseen
}

func (s *solver) assess(ladder [][]fv.Trace) *assessment {
	a := &assessment{}
	if len(ladder) < 3 {
		ladder = ladder[len(ladder)-1:]
		a.worst.ratio = math.Inf(1)
	}
	for i, e := range s.equations {
		_, accumulation := s.stepping(0)
		j := judge{solver: s, equation: e, assessment: a, floor: accumulation * ladder[len(ladder)-1][i].Tol}
		for _, traces := range ladder {
			j.traces = append(j.traces, &traces[i])
		}
		finest := j.finest()
		j.result = &Result{Cells: finest.Cells, Steps: finest.Steps, Minimizer: e.model.Minimizer, Warnings: e.warnings}
		j.blowup()
		j.series()
		j.snapshots()
		j.balls()
		a.results = append(a.results, j.result)
	}
	for _, result := range a.results {
		result.Converged = a.worst.ratio <= 1
	}
	return a
}

func (j *judge) finest() *fv.Trace { return j.traces[len(j.traces)-1] }

func (j *judge) ladder(value func(*fv.Trace) float64) ladder {
	return ladderOf(len(j.traces), func(level int) float64 { return value(j.traces[level]) })
}

func (j *judge) rowLadder(row int, value func(*fv.Sample) float64) ladder {
	return ladderOf(len(j.traces), func(level int) float64 { return value(&j.traces[level].Samples[row]) })
}

// note records an error against its scale.
func (j *judge) note(what string, t, err, scale float64) {
	if err == 0 || len(j.traces) < 3 {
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

// atZeroRadius extrapolates measurements in the three balls, over the meshes and to the radius 0.
func (j *judge) atZeroRadius(scale float64, values func(*fv.Trace) *[3]float64) estimate {
	limits := j.ladder(func(t *fv.Trace) float64 { return toZero(t.Reach[:2], values(t)[:2]) })
	e := limits.extrapolate()
	if len(j.traces) < 3 {
		return e
	}
	var balls [3]float64
	for k := range balls {
		l := j.ladder(func(t *fv.Trace) float64 { return values(t)[k] })
		balls[k] = l.limit()
	}
	err := radiusError(j.finest().Reach, balls, j.model.Core.Regime != fv.Diffusive)
	if scale == 0 { // the times are only roughly linear in the power of the radius
		err = max(err, 0.4*math.Abs(e.value-balls[0]))
	}
	if e.value+err > 0 {
		j.radiusRatio = max(j.radiusRatio, err/(cmp.Or(scale, e.value)*j.Tol))
	}
	e.err += err
	return e
}

func (j *judge) blowup() {
	regime := j.model.Core.Regime
	if !j.plan.Deep() || regime == fv.Bounded || math.IsNaN(j.finest().Crossing[0]) && j.pointMassAtCenter() == 0 {
		return
	}
	if j.trails = j.shedsCondensate(); j.trails {
		j.result.Warnings = append(slices.Clone(j.result.Warnings), fmt.Sprintf(
			"from about t = %.3g mass piles up just behind the centre, but with alpha ≤ 1 a moving centre holds no point mass",
			j.finest().Crossing[0]))
		return
	}
	b := j.bounds()
	j.result.Blowup = &b
	if j.pointMassAtCenter() > 0 || regime == fv.Absorbing {
		return
	}
	complete := true
	for _, trace := range j.traces {
		complete = complete && !math.IsNaN(trace.Crossing[0]+trace.Crossing[1]+trace.Crossing[2])
	}
	if complete {
		e := j.atZeroRadius(0, func(t *fv.Trace) *[3]float64 { return &t.Crossing })
		b.Time, b.Error = max(e.value, j.finest().Crossing[0]/2), e.err+j.floor*e.value
	} else { // some ball or mesh has not blown up by the end
		b.Time, b.Error = j.finest().Crossing[0], math.NaN()
		if len(j.traces) >= 3 {
			b.Error = j.Time - b.Time + j.floor*b.Time
		}
	}
	// A time outside the bounds of theory shows that the estimate is too small.
	for _, miss := range []float64{b.LowerBound - b.Time, b.Time - b.UpperBound} {
		if 1.2*miss > b.Error {
			b.Error = 1.2 * miss
		}
	}
	j.note("the blow-up time", b.Time, b.Error, b.Time)
}

// shedsCondensate reports whether the centre moves while no noise acts there and α ≤ 1. A point mass that moves at the
// speed w then leaves the trail f = (w/(λβ|y|))^(1/α), which holds any mass within any distance.
func (j *judge) shedsCondensate() bool {
	core := j.model.Core
	if j.Objective == nil || core.Regime != fv.Advective || !core.Sticky || j.Alpha > 1+core.Kappa || j.pointMassAtCenter() > 0 {
		return false
	}
	travel := j.ladder(func(t *fv.Trace) float64 { return t.Samples[len(t.Samples)-1].Center - t.Samples[0].Center })
	e := travel.extrapolate()
	return math.Abs(e.value) > 1e-8*j.model.Spread && !(math.Abs(e.value) < 10*e.err)
}

func (j *judge) series() {
	rows := make([]Row, len(j.finest().Samples))
	for i := range rows {
		rows[i] = j.row(i)
	}
	j.correctFirstRow(&rows[0])
	j.result.Series = rows
	if len(j.traces) < 3 {
		return
	}
	spread := cmp.Or(math.Sqrt(rows[0].V/j.Mass), j.Domain[1]-j.Domain[0])
	lag := j.Lambda * j.finest().Faint // how far a consensus point held back by underflow may have moved the mass
	if lag > 0.1*j.Tol*spread {
		j.result.Warnings = append(j.result.Warnings, "the consensus point depends on densities too small for a float64; lower gamma")
	}
	coverCrossings(rows, j.Times)
	for i := range rows {
		r := &rows[i]
		if r.VError += j.floor * r.V; j.Objective != nil {
			r.VError += 2 * lag * math.Sqrt(r.V*j.Mass)
			r.CenterError += lag + j.floor*spread
		}
		j.note("V", r.T, r.VError, r.V)
		j.note("the centre", r.T, r.CenterError, spread)
		j.note("the condensate", r.T, r.CondensateError, j.Mass)
	}
}

// coverCrossings raises each error to its close neighbours', because an estimate dips to 0 where it changes sign.
func coverCrossings(rows []Row, times []float64) {
	const reach = 2
	own := make([][3]float64, len(rows))
	for i, r := range rows {
		own[i] = [3]float64{r.VError / max(r.V, 1e-300), r.CenterError, r.CondensateError}
	}
	for i := 1; i < len(rows); i++ {
		r := &rows[i]
		for k := max(i-reach, 1); k <= min(i+reach, len(rows)-1); k++ {
			if math.Abs(times[k]-r.T) <= 0.5*min(times[k], r.T) {
				r.VError, r.CenterError = max(r.VError, own[k][0]*r.V), max(r.CenterError, own[k][1])
				if r.Condensate > 0 {
					r.CondensateError = max(r.CondensateError, own[k][2]/2)
				}
			}
		}
	}
}

func (j *judge) row(i int) Row {
	finest := &j.finest().Samples[i]
	r := Row{T: j.Times[i], Mass: finest.Mass, Min: finest.Min}
	resolved := func(value func(*fv.Sample) float64) float64 { l := j.rowLadder(i, value); return l.resolved() }
	r.Max = resolved(func(s *fv.Sample) float64 { return s.Max })
	r.U = resolved(func(s *fv.Sample) float64 { return s.U })
	r.L2 = resolved(func(s *fv.Sample) float64 { return s.L2 })
	r.L2Weighted = resolved(func(s *fv.Sample) float64 { return s.L2Weighted })
	energies := j.rowLadder(i, func(s *fv.Sample) float64 { return s.FreeEnergy })
	r.FreeEnergy = energies.limit()

	moments := j.rowLadder(i, func(s *fv.Sample) float64 { return s.V })
	v := moments.positive()
	centers := j.rowLadder(i, func(s *fv.Sample) float64 { return s.Center })
	c := centers.extrapolate()
	if c.value <= j.Domain[0] || c.value >= j.Domain[1] {
		c = estimate{finest.Center, c.err + math.Abs(c.value-finest.Center)}
	}
	condensate := j.condensate(i)
	r.V, r.VError, r.Center, r.CenterError = v.value, v.err, c.value, c.err
	r.Condensate, r.CondensateError = condensate.value, condensate.err
	if r.Condensate > 0 {
		r.Max, r.L2 = math.NaN(), math.NaN()
	}
	return r
}

func (j *judge) condensate(row int) estimate {
	none := estimate{0, 0}
	if len(j.traces) < 3 {
		none.err = math.NaN()
	}
	core := j.model.Core
	if row == 0 || core.Regime == fv.Bounded && core.Sticky && j.Objective == nil {
		return estimate{j.pointMassAtCenter(), none.err}
	}
	b := j.result.Blowup
	before := b == nil || j.Times[row] < b.Time
	if !j.plan.Deep() || j.trails || core.Regime == fv.Bounded || core.Regime == fv.Advective && before && (b == nil || !(j.Times[row] > b.Time-b.Error)) {
		return none
	}
	e := j.atZeroRadius(j.Mass, func(t *fv.Trace) *[3]float64 { return &t.Samples[row].Excess })
	e.err += j.floor * j.Mass
	if e.value <= 0 || before { // the condensate is the excess's positive part
		return estimate{0, max(e.value+e.err, 0)}
	}
	return estimate{min(e.value, j.Mass), e.err}
}

// correctFirstRow puts in what is known exactly of the initial data.
func (j *judge) correctFirstRow(r *Row) {
	initial := j.model.Initial
	if j.Objective != nil && j.model.FirstCenter != j.model.Center {
		r.Center = j.model.FirstCenter
	}
	if r.Max = j.Mass * initial.Max(); math.IsInf(r.Max, 1) {
		r.Max, r.L2 = math.NaN(), math.NaN()
	}
	mass, moment := 0.0, 0.0
	for _, atom := range initial.PointMasses() {
		mass += atom.Mass
		moment += j.Mass * atom.Mass * math.Pow(atom.X-j.model.Minimizer, 2)
		if r.L2Weighted = math.NaN(); j.Beta == 0 || j.Alpha == 0 {
			r.FreeEnergy = math.NaN()
		}
	}
	if mass > 1-1e-15 {
		r.V, r.VError = moment, 0*r.VError
	}
}

func (j *judge) balls() {
	for k, radius := range j.Radii {
		ball := Ball{Radius: radius}
		for i := range j.finest().Balls[k] {
			masses := j.ladder(func(t *fv.Trace) float64 { return t.Balls[k][i] })
			e := masses.positive()
			ball.Mass, ball.Error = append(ball.Mass, e.value), append(ball.Error, e.err+j.floor*j.Mass)
		}
		j.result.Balls = append(j.result.Balls, ball)
	}
}
