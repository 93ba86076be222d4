package run

import (
	"slices"

	"fpsolve/internal/solver/stiff"
)

// renew moves the track and its past to a mesh about the centre.
func (t *track) renew(focused bool) error {
	t.SetTime(t.now())
	r, m := t.run, t.maker.Build(t.layout(t.center(), focused, t.run.Tol))
	if m.Cells() > mostCells {
		return errTooLong
	}
	unknowns := t.unknowns(r.stepper.State)
	_, shift := t.Split(unknowns)
	origin, before, turns := t.Origin+shift, len(unknowns), t.Moving != nil && focused != t.Focused
	first := cap(r.stepper.State) - cap(unknowns)
	if r.stepper.Time == 0 { // the initial data are known better than any mesh holds them
		fresh := t.project(m, origin, focused)
		r.stepper.Restart(slices.Concat(r.stepper.State[:first], fresh, r.stepper.State[first+before:]))
		return t.renewed()
	}
	cells, from := t.Lay(m, origin, focused), t.Profile(unknowns)
	n, extra := m.Cells(), before-len(from.Mass)
	r.stepper.Transform(len(r.stepper.State)-before+n+extra, func(dst, src [][]float64) {
		for k := range dst {
			copy(dst[k], src[k][:first])
			copy(dst[k][first+n:], src[k][first+before-extra:])
			if k == 0 {
				t.transfer.Plan(dst[k][first:first+n], from, m.Edges, 0)
				if t.Moving != nil {
					dst[k][first+n] = 0
				}
			} else {
				t.transfer.Apply(dst[k][first:first+n], src[k][first:first+before-extra])
			}
		}
	})
	if turns { // the past is that of cells in another motion
		r.stepper.Restart(r.stepper.State)
	}
	t.Use(cells, origin, focused)
	if t.Moving != nil {
		masses, _ := t.Split(t.unknowns(r.stepper.State))
		from, to := t.Moving.Genuine(masses)
		r.stepper.Clear(first, first+from)
		r.stepper.Clear(first+to, first+n)
	}
	return t.renewed()
}

func (t *track) renewed() error {
	const iterations = 20 // that a renewal costs as much as
	t.history.add(t)
	t.run.work += iterations * float64(t.Cells.Cells())
	return t.run.resume()
}

// mark is a state whose meshes were found fit.
type mark struct {
	stepper             stiff.Checkpoint
	steps               int
	nextTime, nextCheck int
	traces              []Trace
	speeds              []float64 // of the centres
}

func (r *run) setMark() {
	m := &r.mark
	r.stepper.Save(&m.stepper)
	m.steps, m.nextTime, m.nextCheck, m.traces = r.stepper.Steps, r.nextTime, r.nextCheck, m.traces[:0]
	m.speeds = m.speeds[:0]
	for _, t := range r.tracks {
		m.traces, m.speeds = append(m.traces, t.trace), append(m.speeds, t.Speed())
	}
}

func (r *run) goBack() {
	m := &r.mark
	later := r.stepper.Time
	r.stepper.Restore(&m.stepper)
	r.nextTime, r.nextCheck = m.nextTime, m.nextCheck
	for k, t := range r.tracks {
		if t.trace = m.traces[k]; t.Moving != nil { // a new mesh would keep up the speed of the rejected steps
			t.Moving.Speed = m.speeds[k]
		}
		for j, shrunk := 0, t.Shrinkage(later-r.stepper.Time); shrunk < 1 && j < len(t.wishes); j++ {
			t.wishes[j].At, t.wishes[j].Width = t.wishes[j].At/shrunk, t.wishes[j].Width/shrunk
		}
	}
}
