package run

import (
	"context"
	"math"
	"slices"

	"fpsolve/internal/solver/mesh"
)

// pilotTol does not depend on the number of cells, so that more of them refine the same mesh.
const pilotTol = 1e-3

// history is the widths of all the meshes that a pilot has used.
type history struct {
	resting, following []mesh.Size // at distances from the first origin, and from the centre
	origin             float64
	focused            bool
	core               float64 // the least width at the centre
	blowup             bool
}

func (h *history) add(t *track) {
	if h == nil {
		return
	}
	c := t.Cells
	if h.resting == nil {
		h.origin, h.core = t.Origin, math.Inf(1)
	}
	for i, width := range c.Widths {
		h.following = append(h.following, mesh.Size{At: c.Middle(i), Width: width})
		h.resting = append(h.resting, mesh.Size{At: c.Middle(i) + (t.Origin - h.origin), Width: width})
	}
	for _, i := range c.Core {
		h.focused, h.core = true, min(h.core, c.Widths[i])
	}
}

// fly runs the pilot, as far as it comes with a little work.
func (s *Single) fly(ctx context.Context, job Job) error {
	job.Single, job.Tol, job.MaxWork, job.pilot = nil, pilotTol, 3e6, true
	job.Times, job.Snapshots, job.Checks, job.Observables, job.Progress = slices.Compact([]float64{0, job.Times[1], job.Times[len(job.Times)-1]}), nil, nil, nil, nil
	r, err := new(Workspace).start(ctx, job)
	if err != nil {
		return err
	}
	if err := r.finish(); ctx.Err() != nil {
		return err
	}
	for _, t := range r.tracks {
		t.history.blowup, s.pilots = t.blownUp(), append(s.pilots, t.history)
	}
	return nil
}
