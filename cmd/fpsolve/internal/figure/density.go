package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The names of f, and of the mass in a shell over its thickness.
const (
	DensityLabel = "density f"
	ShellsLabel  = "mass per unit radius"
	cutOff       = " (peak cut off)"
)

// PositionAxis shows the part of the domain in which the profiles have mass.
func PositionAxis(profiles []Profile) Axis {
	axis := Axis{Label: "position x"}
	if axis.Min, axis.Max = window(profiles); isRadial(profiles) {
		axis.Label, axis.Min = radiusLabel(profiles), profiles[0].Edges[0]
	}
	return axis
}

func isRadial(profiles []Profile) bool { return len(profiles) > 0 && profiles[0].Radial > 0 }

func radiusLabel(profiles []Profile) string {
	return fmt.Sprintf("radius r in %d dimensions", profiles[0].Radial)
}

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

// DensityAxis cuts off narrow peaks, and towering initial data, that would flatten everything else in the given view.
func DensityAxis(profiles []Profile, view Axis) Axis {
	peak, level := heights(profiles, view)
	if len(profiles) > 1 && profiles[0].T == 0 && profiles[1].T > 0 {
		if later, _ := heights(profiles[1:], view); later > 0 && level > 4*later {
			level = later
		}
	}
	if level > 0 && peak > 2*level {
		return Axis{Label: DensityLabel + cutOff, Max: 1.3 * level}
	}
	return Axis{Label: DensityLabel, Max: 1.05 * peak}
}

// DensityPanel draws f against x, and an arrow for each condensate.
func DensityPanel(profiles []Profile) Panel { return densityPanel(profiles, PositionAxis(profiles)) }

func densityPanel(profiles []Profile, view Axis) Panel {
	panel := Panel{X: view, Y: DensityAxis(profiles, view)}
	for _, p := range profiles {
		panel.Curves = append(panel.Curves, p.Curve())
		for _, point := range p.Points {
			panel.Marks = append(panel.Marks, Mark{Label: "condensate, a point mass", At: point.X, Arrow: true, Colour: Distinct(1)})
		}
	}
	return panel
}

// ShellsPanel draws where the mass of radial profiles is, which f hides in many dimensions.
func ShellsPanel(profiles []Profile) Panel {
	panel := densityPanel(PerRadius(profiles), PositionAxis(profiles))
	panel.Y.Label = strings.Replace(panel.Y.Label, DensityLabel, ShellsLabel, 1)
	return panel
}

// TailsPanel draws log f against x.
func TailsPanel(profiles []Profile) Panel {
	panel := DensityPanel(profiles)
	ceiling := 30 * panel.Y.Max
	panel.Y = Axis{Label: DensityLabel, Log: true}
	if panel.Y.Min, panel.Y.Max = logRange(profiles, panel, ceiling); panel.Y.Max > ceiling {
		panel.Y.Label, panel.Y.Max = DensityLabel+cutOff, ceiling
	}
	for i, p := range profiles {
		if c := &panel.Curves[i]; p.T == 0 && p.Style != Dashed { // initial data may jump from 0, as a point mass does
			c.Y = Column(c.Y, func(f float64) float64 { return max(f, panel.Y.Min/1e3) })
		}
	}
	return panel
}

// DistanceAxis is the logarithmic axis of the distance from the centre.
func DistanceAxis(profiles []Profile) Axis {
	if isRadial(profiles) {
		return Axis{Label: radiusLabel(profiles), Log: true}
	}
	return Axis{Label: "distance from the centre |x − c|", Log: true}
}

// LogLogPanel draws f against the distance from the centre, where a power law is a straight line.
// The left side is drawn too if it differs from the right.
func LogLogPanel(profiles []Profile) Panel {
	panel := Panel{X: DistanceAxis(profiles), Y: Axis{Label: DensityLabel, Log: true}}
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
	panel.Y.Min, panel.Y.Max = logRange(profiles, panel, math.Inf(1))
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

// logRange returns the range of the values in a panel's view. It leaves out tails that lie far below the lowest peak
// and hold little mass, and on a line the densities of which next to nothing is left.
func logRange(profiles []Profile, panel Panel, ceiling float64) (low, high float64) {
	low = math.Inf(1)
	var peaks []float64
	for _, c := range panel.Curves {
		peak := 0.0
		for i, y := range c.Y {
			if y > 0 && c.X[i] >= panel.X.Min {
				low, peak = min(low, y), max(peak, y)
			}
		}
		peaks, high = append(peaks, peak), max(high, peak)
	}
	negligible, floor := 1e-11*min(high, ceiling), 1e-5*min(high, ceiling)
	if isRadial(profiles) {
		negligible = 0
	}
	for _, peak := range peaks {
		if peak > negligible {
			floor = min(floor, 1e-5*peak)
		}
	}
	for _, p := range profiles {
		if level := p.levelHolding(0.99); level > negligible {
			floor = min(floor, level)
		}
	}
	return max(low/2, floor), 2 * high
}
