package fp

import (
	"cmp"
	"math"

	"fpsolve/internal/fv"
)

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
			r.VError += 2 * (lag + j.neglected) * math.Sqrt(r.V*j.Mass)
			r.CenterError += lag + j.neglected + j.floor*spread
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

func (j *judge) rowLadder(row int, value func(*fv.Sample) float64) ladder {
	return j.ladderOf(func(level int) float64 { return value(&j.traces[level].Samples[row]) })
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
