package condensate

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/semidiscrete"
)

// Blowup is the first appearance of a condensate.
type Blowup struct {
	Time       float64 // NaN if there has been none
	Systematic float64 // an error of that time which does not shrink with the tolerance
}

// Happened reports whether there has been one.
func (b Blowup) Happened() bool { return !math.IsNaN(b.Time) }

// Detector holds the estimators of all singular points, and what they have found.
type Detector struct {
	Estimators []Estimator
	Earliest   float64 // a time before which neither blow-up nor a sample can come
	Blowup     Blowup

	tol, firstSample float64
	fixedMesh        bool
}

// NewDetector returns one for a run with the given relative error, whose first sample after time 0 is at firstSample.
// SetEpoch must follow.
func NewDetector(tol, firstSample float64, fixedMesh bool) *Detector {
	return &Detector{Blowup: Blowup{Time: math.NaN()}, tol: tol, firstSample: firstSample, fixedMesh: fixedMesh}
}

// SetEpoch makes the estimators. At time 0 it also notes data that are condensed already.
func (d *Detector) SetEpoch(e *analysis.Epoch, t float64) {
	d.Earliest, d.Estimators = d.firstSample, nil
	for _, p := range e.Points {
		d.Earliest = min(d.Earliest, d.earliestAt(e, p))
		if t == 0 && startsCondensed(e, p) {
			d.Blowup.Time = 0
		}
	}
	for k, p := range e.Points {
		d.Estimators = append(d.Estimators, Estimator{Point: p, epoch: e, number: k, tol: 2 * d.tol, earliest: d.Earliest, fixedMesh: d.fixedMesh})
		if t == 0 && e.KeepsPointMass(p) {
			d.Estimators[k].Kept = p.InitialMass()
		}
	}
}

// earliestAt is the time in which a flat density as high as the initial peak would collapse on p.
func (d *Detector) earliestAt(e *analysis.Epoch, p *analysis.SingularPoint) float64 {
	m := e.Model
	if !m.Superlinear() || p.InitialMass() > 0 || !(p.Attraction > 0) {
		return math.Inf(1)
	}
	spread := m.Initial.Spread(e.Center + p.At)
	if _, time := p.Collapse(spread, m.Mass*m.Initial.Measure.Peak()*math.Pow(spread, p.Cusp)); time > 0 {
		return time
	}
	return 1e-12 * d.firstSample
}

func startsCondensed(e *analysis.Epoch, p *analysis.SingularPoint) bool {
	m, fed := e.Model, false
	for _, side := range sides {
		gap := side * 1e-12 * m.Domain.ScaleAt(e.Center+p.At)
		fed = fed || e.Kernel == nil && m.Initial.Measure.Density(e.Center+p.At+gap) > 0 && gap*m.At(e.Center, p.At+gap, 0).Advection > 0
	}
	return p.Regime == analysis.Absorbing || p.Regime == analysis.Arriving && fed || p.Regime != analysis.Bounded && p.InitialMass() > 0
}

// Condensed reports whether a state has a condensate at any point.
func (d *Detector) Condensed(s *semidiscrete.State) (bool, error) {
	for k := range d.Estimators {
		e := &d.Estimators[k]
		reading, err := e.Read(s)
		if err != nil || e.showsCondensate(reading, s) {
			return err == nil, err
		}
	}
	return false, nil
}

// Unresolved reports whether the cells at a point hold a peak that may be a condensate, or has been taken for one, and are
// too wide to tell. The grid must be fitted.
func (d *Detector) Unresolved(s *semidiscrete.State) bool {
	for k := range d.Estimators {
		e := &d.Estimators[k]
		suspect := d.Blowup.Happened() || s.Profile.PointMass(e.singularity(s)) > 0
		if e.Point.Regime == analysis.Diffusive && suspect && e.LeastRadius(s) > 8*e.CellWidth(s.Place.T) {
			return true
		}
	}
	return false
}

// PointMasses returns the condensate of a state at each point.
func (d *Detector) PointMasses(s *semidiscrete.State) ([]float64, error) {
	masses := make([]float64, len(d.Estimators))
	for k := range d.Estimators {
		e := &d.Estimators[k]
		reading, err := e.Read(s)
		if err != nil {
			return nil, err
		}
		masses[k] = e.Kept
		if d.Blowup.Happened() {
			masses[k] += max(reading.Excess, 0)
		}
	}
	return masses, nil
}

// Inherit takes over those from the epoch before. Where nothing acts on one any more, it is all that the point has.
func (d *Detector) Inherit(masses []float64) {
	for k := range d.Estimators {
		if e := &d.Estimators[k]; e.epoch.KeepsPointMass(e.Point) {
			e.Kept = masses[k]
		} else if e.Point.Regime != analysis.Bounded && masses[k] > 0 && !d.Blowup.Happened() {
			d.Blowup.Time = e.epoch.From
		}
	}
}
