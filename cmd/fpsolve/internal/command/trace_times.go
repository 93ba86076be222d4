package command

import (
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/fp"
)

const (
	tracedRows   = 400 // about two to a point of a panel's width
	mostRows     = 10_000
	tracedFrames = 100
	tracedCells  = 500_000 // in all frames together
)

// frameTimes are even, and closer about a blow-up that comes early.
func frameTimes(final float64, count, cells int, blowup *fp.Blowup) []float64 {
	for count > 1 && count*cells > tracedCells {
		count /= 2
	}
	times, _ := fp.Every(final/float64(count), final) // the run has accepted that time
	if blowup != nil && blowup.Time > 1e-9*final && blowup.Time < final/20 && count == tracedFrames {
		unit := math.Pow10(int(math.Floor(math.Log10(blowup.Time / 5))))
		step := unit * math.Floor(blowup.Time/5/unit) // a round number
		early, _ := fp.Every(step, 20*step)
		times = slices.Concat(early, slices.DeleteFunc(times, func(t float64) bool { return t < 20.5*step }))
	}
	return times
}

// rowTimes are a little uneven, so that no period of a forcing can hide between them. The frames add the rest.
func rowTimes(final float64) (times []float64) {
	for i := range tracedRows {
		if i%(tracedRows/tracedFrames) != 0 {
			_, shift := math.Modf(float64(i) * math.Phi)
			times = append(times, final*(float64(i)+0.6*shift-0.3)/tracedRows)
		}
	}
	return times
}

// drawnCurve is a curve against time, as its axis shows it.
type drawnCurve struct{ values, errors []float64 }

func drawnCurves(result *fp.Result) (curves []drawnCurve) {
	add := func(of func(fp.Row) (value, err float64)) {
		var c drawnCurve
		for _, row := range result.Series {
			value, err := of(row)
			c.values, c.errors = append(c.values, value), append(c.errors, err)
		}
		curves = append(curves, c)
	}
	add(func(r fp.Row) (_, _ float64) {
		if result.Series[0].V == 0 { // its logarithm bends however close the rows are
			return r.V, r.VError
		}
		return math.Log(r.V), r.VError / r.V
	})
	add(func(r fp.Row) (_, _ float64) { return r.Center, r.CenterError })
	add(func(r fp.Row) (_, _ float64) { return r.Condensate, r.CondensateError })
	add(func(r fp.Row) (_, _ float64) { return r.OutflowLeft, r.OutflowLeftError })
	add(func(r fp.Row) (_, _ float64) { return r.OutflowRight, r.OutflowRightError })
	add(func(r fp.Row) (_, _ float64) { return r.Mass, 0 })
	for _, o := range result.Observed {
		curves = append(curves, drawnCurve{o.Value, o.Error})
	}
	return curves
}

// missingRows returns more times where straight lines between a run's rows would miss a curve.
func missingRows(result *fp.Result) (more []float64) {
	times, rough := figure.Column(result.Series, func(r fp.Row) float64 { return r.T }), map[int]bool{}
	for _, c := range drawnCurves(result) {
		for _, i := range figure.Bends(times, c.values, c.errors) {
			for k := max(i-2, 0); k <= min(i+1, len(times)-2); k++ { // an inflection beside it shows no bend
				rough[k] = true
			}
		}
	}
	parts := min(8, 1+(mostRows-len(times))/max(1, len(rough)))
	for i := range times {
		for k := 1; rough[i] && k < parts; k++ {
			more = append(more, times[i]+(times[i+1]-times[i])*float64(k)/float64(parts))
		}
	}
	return more
}

// oscillates reports whether the usual frames are too few for a run's swings.
func oscillates(result *fp.Result) bool {
	return slices.ContainsFunc(drawnCurves(result), func(c drawnCurve) bool { return figure.Turns(c.values) > tracedFrames/12 })
}
