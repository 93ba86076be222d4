package particle

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/internal/check"
)

// record adds the present state to the result.
func (r *run) record() error {
	row := r.swarm.row(r.result.Minimizer)
	if !check.IsFinite(row.V) {
		return errors.New("the positions or V have left the range of floating-point numbers")
	}
	if err := r.recordObserved(); err != nil {
		return err
	}
	row.T, row.Steps = r.t, r.result.Steps
	r.recordAbsorbed(&row)
	r.result.Series = append(r.result.Series, row)
	for i, radius := range r.Radii {
		if i == len(r.result.Balls) {
			r.result.Balls = append(r.result.Balls, fp.Ball{Radius: radius})
		}
		ball, share := &r.result.Balls[i], r.swarm.shareWithin(r.swarm.center, radius)
		ball.Mass = append(ball.Mass, share*r.swarm.problem.Mass)
		ball.Error = append(ball.Error, r.swarm.errorOfShare(share))
	}
	if _, wanted := slices.BinarySearch(r.Snapshots, r.t); wanted {
		r.result.Snapshots = append(r.result.Snapshots, r.swarm.snapshot(r.t))
	}
	r.warnOfState(row)
	return nil
}

// recordObserved adds an entry for every observable or for none, so that each keeps one for each row.
func (r *run) recordObserved() error {
	if len(r.Observables) == 0 {
		return nil
	}
	observed := make([]Observed, len(r.Observables))
	copy(observed, r.result.Observed)
	for i, phi := range r.Observables {
		value, standardError, err := r.swarm.observe(phi, r.t)
		if err != nil {
			return err
		}
		observed[i] = Observed{append(observed[i].Value, value), append(observed[i].StandardError, standardError)}
	}
	r.result.Observed = observed
	return nil
}

func (sw *swarm) row(minimizer float64) Row {
	sums := sw.sum(func(x []float64) (s [3]float64) {
		s[0], s[1], s[2] = moments(x, minimizer)
		return s
	})
	n, mass := float64(sw.size), sw.problem.Mass
	second, fourth := sums[1]/n, sums[2]/n
	return Row{
		Mass: mass * (floats.Sum(sw.counts) / n), Center: sw.center, Mean: minimizer + sums[0]/float64(sw.inside), V: mass * second,
		VError: mass * math.Sqrt(max(0, fourth-second*second)/(n-1)),
	}
}

// errorOfShare is the standard error of the mass in a set that holds a share of the particles.
func (sw *swarm) errorOfShare(share float64) float64 {
	return sw.problem.Mass * math.Sqrt(share*(1-share)/float64(sw.size))
}

func (sw *swarm) shareWithin(center, radius float64) float64 {
	inside := sw.sum(func(x []float64) [3]float64 {
		outside := uint64(0)
		for _, v := range x {
			outside += math.Float64bits(radius-math.Abs(v-center)) >> 63 // a branch would be mispredicted
		}
		return [3]float64{float64(len(x) - int(outside))}
	})
	return inside[0] / float64(sw.size)
}

// snapshot returns the histogram, with an empty cell up to each wall that the bins do not reach.
func (sw *swarm) snapshot(t float64) fp.Snapshot {
	left, right := sw.problem.Domain[0], sw.problem.Domain[1]
	s := fp.Snapshot{T: t, Center: sw.center, Edges: []float64{left}}
	count := 0.0
	closeCell := func(edge float64) {
		if last := s.Edges[len(s.F)]; edge > last {
			s.Edges, s.F = append(s.Edges, edge), append(s.F, count*sw.particleMass()/sw.volume(0, last, edge))
			count = 0
		}
	}
	for i, edge := range sw.edges {
		if i > 0 {
			count += sw.counts[i-1]
		}
		// An edge that misses a wall only by rounding would leave a sliver.
		margin := 1e-6 * (sw.edges[max(i, 1)] - sw.edges[max(i, 1)-1])
		if edge += sw.bins.anchor; edge > left+margin && edge < right-margin {
			closeCell(edge)
		}
	}
	closeCell(right)
	return s
}
