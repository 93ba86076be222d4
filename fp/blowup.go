package fp

import (
	"math"
	"slices"

	"fpsolve/internal/fv"
)

func (j *judge) blowup() {
	regime := j.model.Core.Regime
	if !j.plan.Deep() || regime == fv.Bounded || math.IsNaN(j.finest().Crossing[0]) && j.pointMassAtCenter() == 0 {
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
		e, radiusErr, correction := j.atZeroRadius(func(t *fv.Trace) *[3]float64 { return &t.Crossing })
		radiusErr = max(radiusErr, 0.4*correction) // the times are only roughly linear in the power of the radius
		b.Time = max(e.value, j.finest().Crossing[0]/2)
		stepErr := j.floor * b.Time
		if j.plan.Collapses() { // the time goes like f^(−α), and the floor holds up to α = 3
			stepErr *= max(j.Alpha/3, 1)
		}
		b.Error = e.err + radiusErr + stepErr + math.Abs(b.Time-e.value)
		j.noteRadius(radiusErr, b.Time)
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

// judgeTrail deals with a run that has not looked for blow-up, because a moving centre rules it out. That holds only if
// the centre has indeed moved.
func (j *judge) judgeTrail() {
	if !j.model.Trails() || j.plan.Deep() || !j.mayBlowUp() {
		return
	}
	travel := j.ladder(func(t *fv.Trace) (farthest float64) {
		for _, s := range t.Samples {
			farthest = max(farthest, math.Abs(s.Center-t.Samples[0].Center))
		}
		return farthest
	})
	e := travel.positive()
	if e.err > 0 {
		e.value += e.err
	}
	if e.value < 0.1*j.depth.Tol*j.model.Spread {
		j.standstill, j.depth.Frozen, j.neglected = true, true, e.value
		return
	}
	j.result.Warnings = append(slices.Clone(j.result.Warnings),
		"mass may pile up just behind the centre, but with alpha ≤ 1 a moving centre holds no point mass, so there is no blow-up")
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
	surelyBefore := before && (b == nil || !(j.Times[row] > b.Time-b.Error))
	if !j.plan.Deep() || core.Regime == fv.Bounded || core.Regime == fv.Advective && surelyBefore {
		return none
	}
	e, radiusErr, _ := j.atZeroRadius(func(t *fv.Trace) *[3]float64 { return &t.Samples[row].Excess })
	if e.err += radiusErr + j.floor*j.Mass; e.value+radiusErr > 0 {
		j.noteRadius(radiusErr, j.Mass)
	}
	if e.value <= 0 || before { // the condensate is the excess's positive part
		return estimate{0, max(e.value+e.err, 0)}
	}
	return estimate{min(e.value, j.Mass), e.err}
}

// atZeroRadius extrapolates measurements in the three balls over the meshes, and to the radius 0. It also returns the
// error of the second step, which the estimate leaves out, and that step's size.
func (j *judge) atZeroRadius(values func(*fv.Trace) *[3]float64) (e estimate, radiusErr, correction float64) {
	limits := j.ladder(func(t *fv.Trace) float64 { return toZero(t.Reach[:2], values(t)[:2]) })
	var balls [3]float64
	for k := range balls {
		l := j.ladder(func(t *fv.Trace) float64 { return values(t)[k] })
		balls[k] = l.limit()
	}
	e = limits.extrapolate()
	return e, radiusError(j.finest().Reach, balls, j.model.Core.Regime != fv.Diffusive), math.Abs(e.value - balls[0])
}

func (j *judge) noteRadius(err, scale float64) { j.radiusRatio = max(j.radiusRatio, err/(scale*j.Tol)) }

// toZero extends the line through (z[0], v[0]) and (z[1], v[1]) to z = 0.
func toZero(z, v []float64) float64 {
	if z[1] <= z[0] {
		return v[0]
	}
	return v[0] - (v[1]-v[0])*z[0]/(z[1]-z[0])
}

// radiusError estimates what toZero leaves, from a third point. With fitPower it allows for the values following a
// lower power of the radius than z does.
func radiusError(z, v [3]float64, fitPower bool) float64 {
	err := math.Abs(toZero(z[:2], v[:2]) - toZero(z[1:], v[1:]))
	if !fitPower || !(z[0] < z[1] && z[1] < z[2]) {
		return err
	}
	near, far := v[1]-v[0], (v[2]-v[1])*math.Log(z[1]/z[0])/math.Log(z[2]/z[1])
	if growth, assumed := far/near, math.Sqrt(z[2]/z[0]); growth < 0.9*assumed {
		const slowest = 1.03
		err = max(err, math.Abs(near)*(1/(max(growth, slowest)-1)-1/(assumed-1)))
	}
	return err
}
