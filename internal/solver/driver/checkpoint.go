package driver

import (
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/stiff"
)

// checkpoint is a state that a run can go back to, as long as its grids are the same.
type checkpoint struct {
	stepper             stiff.Checkpoint
	steps               int
	nextTime, nextCheck int
	components          []savedComponent
}

type savedComponent struct {
	trace  Trace
	blowup condensate.Blowup
	speed  float64 // of the centre, which a new mesh would otherwise take over from the rejected steps
}

func (k *checkpoint) save(r *run) {
	r.stepper.Save(&k.stepper)
	k.steps, k.nextTime, k.nextCheck = r.stepper.Steps, r.recorder.nextTime, r.recorder.nextCheck
	k.components = k.components[:0]
	for _, c := range r.components {
		k.components = append(k.components, savedComponent{c.trace, c.condensates.Blowup, r.present(c).Speed})
	}
}

func (k *checkpoint) restore(r *run) {
	r.stepper.Restore(&k.stepper)
	r.recorder.nextTime, r.recorder.nextCheck = k.nextTime, k.nextCheck
	for i, c := range r.components {
		saved := &k.components[i]
		c.trace, c.condensates.Blowup = saved.trace, saved.blowup
		if c.equation.Center != nil {
			c.equation.Center.Speed = saved.speed
		}
	}
}
