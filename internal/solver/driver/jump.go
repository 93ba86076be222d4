package driver

import "fpsolve/internal/solver/semidiscrete"

const mostJumps = 500

// jump gets past a discontinuity of the consensus point, by a step that is short enough for its error to stay near that of the
// others. It grows, so that jumps come to an end.
func (r *run) jump() error {
	r.jumps++
	if r.jumps > mostJumps {
		return errJumping
	}
	s := r.stepper
	step := r.job.Tol * min(r.job.final(), 1/r.components[0].equation.Epoch.Rate) * float64(r.jumps)
	end := min(s.Time+step, r.job.Times[r.recorder.nextTime])
	err := r.splitStep(end-s.Time, end)
	s.Tol = r.job.stepTol()
	return err
}

// splitStep takes a step with the centres at rest, and then moves each to its consensus point.
func (r *run) splitStep(step, end float64) error {
	s := r.stepper
	s.Restart(s.State)
	r.holdCenters(true)
	r.updatePlainWeights()
	if err := s.FixedStep(step, end, nil); err != nil {
		return err
	}
	r.holdCenters(false)
	var state []float64
	for _, c := range r.components {
		q, p := c.equation, r.present(c)
		if q.Center == nil {
			state = append(state, r.part(s.State, c)...)
			continue
		}
		transfer, center, old := semidiscrete.NewTransfer(q, p, c.transfer), q.Grid.Origin+p.Shift, r.part(s.State, c)
		unknowns, err := semidiscrete.Recenter(q, end, func(g semidiscrete.Grid) []float64 {
			return c.moveOnto(g, transfer, old, g.Origin-center)
		})
		if err != nil {
			return err
		}
		state = append(state, unknowns...)
	}
	s.Restart(state)
	return r.resume()
}

func (r *run) holdCenters(held bool) {
	for _, c := range r.components {
		if center := c.equation.Center; center != nil {
			center.Held = held
		}
	}
}
