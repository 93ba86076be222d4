package particle

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"fpsolve/internal/feature"

	"gonum.org/v1/gonum/floats"
)

// timetable lists the times that no step may pass over: where a coefficient jumps, and often enough that none goes
// through more than a small share of its range in between.
type timetable struct {
	marks  []float64
	coarse bool // the coefficients asked for more marks than there is room for
}

const (
	timeProbes  = 20 // times the fineness: the equal intervals at which the coefficients are sampled
	timeChange  = 10 // over the fineness: the share of its range that a coefficient may cover between marks
	placeProbes = 61
)

// next returns the first mark after t, or the row's time if that comes sooner or differs only by rounding.
func (tt *timetable) next(t, row float64) float64 {
	const rounding = 1e-11
	if i := sort.SearchFloat64s(tt.marks, t*(1+rounding)); i < len(tt.marks) && tt.marks[i] < row*(1-rounding) {
		return tt.marks[i]
	}
	return row
}

// reading is the drift, H² and K across the domain at one time, and ln(1 + γ).
type reading struct {
	t      float64
	values [4][placeProbes]float64
}

type timeSurvey struct {
	*swarm
	timetable
	x, y    [placeProbes]float64
	ranges  [4]float64 // of each coefficient over time, summed over the places
	allowed float64
	covered float64 // since the last mark
	budget  int     // of readings between the equal intervals
}

func newTimetable(sw *swarm, fineness float64) (tt timetable, err error) {
	if !sw.problem.Varies() && !gammaVaries(&sw.problem) {
		return tt, nil
	}
	times := readingTimes(sw, fineness)
	for _, x := range sw.structure.probes() {
		sampled, err := sampleTimes(sw, x, times, fineness)
		if err != nil {
			return tt, err
		}
		tt.add(sampled.marks)
		tt.coarse = tt.coarse || sampled.coarse
	}
	marks, complete := sw.structure.marks(tt.marks, fineness)
	tt.add(marks)
	tt.coarse = tt.coarse || !complete
	return tt, nil
}

func (tt *timetable) add(marks []float64) {
	tt.marks = append(tt.marks, marks...)
	slices.Sort(tt.marks)
	tt.marks = slices.Compact(tt.marks)
}

// readingTimes are about evenly spread, but avoid round times, with which a period could keep step. More lie on each short pulse,
// or else its tail could pass for a coefficient's whole range.
func readingTimes(sw *swarm, fineness float64) (times []float64) {
	final, intervals := sw.problem.Time, int(timeProbes*fineness)
	for i := 0; i <= intervals; i++ {
		_, jitter := math.Modf(float64(i+1) * math.Phi)
		times = append(times, final*min(1, (float64(i)+jitter)/float64(intervals)))
	}
	pulses := feature.Midpoints(sw.structure.T.Narrow(final/float64(intervals)).Knots(placeProbes), 1)
	times = append(times, pulses[:min(len(pulses), int(mostSteps*fineness))]...)
	slices.Sort(times)
	return times
}

// sampleTimes returns the marks that the coefficients at the places x ask for.
func sampleTimes(sw *swarm, x [placeProbes]float64, times []float64, fineness float64) (timetable, error) {
	s := timeSurvey{swarm: sw, x: x, allowed: timeChange / fineness, budget: int(mostSteps * fineness)}
	for i := range s.x {
		s.y[i] = s.x[i] - sw.center
	}
	var least, most [4][placeProbes]float64
	err := s.scan(times, func(_, r *reading) error {
		if r.t == 0 {
			least, most = r.values, r.values
		}
		for k := range r.values {
			for i, v := range r.values[k] {
				least[k][i], most[k][i] = min(least[k][i], v), max(most[k][i], v)
			}
		}
		return nil
	})
	for k := range s.ranges {
		for i := range placeProbes {
			s.ranges[k] += most[k][i] - least[k][i] + 1e-9*math.Abs(most[k][i]) // rounding is no change
		}
	}
	if err == nil {
		err = s.scan(times, s.mark)
	}
	return s.timetable, err
}

func (s *timeSurvey) read(t float64) (*reading, error) {
	r, p := &reading{t: t}, &s.problem
	if gammaVaries(p) {
		gamma, err := p.GammaAt(min(t, p.Time))
		if err != nil {
			return r, err
		}
		r.values[3][0] = math.Log1p(gamma)
	}
	return r, cmp.Or(s.stopped(), p.DriftAt(r.values[0][:], s.x[:], s.y[:], t), p.CoefficientsAt(r.values[1][:], r.values[2][:], s.x[:], s.y[:], t))
}

// scan visits each interval from 0 through the times, with the readings at its ends.
func (s *timeSurvey) scan(times []float64, visit func(from, to *reading) error) error {
	from, err := s.read(0)
	if err == nil {
		err = visit(from, from)
	}
	for i := 0; i < len(times) && err == nil; i++ {
		var to *reading
		if to, err = s.read(times[i]); err == nil {
			err = visit(from, to)
		}
		from = to
	}
	return err
}

// mark adds the marks between two readings. It halves the interval while the change in it is too large, and so closes
// in on a jump.
func (s *timeSurvey) mark(from, to *reading) error {
	change := 0.0
	for k, scale := range s.ranges {
		if scale > 0 {
			change = max(change, floats.Distance(from.values[k][:], to.values[k][:], 1)/scale)
		}
	}
	if change > s.allowed && to.t-from.t > 1e-13*s.problem.Time {
		if s.budget--; s.budget >= 0 {
			middle, err := s.read((from.t + to.t) / 2)
			if err != nil {
				return err
			}
			return cmp.Or(s.mark(from, middle), s.mark(middle, to))
		}
		s.coarse = true
	}
	if s.covered += change; s.covered > s.allowed {
		s.marks, s.covered = append(s.marks, to.t), 0
	}
	return nil
}
