package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

// boxOf is where a model's features are looked for. The mass is expected in the focus.
func boxOf(m *model.Model, focus [2]float64) feature.Box {
	b := feature.Box{Left: m.Domain.Left, Right: m.Domain.Right, Center: m.FixedCenter, Focus: focus}
	if m.Objective != nil {
		b.Center = math.NaN()
	}
	if m.Varies {
		b.End = m.Final
	}
	return b
}

// firstFocus is the bulk of the data, and no narrower than an ordinary part of the domain.
func firstFocus(m *model.Model) [2]float64 {
	bulk, margin := m.Initial.Bulk(), m.Domain.Scale()/32
	return [2]float64{m.Domain.Clamp(bulk[0] - margin), m.Domain.Clamp(bulk[1] + margin)}
}

// Windows returns the domain, and ever smaller parts of it about the initial data.
func Windows(m *model.Model) []feature.Window {
	return feature.Window{Left: m.Domain.Left, Right: m.Domain.Right}.Nested(firstFocus(m))
}

// Sampled reports whether a model has coefficients that are known only by their values.
func Sampled(m *model.Model) bool {
	return m.Structure.Coefficients == nil && (m.Drift != nil || m.Powers == nil)
}

// findFeatures returns those of an epoch's drift, H and K, together with the declared ones and those seen before.
func findFeatures(e *Epoch, seen feature.Map) (found feature.Map) {
	m, d := e.Model, e.Model.Domain
	if Sampled(m) {
		found = sampleFeatures(m, e.Center, firstFocus(m), Windows(m))
	} else if m.Structure.Coefficients != nil {
		found = m.Structure.Coefficients(boxOf(m, firstFocus(m)))
	}
	found.Add(seen)
	found.T.Add(gammaFeatures(m))
	found.X.Breaks = withDeclared(found.X.Breaks, m.Breaks, d.Left, d.Right, d.ScaleAt)
	if m.Varies {
		found.T.Breaks = withDeclared(found.T.Breaks, m.Stops, 0, math.Inf(1), func(t float64) float64 { return t })
	}
	return found
}

// withDeclared adds the declared breaks between two ends to those that were found. Where the two are the same but for rounding,
// the function's own place holds.
func withDeclared(found, declared []float64, from, to float64, scaleAt func(float64) float64) []float64 {
	for _, x := range declared {
		if from < x && x < to && !anyWithin(found, x, 1e-11*scaleAt(x)) {
			found = append(found, x)
		}
	}
	slices.Sort(found)
	return found
}

// GapsPerLength is the length beside a break, over its distance from the next feature.
const GapsPerLength = 4

// lengthAt is that over which the coefficients change beside the point x: the distance to another break, or a scale of theirs.
func lengthAt(e *Epoch, x float64) float64 {
	s, d := &e.Features.X, e.Model.Domain
	length := d.ScaleAt(x)
	k, _ := slices.BinarySearch(s.Breaks, x)
	for _, other := range s.Breaks[max(k-2, 0):min(k+2, len(s.Breaks))] {
		if !d.Same(x, other) {
			length = min(length, GapsPerLength*math.Abs(other-x))
		}
	}
	for _, scale := range s.Scales {
		length = min(length, GapsPerLength*(scale.Length+max(scale.From-x, x-scale.To, 0)))
	}
	return length
}

// samplePoints are so many in each window, and more at an epoch's features.
func samplePoints(e *Epoch, steps int) []float64 {
	all := e.Features.X
	for _, s := range e.Features.Y.Scales {
		all.Scales = append(slices.Clip(all.Scales), feature.Scale{From: s.From + e.Center, To: s.To + e.Center, Length: s.Length})
	}
	return survey.Points(all, Windows(e.Model), steps)
}

// ErrCrowded is wrapped by the error for mass among features that are too many to list.
var ErrCrowded = errors.New("the mass has reached jumps or narrow features of the coefficients that are too many to follow")

// CheckListed returns an error unless all features in a range of x are known.
func (a *Analysis) CheckListed(occupied [2]float64) error {
	for _, w := range a.Epochs[0].Features.Omitted {
		if w.Left < occupied[1] && occupied[0] < w.Right {
			return fmt.Errorf("%w, between x = %.6g and %.6g", ErrCrowded, w.Left, w.Right)
		}
	}
	return nil
}
