package run

import (
	"cmp"
	"math"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/volumes"
)

// track is what a run keeps of one equation.
type track struct {
	*buffers
	run   *run
	gauge condensate.Gauge
	trace Trace

	blur     float64  // the square of the distance that the initial data spread by the first sample
	spread   float64  // the root mean square distance of the mass from the centre, as last weighed
	flat     float64  // the width within which a collapsing density is flat to the tolerance; 0 if there is none
	blurred  float64  // the width at the centre below which the noise leaves nothing that counts
	restless float64  // the width below which mass behind a moving centre is not followed; 0 if all is
	finest   float64  // the shortest distance from the centre that the job asks about; +Inf if there is none
	deep     bool     // the cells at the centre must fit into the ball of the gauge
	reviewed int      // the step at which the mesh was last tried for fewer cells
	history  *history // nil unless the run is a pilot

	energy     float64 // the free energy after so many steps
	energyStep int
}

// buffers is the part of a track that the next run can use again.
type buffers struct {
	volumes.Line
	sampler  sampler
	maker    mesh.Maker
	transfer profile.Transfer
	fading   []bool // the cells whose errors count less for being narrow
	factors  []float64
	wishes   []mesh.Wish
}

func newTrack(r *run, e *equation.Equation, b *buffers) *track {
	tol := r.Tol
	if r.Single != nil {
		tol = r.Single.tol()
	}
	t := &track{buffers: b, run: r, trace: Trace{Blowup: math.NaN(), Samples: make([]Sample, 0, len(r.Times)), Checks: make([]Sample, 0, len(r.Checks))}}
	t.Start(e, r.Single == nil, 1e-3*tol)
	if t.Origin = e.Center; r.pilot {
		t.history = new(history)
	}
	t.sampler.prepare(e, r.Observables)
	t.finest = t.finestAsked()
	t.gauge = condensate.Gauge{Equation: e, Tol: 2 * tol, Earliest: earliest(e, r.Times[1]), Fixed: r.Single != nil}
	if e.Core.Regime == equation.Absorbing || e.Core.Regime != equation.Bounded && e.PointMassAtCenter() > 0 {
		t.trace.Blowup = 0
	}
	h2, _ := e.CoefficientsAt(e.Center, e.Initial.Quantile(0.5)-e.Center)
	soon := min(r.Times[1], 1/e.Lambda)
	t.blur = max(2*e.Diffusion*h2*soon, math.Pow(e.Blur(soon), 2))
	return t
}

// earliest is a time before which neither blow-up nor a sample can come.
func earliest(e *equation.Equation, firstSample float64) float64 {
	if !e.Nonlinear() || e.PointMassAtCenter() > 0 {
		return firstSample
	}
	spread := e.Spread(e.Center)
	if _, time := e.Collapse(e.Crowding(spread, e.Mass*e.Initial.Max()*math.Pow(spread, e.Core.Cusp))); time > 0 {
		return min(time, firstSample)
	}
	return 1e-12 * firstSample
}

func (t *track) finestAsked() float64 {
	finest := cmp.Or(t.sampler.finest, math.Inf(1))
	for _, x := range t.run.Points {
		if y := math.Abs(x - t.Center); t.Weight == nil && !t.AtCenter(x) {
			finest = min(finest, y)
		}
	}
	return finest
}

// unknowns returns the track's part of a vector of the system's.
func (t *track) unknowns(all []float64) []float64 { return t.run.system.Part(all, &t.Line) }

// state describes the track's unknowns at a time. It holds until the line's next use.
func (t *track) state(unknowns []float64, time float64) condensate.State {
	_, shift := t.Split(unknowns)
	s := condensate.State{Profile: t.Profile(unknowns), T: time, Center: t.Origin + shift}
	if t.Moving != nil {
		s.Speed = t.Moving.Speed
	}
	return s
}

func (t *track) blownUp() bool { return !math.IsNaN(t.trace.Blowup) }

// watch looks for blow-up in the last step, and times it by the step's own polynomial.
func (t *track) watch() error {
	if t.blownUp() || !t.Focused || t.Core.Regime == equation.Bounded {
		return nil
	}
	r := t.run
	var err error
	shows := func(back float64) bool {
		time := r.stepper.Time - back
		reading, failed := t.gauge.Read(t.state(t.unknowns(r.at(back)), time))
		err = cmp.Or(err, failed)
		return err == nil && t.gauge.BlownUp(reading, time)
	}
	if !shows(0) {
		return err
	}
	recent, early := 0.0, r.stepper.Last()
	for early-recent > 1e-3*r.Tol*r.stepper.Time {
		if back := (recent + early) / 2; shows(back) {
			recent = back
		} else {
			early = back
		}
	}
	t.trace.Blowup = r.stepper.Time - recent
	return err
}
