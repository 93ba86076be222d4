package particle

import "math"

// outflowWindow is the share of the time so far over which a row's outflow is a mean.
const outflowWindow = 0.02

// outflow holds the counts of absorbed particles at the start of the window of the next row.
type outflow struct {
	row, t   float64
	absorbed [2]int
}

// note offers the counts at the time t as the start of the window. It takes the first after a row, and then any up to
// the window's start.
func (o *outflow) note(t, row float64, absorbed [2]int) {
	if row != o.row || t <= (1-outflowWindow)*row {
		*o = outflow{row, t, absorbed}
	}
}

func (r *run) recordAbsorbed(row *Row) {
	sw := r.swarm
	mass := func(count int) (value, standardError float64) {
		share := float64(count) / float64(sw.size)
		return sw.problem.Mass * share, sw.errorOfShare(share)
	}
	rate := func(side int) (value, standardError float64) {
		if !sw.vanishing[side].absorbs {
			return 0, 0
		}
		if !(r.t > r.outflow.t) {
			return math.NaN(), math.NaN()
		}
		value, standardError = mass(sw.absorbed[side] - r.outflow.absorbed[side])
		return value / (r.t - r.outflow.t), standardError / (r.t - r.outflow.t)
	}
	row.AbsorbedLeft, row.AbsorbedLeftError = mass(sw.absorbed[0])
	row.AbsorbedRight, row.AbsorbedRightError = mass(sw.absorbed[1])
	row.OutflowLeft, row.OutflowLeftError = rate(0)
	row.OutflowRight, row.OutflowRightError = rate(1)
}
