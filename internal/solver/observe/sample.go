// Package observe takes the results from a density: moments, norms, the free energy, the integrals of the caller's functions,
// what the walls have absorbed, and the condensates.
package observe

import (
	"math"
	"slices"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"

	"gonum.org/v1/gonum/floats"
)

// Sample holds the diagnostics at one time. What is infinite, or not resolved by the mesh, is NaN.
type Sample struct {
	Center, V         float64
	LogWeight         float64 // ln ∫ e^(−γ(F − min F)) f, if the centre is a consensus point
	Condensate        Part    // of all singular points; its Excess is at most 0 before blow-up
	Parts             []Part  // of each, unless the drift is −λy
	Absorbed, Outflow [2]float64
	Hidden            float64    // the part of V in cells that underflow keeps from being narrower
	Amplification     float64    // the factor by which errors may have grown unseen
	Growth            float64    // and that by which one in the initial data may have, seen or not
	Occupied          [2]float64 // the range of x that holds all but a trace of the mass
	InCusps           float64    // the error in the mass of the innermost cells at the cusps, as a share of all
	Origin            float64    // the point that a snapshot's distances are from
	Mirror            float64    // the distance at which a symmetry-reduced one is mirrored

	// Only a full sample has the following.
	Mass, Min, Max, U, L2, L2Weighted, FreeEnergy float64
	Ripple                                        float64 // the relative error that the cells about Max show
	Lump                                          Lump    // only at the final time, and only where there can be one
	Observed                                      []Integral
}

// Part is the reading at a singular point.
type Part struct {
	X       float64
	Reading condensate.Reading
	Kept    float64 // the point mass that it has from earlier, and that the reading does not show
}

// Observer samples one equation. Its memory serves one run after another; the zero value is ready for Start.
type Observer struct {
	equation    *semidiscrete.Equation
	condensates *condensate.Detector
	options     Options
	underflow   semidiscrete.Underflow
	nodes       nodeValues
	observables observables
	firstV      float64 // 0 until it is known
}

// Options say what is sampled.
type Options struct {
	Observables []Observable
	Tol         float64 // the relative error allowed in measuring
	FreeEnergy  bool    // it is wanted, if the model has one
}

// Start prepares for a run of an equation that has its first epoch.
func (o *Observer) Start(q *semidiscrete.Equation, d *condensate.Detector, options Options) {
	o.equation, o.condensates, o.options, o.underflow = q, d, options, semidiscrete.UnderflowOf(q.Epoch.Model)
	if m := q.Epoch.Model; m.HasFreeEnergy && o.nodes.entropy == nil {
		o.nodes.entropy = newEntropy(m)
	}
	o.observables.survey(q.Epoch, options.Observables)
}

// Finest is the shortest distance from a singular point that an observable, or the density at one of the given points, asks
// about; +Inf if there is none.
func (o *Observer) Finest(points []float64) float64 {
	e, finest := o.equation.Epoch, o.observables.finest
	for _, x := range points {
		for _, p := range e.Points {
			if e.Weight == nil && !e.Model.Domain.Same(x, e.Center+p.At) {
				finest = min(finest, math.Abs(x-e.Center-p.At))
			}
		}
	}
	return finest
}

// Sample describes the unknowns at the time t. Unless full is set, it takes only what two runs are compared by.
func (o *Observer) Sample(unknowns []float64, t float64, full bool) (sample Sample, err error) {
	q := o.equation
	e, m := q.Epoch, q.Epoch.Model
	sample = Sample{Center: m.FixedCenter, FreeEnergy: math.NaN()}
	if err := o.sampleWalls(&sample, unknowns, t); err != nil {
		return sample, err
	}
	s := q.Describe(unknowns, t)
	sample.Origin, sample.Mirror = s.Place.Center, e.Region.Mirror(s.Place.Center)
	if e.Weight != nil {
		sample.Center = m.Domain.Clamp(s.Place.Center + q.Center.Lag(t))
		sample.LogWeight = q.Center.Consensus.LogTotal()
	}
	if t == 0 && !math.IsNaN(e.StartCenter) {
		sample.Center = e.StartCenter
	}
	if err := o.sampleCondensates(&sample, &s); err != nil {
		return sample, err
	}
	if err := o.nodes.set(e, &s); err != nil {
		return sample, err
	}
	if full {
		sample.Mass = e.Region.Copies() * floats.SumCompensated(s.Profile.Mass)
		o.nodes.setDensity()
		o.nodes.norms(&sample, e, &s, &q.Flux)
		if o.nodes.entropy != nil && o.options.FreeEnergy {
			sample.FreeEnergy = o.nodes.freeEnergy(e)
		}
		if e.OnlyLumps() && t >= analysis.Before(m.Final) {
			sample.Lump = measureLump(e, s.Profile, o.options.Tol)
		}
		if sample.Observed, err = o.observables.integrate(e, &s, o.options.Tol); err != nil {
			return sample, err
		}
	}
	sample.V, sample.U = o.nodes.secondMoments(e, &s)
	sample.Hidden, sample.Occupied = hiddenMoment(s.Profile, o.underflow), occupied(e, &s)
	sample.InCusps = errorInCusps(e, &s)
	if t == 0 {
		sample.V = o.initialMoment()
	}
	return sample, nil
}

// initialMoment is V of the data themselves.
func (o *Observer) initialMoment() float64 {
	m := o.equation.Epoch.Model
	if o.firstV == 0 {
		o.firstV = integrateData(m, func(dst, x []float64) {
			for i, x := range x {
				dst[i] = (x - m.Minimizer) * (x - m.Minimizer)
			}
		}, nil).Value
	}
	return o.firstV
}

func occupied(e *analysis.Epoch, s *semidiscrete.State) [2]float64 {
	p, trace := s.Profile, 1e-9*e.Model.Mass
	first, last := 0, len(p.Mass)-1
	for first < last && p.Mass[first] < trace {
		first++
	}
	for last > first && p.Mass[last] < trace {
		last--
	}
	left, right := p.Y(p.Edges[first]), p.Y(p.Edges[last+1])
	return [2]float64{s.Place.Center + slices.Min(append(e.Region.Images(s.Place.Center, right), left)), s.Place.Center + right}
}

// FreeEnergy is that of the unknowns at the time t, for a model that has one; NaN where a coefficient is invalid.
func (o *Observer) FreeEnergy(unknowns []float64, t float64) float64 {
	s := o.equation.Describe(unknowns, t)
	if o.nodes.set(o.equation.Epoch, &s) != nil {
		return math.NaN()
	}
	o.nodes.setDensity()
	return o.nodes.freeEnergy(o.equation.Epoch)
}

func (o *Observer) sampleWalls(sample *Sample, unknowns []float64, t float64) error {
	q := o.equation
	absorbed := q.Absorbed(unknowns)
	if absorbed == nil {
		return nil
	}
	rate, err := q.Rate(q.Point(unknowns, t))
	if err != nil {
		return err
	}
	sample.Absorbed, sample.Outflow = [2]float64(absorbed), rate.Outflow()
	if q.Epoch.Region.Reduced {
		sample.Absorbed[0], sample.Outflow[0] = sample.Absorbed[1], sample.Outflow[1]
	}
	return nil
}

// sampleCondensates sums the excesses that are positive; with none it takes the greatest.
func (o *Observer) sampleCondensates(sample *Sample, s *semidiscrete.State) error {
	e, all := o.equation.Epoch, &sample.Condensate.Reading
	all.Excess = math.Inf(-1)
	for k := range o.condensates.Estimators {
		estimator := &o.condensates.Estimators[k]
		r, err := estimator.Read(s)
		if err != nil {
			return err
		}
		if !(s.Place.T >= o.condensates.Blowup.Time) && !e.OnlyLumps() {
			r.Excess = min(r.Excess, 0)
		}
		kept := estimator.Kept
		if s.Place.T == 0 {
			kept = estimator.Point.InitialMass()
		}
		for _, y := range e.Region.Images(s.Place.Center, estimator.Point.At) {
			all.Ball += r.Ball
			sample.Condensate.Kept += kept
			if r.Excess > 0 {
				all.Excess = max(all.Excess, 0) + r.Excess
			}
			all.Excess = max(all.Excess, r.Excess)
			if e.Model.Drift != nil {
				sample.Parts = append(sample.Parts, Part{s.Place.Center + y, r, kept})
			}
		}
	}
	return nil
}

// hiddenMoment is the part of V that rests on cells of about the least width, but for a point mass.
func hiddenMoment(p *profile.Profile, u semidiscrete.Underflow) (moment float64) {
	for i := 0; p.Segments != nil && i < len(p.Mass) && p.Widths[i] <= 4*u.LeastWidth(p.Edges[i]); i++ {
		moment += p.Regular(i) * p.Edges[i+1] * p.Edges[i+1]
	}
	return moment
}
