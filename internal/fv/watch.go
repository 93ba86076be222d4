package fv

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// watch looks for blow-up in three small balls about the centre. Each has a mass that it reaches at the blow-up time,
// but for a term in its radius to the plan's power.
type watch struct {
	collapsing bool // the error norm includes the largest ball
	ready      bool
	critical   [3]float64 // the mass of the critical profile, where there is one
	threshold  [3]float64
	reach      [3]float64 // the radii to that power, relative to the first
	crossing   [3]float64 // when each ball reached its threshold; NaN until then
}

func (l *line) ballMass(k int) float64 { return floats.Sum(l.mass[l.probes[0][k]:l.probes[1][k]]) }

func (l *line) ballWidth(k int) float64 { return l.edge(l.probes[1][k]) - l.edge(l.probes[0][k]) }

func (l *line) updateThresholds() error {
	w := &l.watch
	if w.ready && l.moving == nil {
		return nil
	}
	x, y, h2, gain := l.work[0][:6], l.work[1][:6], l.work[2][:6], l.work[3][:6]
	for i := range y {
		if y[i] = l.edge(l.probes[i%2][i/2]); y[i] == 0 { // the centre is on a wall: any valid point will do
			y[i] = l.edge(l.probes[1-i%2][i/2])
		}
		x[i] = l.center + y[i]
	}
	if err := l.Coefficients(h2, gain, x, y); err != nil {
		return err
	}
	for k := range 3 {
		w.critical[k], w.threshold[k], w.reach[k] = 0, 0, math.Pow(l.ballWidth(k)/l.ballWidth(0), l.plan.power)
		for side := range 2 {
			r, i := math.Abs(l.edge(l.probes[side][k])), 2*k+side
			if r > 0 && l.Core.Regime == Diffusive {
				w.critical[k] += l.criticalMass(r, h2[i], gain[i])
			}
			if r > 0 && l.plan.horizon > 0 {
				pull := max(gain[i], gain[i^1]/10) // a side without any must not hide the other's blow-up
				w.threshold[k] += r * l.collapsingDensity(l.plan.horizon*w.reach[k], pull)
			}
		}
		w.threshold[k] += w.critical[k]
	}
	w.ready = true
	return nil
}

// look records the thresholds that were crossed in the step f that ended at t; f is nil at the start.
func (l *line) look(t float64, f *formula) error {
	if !l.plan.deep {
		return l.checkDepth(t)
	}
	if l.Core.Regime == Bounded {
		return nil
	}
	if err := l.updateThresholds(); err != nil {
		return err
	}
	for k, threshold := range l.watch.threshold {
		if !math.IsNaN(l.watch.crossing[k]) {
			continue
		}
		if excess := l.ballMass(k) - threshold; excess > 0 {
			l.watch.crossing[k] = t - l.timeSince(k, excess, f)
			if k == 0 && t > 0 && t < l.plan.earliest {
				return &Shallow{t}
			}
		}
	}
	return nil
}

// timeSince is how long ago ball k held that much less, by the step's own polynomial.
func (l *line) timeSince(k int, excess float64, f *formula) float64 {
	if f == nil {
		return 0
	}
	var ball differences
	for j, past := range l.past {
		ball[j] = floats.Sum(past[l.probes[0][k]:l.probes[1][k]])
	}
	recent, early := 0.0, f.spans[0]
	for range 52 {
		if back := (recent + early) / 2; excess+ball.change(f, back) > 0 {
			recent = back
		} else {
			early = back
		}
	}
	return recent
}

// Shallow is the error of a run whose density became too steep at the centre for its plan, or did so too early.
type Shallow struct{ T float64 }

func (*Shallow) Error() string { return "the mesh is too coarse at the centre" }

func (l *line) checkDepth(t float64) error {
	i := min(l.mid, l.cells()-1)
	if l.plan.steepest == 0 {
		return nil
	}
	steepest := l.plan.steepest
	if l.resting { // the cells at the centre need not be the plan's smallest
		size := (l.edges[i+1] - l.edges[i]) * l.refinement / coarsestXi
		steepest *= math.Pow(l.plan.core/size, l.Core.balance/l.Alpha)
	}
	if max(l.smoothDensity(l.mid-1), l.smoothDensity(l.mid)) > steepest {
		return &Shallow{t}
	}
	return nil
}

// smoothDensity is |y|^(2η) f in cell i, or in the nearest cell that there is.
func (l *line) smoothDensity(i int) float64 {
	i = min(max(i, 0), l.cells()-1)
	return l.mass[i] * l.perVolume[i] * math.Pow(math.Abs(l.node(i)), l.shapePower())
}
