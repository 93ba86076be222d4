package gallery

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/fp"
)

// course is how one density went on in time: as it was reported, and as a run for the figures traced it.
type course struct {
	rows, curve       *stored.Table    // the curve has no rows unless some are close enough to be joined
	snapshots, frames []figure.Profile // the frames are the snapshots unless the course was traced
	suffix            string           // of its columns, where a table holds several coordinates
	periods           int              // the swings of V, which the times of a curve or a map must be able to follow
	swarm, traced     bool
}

// courseFiles names where a course is stored.
type courseFiles struct {
	series, density, curves, frames string
	condensates, frameCondensates   string
	swarm                           bool
}

var (
	ofEquation = courseFiles{report.SeriesFile, report.DensityFile, report.CurvesFile, report.FramesFile, report.CondensatesFile, report.FrameCondensatesFile, false}
	ofSwarm    = courseFiles{report.SeriesFile, report.DensityFile, report.SwarmCurvesFile, report.SwarmFramesFile, "", "", true}
)

// read returns the course of a coordinate, which is 0 unless the result has several.
func (f courseFiles) read(r *stored.Result, coordinate int) course {
	c := course{rows: r.Table(f.series, "t"), curve: &stored.Table{}, swarm: f.swarm}
	if coordinate > 0 {
		c.suffix = fmt.Sprint(coordinate)
	}
	profiles := func(file, condensates string, rows *stored.Table) []figure.Profile {
		if lists := r.Densities(file, "coordinate"); max(coordinate, 1) <= len(lists) {
			return placeCondensates(r, c.profiles(r, lists[max(coordinate, 1)-1], rows), condensates, rows)
		}
		return nil
	}
	c.snapshots = profiles(f.density, f.condensates, c.rows)
	if c.frames = c.snapshots; isDense(c.rows.Column("t")) {
		c.curve = c.rows
	}
	if c.traced = r.Has(f.curves); c.traced {
		traced := r.Table(f.curves, "t")
		if c.frames = profiles(f.frames, f.frameCondensates, traced); !f.swarm || c.curve.Rows == 0 { // a swarm's own rows have its own noise
			c.curve = traced
		}
	}
	if f.swarm {
		c.snapshots, c.frames = pooled(r, c.snapshots), pooled(r, c.frames)
	} else if c.periods = periodsOf(c.curve.Column("V" + c.suffix)); c.curve.Rows < 8*c.periods {
		c.curve = &stored.Table{}
	}
	return c
}

func periodsOf(v []float64) int { return figure.Turns(figure.Column(v, math.Log)) / 2 }

// isDense reports whether straight lines between these times would pass for the solution.
func isDense(t []float64) bool {
	const leastIntervals = 50
	for i := 1; i < len(t); i++ {
		if !(t[i]-t[i-1] <= 1.001*t[len(t)-1]/leastIntervals && t[i] > t[i-1]) {
			return false
		}
	}
	return len(t) > leastIntervals
}

// profiles gives densities their centres and condensates, from the rows at their times.
func (c course) profiles(r *stored.Result, snapshots []fp.Snapshot, rows *stored.Table) (profiles []figure.Profile) {
	times, centers, condensates := rows.Column("t"), rows.Column("center"+c.suffix), rows.Column("condensate"+c.suffix)
	for _, s := range snapshots {
		p := figure.Profile{Snapshot: s, Radial: dimensionOf(r)}
		if i, found := slices.BinarySearch(times, s.T); found {
			if p.Center = centers[i]; condensates[i] > 0 {
				p.Condensate = condensates[i]
			}
		}
		if c.swarm {
			p.Style = figure.Stairs
		}
		profiles = append(profiles, p)
	}
	return profiles
}

// pooled returns histograms on bins that are wide enough for the size of the swarm.
func pooled(r *stored.Result, histograms []figure.Profile) (wider []figure.Profile) {
	for _, p := range histograms {
		wider = append(wider, p.Pooled(stored.Number(r.Settings, "mass")/stored.Number(r.Settings, "particles")))
	}
	return wider
}

// dimensionOf is 0 for a result on a line.
func dimensionOf(r *stored.Result) int {
	d, _ := r.Settings.Get("radial").(float64)
	return int(d)
}

func hasOwnDrift(r *stored.Result) bool {
	return r.Settings.Get("drift") != nil || r.Settings.Get("interaction") != nil
}

// quantity names a column of a series, such as V, or with the number 2 the column observed2.
type quantity struct{ stem, number string }

func (q quantity) in(t *stored.Table) []float64 { return t.Column(q.stem + q.number) }

func (q quantity) standardErrors(swarm *stored.Table) []float64 {
	if name := q.stem + "_standard_error" + q.number; swarm.Has(name) {
		return swarm.Column(name)
	}
	return swarm.Column(q.stem + "_error" + q.number)
}

// curves draws a quantity: a line where it is known densely, and dots at the reported rows where those are few or all
// there is. Dots are never joined, since the solution may do anything between them.
func (c course) curves(q quantity, label string, colour color.NRGBA) (curves []figure.Curve) {
	const fewRows = 20
	of := func(t *stored.Table, style figure.Style) figure.Curve {
		number := q.number + c.suffix
		margins := t.Column(q.stem + "_error" + number)
		if c.swarm {
			margins = figure.Column(q.standardErrors(t), func(e float64) float64 { return 2 * e })
		}
		curve := figure.Curve{Label: label, X: t.Column("t"), Y: t.Column(q.stem + number), Style: style, Colour: colour}
		if slices.ContainsFunc(margins, isPositive) {
			return curve.WithErrors(margins)
		}
		return curve
	}
	if c.curve.Rows > 0 {
		curves = append(curves, of(c.curve, figure.Solid))
	}
	if c.curve.Rows == 0 || c.rows.Rows <= fewRows {
		curves = append(curves, of(c.rows, figure.Dots))
	}
	return curves
}

func isPositive(x float64) bool { return x > 0 }

// reaches reports whether a column is ever above 0.
func (c course) reaches(column string) bool {
	return slices.ContainsFunc(c.rows.Column(column+c.suffix), isPositive) || slices.ContainsFunc(c.curve.Column(column+c.suffix), isPositive)
}

// blowupMark marks the blow-up time, if there is one, with the digits that its error supports.
func blowupMark(time, err float64) []figure.Mark {
	if math.IsNaN(time) {
		return nil
	}
	digits := 3
	if err > 0 && time > 0 {
		digits = int(min(max(math.Log10(time/err), 1), 5))
	}
	return []figure.Mark{{Label: "blow-up, t = " + figure.Number(time, digits), At: time, Colour: figure.Distinct(1)}}
}

func markOfBlowup(b record.Object) []figure.Mark {
	return blowupMark(stored.Number(b, "time"), stored.Number(b, "error"))
}

// adviseOfDots tells why a figure has no curves.
func (g *Gallery) adviseOfDots(c course) {
	if c.curve.Rows == 0 && c.traced {
		g.Warnings = append(g.Warnings, "the solution swings too often for curves, and the reported times are drawn as dots; shorten --time")
	} else if c.curve.Rows == 0 && c.rows.Rows > 1 {
		g.Warnings = append(g.Warnings, fmt.Sprintf("the result holds only %d times, which are drawn as dots; for curves, run it again with --plot", c.rows.Rows))
	}
}
