package particle

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle/internal/domain"
	"fpsolve/particle/internal/swarm"
)

// recorder measures the swarm, and builds the result.
type recorder struct {
	mass        float64
	domain      *domain.Domain
	swarm       *swarm.Swarm
	observables []fp.Observable
	radii       []float64
	snapshots   []float64 // their times, in order
	window      window
	result      Result
}

// outflowWindow is the share of the time so far over which a row's outflow is a mean.
const outflowWindow = 0.02

// window holds the counts of absorbed particles at the time t, from which the outflow of a row is taken.
type window struct {
	row, t   float64
	absorbed [2]int
}

func newRecorder(p *fp.Problem, s Settings, d *domain.Domain, sw *swarm.Swarm, minimizer float64) *recorder {
	return &recorder{
		mass: p.Mass, domain: d, swarm: sw, observables: s.Observables, radii: s.Radii,
		snapshots: slices.Sorted(slices.Values(append([]float64{0, p.Time}, s.Snapshots...))),
		result:    Result{Series: []Row{}, Minimizer: minimizer},
	}
}

// offerWindow offers the present counts, of the time t, as the start of a row's window. The first offer after a row is taken,
// and then any up to where the window should start.
func (r *recorder) offerWindow(t, row float64) {
	if row != r.window.row || t <= (1-outflowWindow)*row {
		r.window = window{row, t, r.swarm.Absorbed}
	}
}

// record adds the present state to the result, and returns its row.
func (r *recorder) record(t float64) (Row, error) {
	row := r.row(t)
	if !check.IsFinite(row.V) {
		return row, errors.New("the positions or V have left the range of floating-point numbers")
	}
	if err := r.recordObserved(t); err != nil {
		return row, err
	}
	r.result.Series = append(r.result.Series, row)
	for i, radius := range r.radii {
		if i == len(r.result.Balls) {
			r.result.Balls = append(r.result.Balls, fp.Ball{Radius: radius})
		}
		ball := &r.result.Balls[i]
		mass, standardError := r.massOf(r.swarm.ShareWithin(row.Center, radius))
		ball.Mass, ball.Error = append(ball.Mass, mass), append(ball.Error, standardError)
	}
	if _, wanted := slices.BinarySearch(r.snapshots, t); wanted {
		r.result.Snapshots = append(r.result.Snapshots, r.snapshot(t))
	}
	return row, nil
}

// recordObserved adds an entry for every observable or for none, so that each keeps one for each row.
func (r *recorder) recordObserved(t float64) error {
	if len(r.observables) == 0 {
		return nil
	}
	observed := make([]Observed, len(r.observables))
	copy(observed, r.result.Observed)
	for i, phi := range r.observables {
		value, standardError, err := r.swarm.Observe(phi, t)
		if err != nil {
			return err
		}
		observed[i] = Observed{append(observed[i].Value, value), append(observed[i].StandardError, standardError)}
	}
	r.result.Observed = observed
	return nil
}

func (r *recorder) row(t float64) Row {
	h, n := r.swarm.Histogram, float64(r.swarm.Size)
	first, second, fourth := r.swarm.Moments(r.result.Minimizer)
	second, fourth = second/n, fourth/n
	row := Row{
		T: t, Steps: r.result.Steps, Mass: r.mass * (floats.Sum(h.Counts) / n),
		Center: h.Center, Mean: r.result.Minimizer + first/float64(h.Particles),
		V: r.mass * second, VError: r.mass * math.Sqrt(max(0, fourth-second*second)/(n-1)),
	}
	row.AbsorbedLeft, row.AbsorbedLeftError = r.massOf(float64(r.swarm.Absorbed[0]) / n)
	row.AbsorbedRight, row.AbsorbedRightError = r.massOf(float64(r.swarm.Absorbed[1]) / n)
	row.OutflowLeft, row.OutflowLeftError = r.outflow(0, t)
	row.OutflowRight, row.OutflowRightError = r.outflow(1, t)
	return row
}

// massOf returns the mass of a share of the particles, and its binomial standard error.
func (r *recorder) massOf(share float64) (mass, standardError float64) {
	return r.mass * share, r.mass * math.Sqrt(share*(1-share)/float64(r.swarm.Size))
}

func (r *recorder) outflow(side int, t float64) (rate, standardError float64) {
	switch {
	case !r.domain.Walls[side].Absorbs:
		return 0, 0
	case !(t > r.window.t):
		return math.NaN(), math.NaN()
	}
	mass, standardError := r.massOf(float64(r.swarm.Absorbed[side]-r.window.absorbed[side]) / float64(r.swarm.Size))
	return mass / (t - r.window.t), standardError / (t - r.window.t)
}

// snapshot returns the histogram, with an empty cell up to each wall that the bins do not reach.
func (r *recorder) snapshot(t float64) fp.Snapshot {
	h := r.swarm.Histogram
	left, right := h.Walls[0], h.Walls[1]
	s := fp.Snapshot{T: t, Center: h.Center, Edges: []float64{left}}
	count := 0.0
	closeCell := func(edge float64) {
		if last := s.Edges[len(s.F)]; edge > last {
			s.Edges, s.F = append(s.Edges, edge), append(s.F, count*h.ParticleMass/r.domain.Volume(0, last, edge))
			count = 0
		}
	}
	for e := range h.Edges {
		if e > 0 {
			count += h.Counts[e-1]
		}
		// An edge that misses a wall only by rounding would leave a sliver.
		margin := 1e-6 * h.Width(max(e, 1)-1)
		if x := h.EdgeX(e); x > left+margin && x < right-margin {
			closeCell(x)
		}
	}
	closeCell(right)
	return s
}
