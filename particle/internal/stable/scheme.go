// Package stable is the scheme that converges to the equation: Strang splitting of drift and noise, on bins that follow the swarm.
//
// The noise runs half a step ahead of the drift, and waits for it at each row and stop time. So the splitting is symmetric,
// and yet a step is one pass over the particles.
package stable

import (
	"math"

	"fpsolve/particle/internal/core"
	"fpsolve/particle/internal/drift"
	"fpsolve/particle/internal/kernel"
	"fpsolve/particle/internal/noise"
	"fpsolve/particle/internal/state"
	"fpsolve/particle/internal/stepsize"
	"fpsolve/particle/internal/swarm"
)

// Scheme advances a swarm.
type Scheme struct {
	swarm   *swarm.Swarm
	state   *state.State
	drift   *drift.Step
	noise   *noise.Step
	control *stepsize.Controller
	binner  binner

	lead     float64 // by how much the noise has run ahead of the drift
	atoms    bool    // there are point masses that have still to be parted
	widening float64 // the share of V that is due to the cores' width
	trailed  bool    // a core has lagged behind its sink
}

// New lays out the bins for a swarm that has just been drawn, from data with or without point masses. No step is longer than
// largest, unless that is 0.
func New(sw *swarm.Swarm, st *state.State, largest float64, atoms bool) (*Scheme, error) {
	s := &Scheme{
		swarm: sw, state: st, drift: drift.NewStep(st), noise: noise.NewStep(st, sw.Moves, sw.Workers()),
		control: stepsize.New(st, largest), binner: binner{state: st},
		atoms: atoms && st.Problem.Alpha != 0 && st.Problem.Beta != 0,
	}
	// The first bins find the sinks, and the second ones are graded about them.
	for range 2 {
		if err := sw.Rebin(s.binner.over(st.Histogram.Low, st.Histogram.High)); err != nil {
			return nil, err
		}
		if err := st.UpdateSinks(0); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Lead is the time by which the noise and the walls are ahead of the drift.
func (s *Scheme) Lead() float64 { return s.lead }

// Advance takes one step from t on the way to a row, to until at the latest, and returns the new time.
func (s *Scheme) Advance(t, until, row float64) (float64, error) {
	if s.atoms {
		s.atoms = false
		if err := s.jitter(); err != nil {
			return t, err
		}
	}
	dt, err := s.plan(t, until, row)
	if err != nil {
		return t, err
	}
	if s.lead == 0 && s.state.Problem.Sigma2 > 0 {
		s.lead = dt / 2
		if err := s.pass(noise.Interval{From: t, Noise: s.lead}); err != nil || s.state.Histogram.Particles == 0 {
			return t + s.lead, err
		}
		dt, err = s.plan(t, until, row)
		if err != nil {
			return t, err
		}
	}
	end, in := t+dt, noise.Interval{From: t, Drift: dt, Lead: s.lead, Noise: max(0, 1.5*dt-s.lead)}
	s.lead += in.Noise - in.Drift
	if until-end <= 1e-6*dt { // what is left is rounding
		end, in.Drift, in.Noise = until, until-t, max(0, until-t-in.Lead)
		s.lead = 0
	}
	if err := s.swarm.UseGammaAt(end); err != nil {
		return t, err
	}
	return end, s.pass(in)
}

// plan brings the state up to date, and returns a step that divides the time left evenly.
func (s *Scheme) plan(t, until, row float64) (float64, error) {
	if err := s.state.Update(t); err != nil {
		return 0, err
	}
	dt := s.control.Longest(t, row, s.sizeCores(row), s.drift.Feedback)
	if steps := (until - t) / dt; steps < 1e9 {
		dt = (until - t) / max(1, math.Ceil(steps-1e-6))
	}
	return dt, nil
}

func (s *Scheme) sizeCores(row float64) core.Demands {
	st := s.state
	d := st.Sinks.SizeCores(st.Density.Q, st.Coefficients.Full.H2, s.control.Floor(row))
	s.widening, s.trailed = d.Widening, s.trailed || d.Trailing
	return d
}

// pass moves the swarm by the drift and then by the noise, and counts it in new bins.
func (s *Scheme) pass(in noise.Interval) error {
	if err := s.drift.SetMoves(s.swarm.Moves, in.From, in.Drift); err != nil {
		return err
	}
	step, reach, err := s.noise.Plan(in, noise.Drift{Displacement: s.drift.Displacement, AtEnds: s.drift.AtEnds()})
	if err != nil {
		return err
	}
	step.Bins = s.binner.over(reach[0], reach[1])
	return s.swarm.Move(step)
}

// jitter moves the particles at random by a small part of the way that the drift could take them. Those of a point mass would
// share a bin and a speed for ever, whereas the equation spreads it at once unless it lies on a sink.
func (s *Scheme) jitter() error {
	const share = 1e-4
	st, h, widest := s.state, s.state.Histogram, 0.0
	for i := range s.swarm.Moves {
		sigma := share * min(math.Abs(st.Field.In(i))*st.Problem.Time, st.Domain.Length())
		s.swarm.Moves[i] = kernel.Move{Stretch: 1, Sigma: sigma}
		widest = max(widest, sigma)
	}
	return s.swarm.Move(swarm.Step{Base: 1, Mirrors: kernel.NewMirrors(h.Walls), Bins: s.binner.over(h.Low-4*widest, h.High+4*widest)})
}
