package volumes

import (
	"fpsolve/internal/solver/stiff"

	"gonum.org/v1/gonum/floats"
)

// System is lines that take the same steps. Their unknowns follow each other.
type System struct {
	Lines []*Line
	// Couple renews the lines' objectives from a guess of the unknowns at the end of a step; it may be nil.
	Couple func(unknowns []float64) error
	// Interrupted is asked in each iteration, since one step on a large mesh takes seconds.
	Interrupted func() error
}

// Part returns the unknowns of one of the lines.
func (s *System) Part(unknowns []float64, l *Line) []float64 {
	for _, before := range s.Lines {
		if before == l {
			break
		}
		unknowns = unknowns[before.Unknowns():]
	}
	return unknowns[:l.Unknowns()]
}

func (s *System) part(step *stiff.Step, l *Line) stiff.Step {
	if len(s.Lines) == 1 {
		return *step
	}
	part := *step
	part.State, part.History, part.Iterate = s.Part(step.State, l), s.Part(step.History, l), s.Part(step.Iterate, l)
	part.Correction, part.Weights, part.Compensation = s.Part(step.Correction, l), s.Part(step.Weights, l), s.Part(step.Compensation, l)
	return part
}

// Frames appends the centres that carry their meshes along. They hold until a line gets another mesh.
func (s *System) Frames(frames []stiff.Frame) []stiff.Frame {
	first := 0
	for _, l := range s.Lines {
		if l.Moving != nil && l.Focused {
			frames = append(frames, stiff.Frame{First: first, Response: l.Moving.response[:l.Cells.Cells()]})
		}
		first += l.Unknowns()
	}
	return frames
}

// Prepare keeps the masses that a step starts from, and its first guess, from being negative.
func (s *System) Prepare(step *stiff.Step) (mended float64, err error) {
	for _, l := range s.Lines {
		part := s.part(step, l)
		masses, shift := l.Split(part.State)
		l.SetTime(step.T)
		for i, mass := range masses {
			if part.Iterate[i] < mass/2 {
				part.Iterate[i] = mass / 2
			}
		}
		if n := len(masses); l.Moving != nil {
			l.Moving.visit(l.Origin + shift)
			if part.Iterate[n] = shift + l.Moving.within(shift, part.Iterate[n]-shift); l.Moving.Held {
				part.Iterate[n], part.History[n] = shift, 0
			}
		}
		if l.Focused && l.Nonlinear() {
			// Past changes sum to 0 but for rounding, which steps that keep growing after a collapse would amplify.
			drift := floats.Sum(part.History[:len(masses)]) - floats.Sum(part.Compensation[:len(masses)])
			drift += floats.Sum(l.Absorbed(part.History)) - floats.Sum(l.Absorbed(part.Compensation))
			part.History[floats.MaxIdx(masses)] -= drift
		}
		mended += l.LimitOutflow(part.State, part.History, part.Weights)
	}
	if s.Couple != nil {
		err = s.Couple(step.Iterate)
	}
	return mended, err
}

// Correct takes one step of Newton's method on each line.
func (s *System) Correct(step *stiff.Step, fresh bool) (whole bool, err error) {
	whole = true
	for _, l := range s.Lines {
		part := s.part(step, l)
		done, err := l.correct(&part, fresh)
		if err != nil {
			return false, err
		}
		whole = whole && done
	}
	return whole, s.Interrupted()
}

// Solve takes from a change of the unknowns what the last factors would relax within their step.
func (s *System) Solve(change []float64) {
	for _, l := range s.Lines {
		l.solve(s.Part(change, l), l.Flux.Flux, 0, 0)
	}
}

func (l *Line) correct(s *stiff.Step, fresh bool) (whole bool, err error) {
	masses, shift := l.Split(s.Iterate)
	correction, lack := l.Split(s.Correction)
	if l.Flux.Step = s.Dt; l.Moving == nil {
		err = l.evaluate(masses, 0, 0, s.Iteration > 0)
	} else {
		err = l.Moving.linearize(masses, shift, -lack/s.Dt, s, fresh)
	}
	if err != nil {
		return false, err
	}
	if fresh {
		if l.swaying() > 0 {
			l.differentiatePush(masses, -lack/s.Dt)
		}
		l.factor(s.Dt)
	}
	l.solve(s.Correction, l.Flux.Flux, s.Dt, s.Dt)
	if whole = true; l.Moving != nil {
		s.Correction[len(masses)], whole = l.Moving.correct(masses, s.Correction, shift, s, fresh)
	}
	if l.Crowds() && l.restrain(masses, correction, s.Dt) {
		whole = false
	}
	return l.keepSign(s) && whole, nil
}
