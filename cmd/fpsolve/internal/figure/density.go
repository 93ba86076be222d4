package figure

import (
	"math"
	"slices"
)

// PositionAxis shows the part of the domain in which the profiles have mass.
func PositionAxis(profiles []Profile) Axis {
	axis := Axis{Label: "position x"}
	if axis.Min, axis.Max = window(profiles); isRadial(profiles) {
		axis.Label, axis.Min = "radius r", profiles[0].Edges[0]
	}
	return axis
}

func isRadial(profiles []Profile) bool { return len(profiles) > 0 && profiles[0].Radial > 0 }

// window returns the interval that holds nearly all mass of each profile, or all of their cells if that is not much more.
func window(profiles []Profile) (from, to float64) {
	const tail = 1e-4
	from, to = math.Inf(1), math.Inf(-1)
	left, right := from, to
	for _, p := range profiles {
		below := make([]float64, len(p.F)+1)
		for i, f := range p.F {
			below[i+1] = below[i] + f*p.volume(p.Edges[i], p.Edges[i+1])
		}
		if total := below[len(p.F)]; total > 0 {
			first, _ := slices.BinarySearch(below, tail*total)
			last, _ := slices.BinarySearch(below, (1-tail)*total)
			from, to = min(from, p.Edges[max(first-1, 0)]), max(to, p.Edges[min(last, len(p.F))])
		}
		left, right = min(left, p.Edges[0]), max(right, p.Edges[len(p.F)])
	}
	if pad := 0.15 * (to - from); from < to && to-from < 0.6*(right-left) {
		return max(left, from-pad), min(right, to+pad)
	}
	return left, right
}

// heights returns the greatest density, and the one that is reached in more than a narrow part of the view.
func heights(profiles []Profile, view Axis) (peak, level float64) {
	for _, p := range profiles {
		p = p.WithoutSlivers()
		narrow := 0.03
		if p.Radial > 0 { // the peak is steeper, and holds less
			narrow = 0.1
		}
		peak, level = max(peak, p.levelOver(0)), max(level, p.levelOver(narrow*(view.Max-view.Min)))
		for i, margin := range p.Errors {
			if top := p.F[i] + margin; top > peak {
				peak = top
			}
		}
	}
	return peak, level
}

// HasNarrowPeak reports whether linear axes cannot show both the profile's peak and the rest of it.
func (p Profile) HasNarrowPeak(view Axis) bool {
	peak, level := heights([]Profile{p}, view)
	return peak > 2*level
}

// DensityAxis cuts off narrow peaks that would flatten everything else in the given view.
func DensityAxis(profiles []Profile, view Axis) Axis {
	peak, level := heights(profiles, view)
	if level > 0 && peak > 2*level {
		return Axis{Label: "density f (peak cut off)", Max: 1.3 * level}
	}
	return Axis{Label: "density f", Max: 1.05 * peak}
}

// DensityPanel draws f against x, and an arrow for each condensate.
func DensityPanel(profiles []Profile) Panel {
	panel := Panel{X: PositionAxis(profiles)}
	panel.Y = DensityAxis(profiles, panel.X)
	for _, p := range profiles {
		panel.Curves = append(panel.Curves, p.Curve())
		for _, point := range p.Points {
			panel.Marks = append(panel.Marks, Mark{Label: "condensate, a point mass", At: point.X, Arrow: true, Colour: Distinct(1)})
		}
	}
	return panel
}

// TailsPanel draws log f against x.
func TailsPanel(profiles []Profile) Panel {
	panel := DensityPanel(profiles)
	panel.Y = Axis{Label: "density f", Log: true}
	panel.Y.Min, panel.Y.Max = logRange(panel.Curves, panel.X.Min)
	panel.Y.Max = min(panel.Y.Max, 30*DensityAxis(profiles, panel.X).Max)
	return panel
}

// DistanceAxis is the logarithmic axis of the distance from the centre.
func DistanceAxis(profiles []Profile) Axis {
	if isRadial(profiles) {
		return Axis{Label: "radius r", Log: true}
	}
	return Axis{Label: "distance from the centre |x − c|", Log: true}
}

// LogLogPanel draws f against the distance from the centre, where a power law is a straight line.
// The left side is drawn too if it differs from the right.
func LogLogPanel(profiles []Profile) Panel {
	panel := Panel{X: DistanceAxis(profiles), Y: Axis{Label: "density f", Log: true}}
	from, to := window(profiles)
	lopsided, nearest, singular := false, math.Inf(1), false
	for _, p := range profiles {
		p = p.WithoutSlivers()
		reach := max(p.Center-from, to-p.Center)
		left, right := p.side(-1), p.side(1)
		if len(right.X) == 0 {
			right = left
		} else if len(left.X) > 0 && p.isLopsided() && p.Style == Solid {
			left.Label, left.Style, lopsided = "", Dotted, true
			panel.Curves = append(panel.Curves, left.reachingIn(p))
		}
		if len(right.X) > 0 {
			if p.Style != Dashed || math.IsInf(nearest, 1) { // a dashed reference does not widen the view
				nearest = min(nearest, right.X[0])
			}
			panel.X.Max = max(panel.X.Max, reach)
			singular = singular || p.levelOver(0) > 1.2*p.levelOver(4e-3*reach)
		}
		panel.Curves = append(panel.Curves, right.reachingIn(p))
	}
	if panel.X.Min = max(nearest, 1e-3*panel.X.Max); singular {
		panel.X.Min = max(nearest, 1e-6*panel.X.Max)
	}
	if lopsided {
		panel.Curves = append(panel.Curves, Curve{Label: "left of the centre", Style: Dotted, Colour: Grey})
	}
	panel.Y.Min, panel.Y.Max = logRange(panel.Curves, panel.X.Min)
	return panel
}

// side returns f against the distance from the centre, outward to the left or the right. It leaves out the innermost
// cell, whose average says little about a singular density.
func (p Profile) side(sign float64) Curve {
	cells := p.cells(func(i int) bool {
		return min(sign*(p.Edges[i]-p.Center), sign*(p.Edges[i+1]-p.Center)) > 0 && (p.Style != Dots || p.F[i] > 0)
	})
	if sign < 0 {
		slices.Reverse(cells)
	}
	return p.curve(cells, Column(cells, func(i int) float64 { return math.Abs(p.middle(i) - p.Center) }))
}

// reachingIn continues one side of a smooth profile to the centre, if it is level that far.
func (c Curve) reachingIn(p Profile) Curve {
	if len(c.X) == 0 || p.Style != Solid && p.Style != Dashed || c.Low != nil {
		return c
	}
	from := p.Center - c.X[0]/100
	if p.Radial > 0 {
		from = p.Center
	}
	if inner := p.AveragesOn([]float64{from, p.Center + c.X[0]/100})[0]; math.Abs(inner/c.Y[0]-1) < 0.05 {
		c.X, c.Y = slices.Insert(c.X, 0, 1e-6*c.X[0], c.X[0]/3), slices.Insert(c.Y, 0, inner, inner)
	}
	return c
}

// logRange returns the range of the values from a least x on. It leaves out tails far below the lowest peak.
func logRange(curves []Curve, leastX float64) (low, high float64) {
	low, lowestPeak := math.Inf(1), math.Inf(1)
	for _, c := range curves {
		peak := 0.0
		for i, y := range c.Y {
			if y > 0 && c.X[i] >= leastX {
				low, peak = min(low, y), max(peak, y)
			}
		}
		if peak > 0 {
			high, lowestPeak = max(high, peak), min(lowestPeak, peak)
		}
	}
	return max(low/2, 1e-5*lowestPeak, 1e-16*high), 2 * high
}
