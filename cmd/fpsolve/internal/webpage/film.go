package webpage

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/gallery"
	"fpsolve/internal/check"
)

// These keep the page small.
const (
	mostFrames = 121
	mostCurves = 300  // in all frames
	mostPoints = 500  // of a curve
	steps      = 4000 // of x across the view
)

// film is what slider.js draws.
type film struct {
	Label    string  `json:"label"` // of x
	Quantity string  `json:"quantity"`
	Left     float64 `json:"left"`
	Right    float64 `json:"right"`
	Steps    int     `json:"steps"`
	Tracks   []track `json:"tracks"`
	Frames   []frame `json:"frames"`
}

type track struct {
	Label  string `json:"label"`
	Colour string `json:"colour"`
	Filled bool   `json:"filled"` // it is a histogram
}

type frame struct {
	Time   string  `json:"time"`
	Top    float64 `json:"top"`    // of a view that suits this time
	Curves []curve `json:"curves"` // one for each track
}

type curve struct {
	X      []int         `json:"x"`
	F      figure.Values `json:"f"`
	Points []point       `json:"points"`
}

type point struct {
	X    int    `json:"x"`
	Mass string `json:"mass"`
}

// filmOf returns nil unless there are two times or more. They are those of the first track.
func filmOf(tracks []gallery.Track) *film {
	tracks = slices.DeleteFunc(slices.Clone(tracks), func(t gallery.Track) bool { return len(t.Frames) < 2 })
	if len(tracks) == 0 {
		return nil
	}
	f := &film{Steps: steps, Quantity: figure.DensityLabel}
	var all []figure.Profile
	for _, t := range tracks {
		c := t.Colour
		f.Tracks = append(f.Tracks, track{t.Label, fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B), t.Frames[0].Style == figure.Stairs})
		all = append(all, t.Frames...)
	}
	view := figure.PositionAxis(all)
	if f.Label, f.Left, f.Right = view.Label, view.Min, view.Max; !(f.Left < f.Right) {
		return nil
	}
	if all[0].Radial > 3 { // f is then far from where the mass is
		f.Quantity = figure.ShellsLabel
		for j := range tracks {
			tracks[j].Frames = figure.PerRadius(tracks[j].Frames)
		}
	}
	for _, lead := range figure.Spread(tracks[0].Frames, min(mostFrames, mostCurves/len(tracks))) {
		now := frame{Time: figure.Number(lead.T, 4), Curves: make([]curve, len(tracks))}
		var shown []figure.Profile
		for j, t := range tracks {
			if i := slices.IndexFunc(t.Frames, func(p figure.Profile) bool { return p.T == lead.T }); i >= 0 {
				now.Curves[j], shown = f.curveOf(t.Frames[i]), append(shown, t.Frames[i])
			}
		}
		if top := figure.DensityAxis(shown, view).Max; check.IsFinite(top) {
			now.Top = rounded(top)
		}
		f.Frames = append(f.Frames, now)
	}
	return f
}

func (f *film) step(x float64) int {
	return int(math.Round(min(max((x-f.Left)/(f.Right-f.Left), -1), 2) * steps))
}

// curveOf keeps of points that are too close to tell apart the lowest and the highest.
func (f *film) curveOf(p figure.Profile) (c curve) {
	for _, mass := range p.Points {
		c.Points = append(c.Points, point{f.step(mass.X), figure.Number(mass.Mass, 4)})
	}
	line, width := p.Curve(), 1
	if len(line.X) > mostPoints {
		width = 2 * steps / mostPoints
	}
	for from, to := 0, 0; from < len(line.X); from = to {
		low, high := from, from
		for to = from; to < len(line.X) && f.step(line.X[to]) < f.step(line.X[from])+width; to++ {
			if line.Y[to] < line.Y[low] {
				low = to
			} else if line.Y[to] > line.Y[high] {
				high = to
			}
		}
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			c.X, c.F = append(c.X, f.step(line.X[i])), append(c.F, rounded(line.Y[i]))
		}
	}
	return c
}

func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 3, 64), 64) // it reads what it has written
	return x
}
