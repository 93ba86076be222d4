// Package figure draws panels of curves, densities and maps as PNG, SVG or PDF.
// Any numbers may be given: what an axis cannot show, such as NaN or a zero on a log axis, leaves a gap.
package figure

import "image/color"

// Figure is a grid of panels above one legend. Curves with the same label share an entry in it.
type Figure struct {
	Name        string // of its file, without the extension
	Caption     string // for a page that shows it
	Panels      []Panel
	ThreeAcross bool     // panels stand three to a row, as an odd number does anyway; otherwise two
	Order       []string // labels that lead the legend, where the order of drawing would not do
}

// Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Curves []Curve
	Marks  []Mark
	Map    *Map `json:"-"` // lies under the curves; may be nil
}

// Axis says how to show one coordinate.
type Axis struct {
	Label    string
	Log      bool     // falls back to linear if no value is above 0
	Min, Max float64  // equal ends leave the range to the data
	Whole    bool     // ticks stand only at whole numbers
	Names    []string // of the values 0, 1, 2, …, for categories
}

// TimeAxis and VAxis are the axes of V(t).
var (
	TimeAxis = Axis{Label: "time t"}
	VAxis    = Axis{Label: "V = ∫ (x − x*)² f dx", Log: true}
)

// Style is the way a curve is drawn.
type Style int

// The styles. Where a curve has Low and High, lines get a band and dots get bars. Their numbers are stored in files.
const (
	Solid Style = iota
	Dashed
	Dotted
	Dots
	JoinedDots
	Stairs // a thin line, for a histogram
	Thick
)

// Curve is a series of points.
type Curve struct {
	Label     string // "" keeps it out of the legend
	X, Y      Values
	Low, High Values // may be nil
	Style     Style
	Colour    color.NRGBA // the zero value is black
}

// WithErrors returns the curve with a band or bars of the given half-widths.
func (c Curve) WithErrors(margins []float64) Curve {
	c.Low, c.High = make([]float64, len(c.Y)), make([]float64, len(c.Y))
	for i, y := range c.Y {
		c.Low[i], c.High[i] = y-margins[i], y+margins[i]
	}
	return c
}

// Mark is a line across a panel, upright unless it is Level. One beyond the axes is left out.
type Mark struct {
	Label  string
	At     float64
	Level  bool
	Arrow  bool        // it stands for a point mass
	Colour color.NRGBA // the zero value is black
}

// Column collects one number of each row.
func Column[Row any](rows []Row, value func(Row) float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = value(row)
	}
	return values
}

// Spread returns at most n of the items, evenly spaced, with the first and the last.
func Spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	kept := make([]T, n)
	for i := range kept {
		kept[i] = items[(i*(len(items)-1)+(n-1)/2)/(n-1)]
	}
	return kept
}
