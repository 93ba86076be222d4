package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"fpsolve/fp"
)

// mostSnapshots is the number of densities that one panel can tell apart.
const mostSnapshots = 7

// Profile is a density to draw.
type Profile struct {
	fp.Snapshot
	Label  string
	Colour color.Color
	Style  Style
	Errors []float64 // the half-width of a band about each cell's value; may be nil
}

// Snapshots returns a few of the snapshots, evenly spread and with the first and the last, coloured by time.
func Snapshots(snapshots []fp.Snapshot) (profiles []Profile) {
	kept := spread(snapshots, mostSnapshots)
	for i, s := range kept {
		profiles = append(profiles, Profile{Snapshot: s, Label: "t = " + number(s.T, 4), Colour: Ordered(i, len(kept))})
	}
	return profiles
}

// spread returns at most n of the items, with the first and the last.
func spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	kept := make([]T, n)
	for i := range kept {
		kept[i] = items[(i*(len(items)-1)+(n-1)/2)/(n-1)]
	}
	return kept
}

func (p Profile) middle(i int) float64 { return p.Edges[i]/2 + p.Edges[i+1]/2 }
func (p Profile) width(i int) float64  { return p.Edges[i+1] - p.Edges[i] }

// curve returns the given cells against a function of their middles.
func (p Profile) curve(cells []int, x func(middle float64) float64) Curve {
	c := Curve{Label: p.Label, Colour: p.Colour, Style: p.Style,
		X: column(cells, func(i int) float64 { return x(p.middle(i)) }), Y: column(cells, func(i int) float64 { return p.F[i] })}
	if p.Errors != nil {
		return c.WithErrors(column(cells, func(i int) float64 { return p.Errors[i] }))
	}
	return c
}

func (p Profile) cells(keep func(i int) bool) (cells []int) {
	for i := range p.F {
		if keep(i) {
			cells = append(cells, i)
		}
	}
	return cells
}

// DensityPanel draws f against x. It shows the part of the domain that has mass, and cuts off narrow peaks that would
// flatten everything else.
func DensityPanel(profiles []Profile) Panel {
	panel := Panel{X: Axis{Label: "position x"}, Y: Axis{Label: "density f"}}
	panel.X.Min, panel.X.Max = window(profiles)
	var peak, level float64
	for _, p := range profiles {
		panel.Curves = append(panel.Curves, p.curve(p.cells(func(int) bool { return true }), func(x float64) float64 { return x }))
		peak, level = max(peak, p.levelOver(0)), max(level, p.levelOver(0.03*(panel.X.Max-panel.X.Min)))
	}
	panel.Y.Max = 1.05 * peak
	if level > 0 && peak > 2*level {
		panel.Y.Max, panel.Y.Label = 1.3*level, "density f (peak cut off)"
	}
	return panel
}

// window returns the interval that holds nearly all mass of each profile, or all of their cells if that is not much more.
func window(profiles []Profile) (from, to float64) {
	const tail = 1e-4
	from, to = math.Inf(1), math.Inf(-1)
	left, right := from, to
	for _, p := range profiles {
		below := make([]float64, len(p.F)+1)
		for i, f := range p.F {
			below[i+1] = below[i] + f*p.width(i)
		}
		if total := below[len(p.F)]; total > 0 {
			first, _ := slices.BinarySearch(below, tail*total)
			last, _ := slices.BinarySearch(below, (1-tail)*total)
			from, to = min(from, p.Edges[max(first-1, 0)]), max(to, p.Edges[last])
			left, right = min(left, p.Edges[0]), max(right, p.Edges[len(p.F)])
		}
	}
	if pad := 0.15 * (to - from); to-from < 0.6*(right-left) {
		return max(left, from-pad), min(right, to+pad)
	}
	return left, right
}

// levelOver returns the height that the density reaches on a set of the given length.
func (p Profile) levelOver(length float64) float64 {
	cells := p.cells(func(i int) bool { return p.F[i] > 0 })
	slices.SortFunc(cells, func(i, j int) int { return cmp.Compare(p.F[j], p.F[i]) })
	for _, i := range cells {
		if length -= p.width(i); length <= 0 {
			return p.F[i]
		}
	}
	return 0
}

// LogLogPanel draws f against the distance from the centre, where a power law is a straight line.
// The left side is drawn too if it differs from the right.
func LogLogPanel(profiles []Profile) Panel {
	panel := Panel{X: Axis{Label: "distance from the centre |x − c|", Log: true}, Y: Axis{Label: "density f", Log: true}}
	from, to := window(profiles)
	lopsided, nearest, singular := false, math.Inf(1), false
	for _, p := range profiles {
		reach := max(p.Center-from, to-p.Center)
		distance := func(x float64) float64 { return math.Abs(x - p.Center) }
		// The innermost cell's average says little about a singular density.
		right := p.curve(p.cells(func(i int) bool { return p.Edges[i] > p.Center }), distance)
		left := p.curve(p.cells(func(i int) bool { return p.Edges[i+1] < p.Center }), distance)
		if len(right.X) == 0 {
			right = left
		} else if p.isLopsided() && p.Style == Solid {
			left.Label, left.Style, left.Low, lopsided = "", Dotted, nil, true
			panel.Curves = append(panel.Curves, left)
		}
		panel.Curves = append(panel.Curves, right)
		if len(right.X) > 0 {
			if p.Style != Dashed || math.IsInf(nearest, 1) { // a dashed reference does not widen the view
				nearest = min(nearest, slices.Min(right.X))
			}
			panel.X.Max = max(panel.X.Max, reach)
			singular = singular || p.levelOver(0) > 1.2*p.levelOver(4e-3*reach)
		}
	}
	if panel.X.Min = max(nearest, 1e-3*panel.X.Max); singular {
		panel.X.Min = max(nearest, 1e-6*panel.X.Max)
	}
	if lopsided {
		panel.Curves = append(panel.Curves, Curve{Label: "left of the centre", Style: Dotted, Colour: markGrey})
	}
	panel.Y.Min, panel.Y.Max = logRange(panel.Curves, panel.X.Min)
	return panel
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
	return max(low/2, 1e-7*lowestPeak, 1e-16*high), 2 * high
}

// isLopsided reports whether the two sides differ by more than noise in their first moments about the centre.
func (p Profile) isLopsided() bool {
	var signed, total float64
	for i, f := range p.F {
		moment := f * p.width(i) * (p.middle(i) - p.Center)
		signed, total = signed+moment, total+math.Abs(moment)
	}
	return math.Abs(signed) > 0.03*total
}

func densityFigure(profiles []Profile) Figure {
	return Figure{"density", []Panel{DensityPanel(profiles), LogLogPanel(profiles)}}
}
