package stiff

import "math"

// Frame is an unknown that others are measured from. When it moves they change by Response times as much, although nothing
// has happened to what they describe. Every formula gets that part right, so it does not count as an error.
type Frame struct {
	First    int       // of those others, which the frame's own unknown follows
	Response []float64 // as of the last Jacobian
}

func (f *Frame) own() int { return f.First + len(f.Response) }

// normInFrames is the norm of a change, without what the frames account for if that makes it less.
func (s *Stepper) normInFrames(change []float64) float64 {
	size := s.kernels.norm(change, s.Weights)
	for _, f := range s.Frames {
		moved, change, weights := change[f.own()], change[f.First:f.own()], s.Weights[f.First:f.own()]
		less := 0.0
		for i, response := range f.Response {
			less += weights[i] * (math.Abs(change[i]) - math.Abs(change[i]-response*moved))
		}
		if less > 0 {
			size = math.Abs(size - less)
		}
	}
	return size
}

// sizesInFrames is what push will return for a solved step, without what the frames account for.
func (s *Stepper) sizesInFrames() (sizes [maxOrder]float64) {
	next := 0
	for _, f := range s.Frames {
		s.addSizes(&sizes, next, f.First, nil, [maxOrder]float64{})
		s.addSizes(&sizes, f.First, f.own(), f.Response, s.differences(f.own()))
		next = f.own()
	}
	s.addSizes(&sizes, next, len(s.State), nil, [maxOrder]float64{})
	return sizes
}

// differences returns φ_2 to φ_6 of one unknown at the end of a solved step.
func (s *Stepper) differences(i int) (φ [maxOrder]float64) {
	difference := (s.Iterate[i] - s.State[i]) + (s.Correction[i] - s.Compensation[i])
	for j := range φ {
		difference -= s.formula.rescale[j] * s.past[j][i]
		φ[j] = difference
	}
	return φ
}

func (s *Stepper) addSizes(sizes *[maxOrder]float64, from, to int, response []float64, moved [maxOrder]float64) {
	for i := from; i < to; i++ {
		carried := 0.0
		if response != nil {
			carried = response[i-from]
		}
		for j, difference := range s.differences(i) {
			sizes[j] += s.Weights[i] * math.Abs(difference-carried*moved[j])
		}
	}
}
