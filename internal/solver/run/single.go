package run

import (
	"errors"
	"math"
	"slices"

	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/stiff"
)

// Single asks for the two-point flux on one mesh throughout.
type Single struct {
	Cells   int
	Uniform bool    // otherwise the mesh is graded as a rough run finds it best
	Dt      float64 // if not 0, a fixed step

	pilots []*history
}

// tol is about the relative error of the cells, which those of measuring should not exceed.
func (s *Single) tol() float64 { return min(max(3/math.Pow(float64(s.Cells), 2), 1e-10), 1e-2) }

// mesh returns that of the equation with the given number, its origin, and whether it is focused.
func (s *Single) mesh(t *track, number int) (m mesh.Mesh, origin float64, focused bool) {
	if s.Uniform {
		left, right := t.Span(t.Center)
		return mesh.Uniform(left, right, s.Cells), t.Center, t.Singular() || t.Condenses()
	}
	h := s.pilots[number]
	if t.wishes = h.resting; h.focused {
		t.wishes = h.following
	}
	if h.blowup { // the errors of measuring it shrink along with those of the cells
		for _, site := range t.Sites {
			width := h.core * math.Pow(min(s.tol()/pilotTol, 1), site.DepthOrder())
			t.wishes = append(t.wishes, mesh.Size{At: site.At, Width: max(width, 1e-12*math.Abs(site.At), t.smallest)})
		}
	}
	least := (t.Right - t.Left) * max(math.Exp(-float64(s.Cells)/4), 1e-130) // few cells cannot span many orders of magnitude
	for k := range t.wishes {
		t.wishes[k].Width = max(t.wishes[k].Width, least)
	}
	layout := t.layout(h.origin, h.focused, pilotTol)
	if layout.Cells = s.Cells; len(layout.Breaks) > s.Cells/2+1 {
		layout.Breaks = slices.DeleteFunc(layout.Breaks, func(y float64) bool { return y != 0 && slices.Contains(t.Breaks, y+h.origin) })
	}
	return t.maker.Build(layout), h.origin, h.focused
}

// stride takes one of the equal steps of at most Dt that lead to the next sample.
func (r *run) stride() error {
	s, begin, end := r.stepper, r.Times[r.nextTime-1], r.Times[r.nextTime]
	count := max(math.Ceil((end-begin)/r.Single.Dt*(1-1e-9)), 1)
	step := (end - begin) / count
	time := end - (end-begin)*(count-math.Round((s.Time-begin)/step)-1)/count
	for _, t := range r.tracks {
		t.weighPlainly(t.unknowns(s.State), t.unknowns(s.Weights), s.Time)
	}
	var sound func(before, after []float64) bool
	if t := r.tracks[0]; t.sampler.entropy != nil {
		sound = t.keepsFreeEnergy
	}
	err := s.FixedStep(step, time, sound)
	if errors.Is(err, stiff.ErrUnsolved) && r.tracks[0].Moving != nil {
		return r.strideThenJump(step, time)
	}
	return err
}
