package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/slab"
)

// addTails counts the tails that are on their way to a better well. They need relative accuracy all the way from the bulk
// of the mass.
func (t *track) addTails(p *profile.Profile, weights []float64, center, urgency float64) {
	bulk := 0
	for below := p.Mass[0]; below < t.Mass/2; below += p.Mass[bulk] {
		bulk++
	}
	t.withheld = 0
	from := center + p.Y(p.Middle(bulk))
	for _, side := range [2]int{-1, 1} {
		if k := slices.IndexFunc(t.Moving.Wells, func(well float64) bool { return (well-from)*float64(side) > 0 }); k >= 0 {
			well := t.Moving.Wells[k] // the deepest
			end := t.addTail(p, weights, bulk, side, well-center, urgency*math.Abs(well-from)*t.Moving.ShareAt(well))
			if t.underflowHides(p, bulk, end, side, center, well) {
				t.withheld = max(t.withheld, math.Abs(well-center))
			}
		}
	}
}

// addTail counts the cells from the bulk to a well at the given distance from the centre, where a unit of mass would have
// the weight pull. It returns the cell after them.
func (t *track) addTail(p *profile.Profile, weights []float64, bulk, side int, well, pull float64) (end int) {
	const (
		share    = 0.01 // of a tail's relative error that counts in each cell
		steepest = 0.05 // ratio of two neighbours in a tail that is still resolved
	)
	n := len(p.Mass)
	t.factors, t.ahead = slab.Fit(t.factors, n), slab.Fit(t.ahead, n)
	beyond, ahead := t.factors, t.ahead // beyond is the mass past each cell
	end, mass, noiseWay := bulk, 0.0, 0.0
	for i := (1 + side) / 2 * (n - 1); i != bulk-side; i -= side {
		beyond[i], mass = mass, mass+p.Mass[i]
		way := (well - p.Y(p.Middle(i))) * float64(side) / p.Widths[i]
		if way <= -1 {
			continue
		}
		if end == bulk {
			end = i + side
		}
		// The way is shorter where the noise grows along it. Where the noise vanishes, the centre's motion may open it.
		crossing := t.crossing(i)
		noiseWay += crossing
		ahead[i] = lesser(math.Abs(way), noiseWay/crossing)
	}
	for i, level := bulk, 0.0; i != end; i += side {
		level = p.Mass[i] + beyond[i] + steepest*level + 1e-280*t.Mass
		// A tail that falls far faster than it may to count at the well, as before a shock, does not get there.
		steep := (1 - beyond[i]/level) * ahead[i] / (3 * (5 + math.Log1p(level*pull)))
		weights[i] += lesser(pull, share/level) / (1 + (steep*steep)*(steep*steep))
	}
	return end
}

// crossing is in proportion to the length of cell i, in a measure in which the noise is the same everywhere.
func (t *track) crossing(i int) float64 {
	diffusion := t.Flux.Between.Diffusion
	return math.Sqrt(t.Cells.Capacity[i] / (diffusion[i] + diffusion[i+1] + 1e-200))
}

// underflowHides reports whether the tail from the bulk to the cell before end sinks below underflow, and would draw the
// consensus point toward the well if it went on as the Gaussian with its last slope.
func (t *track) underflowHides(p *profile.Profile, bulk, end, side int, center, well float64) bool {
	c, last := t.Moving, end-side
	for (last-bulk)*side > 0 && !c.Counts(p.Mass[last]) {
		last -= side
	}
	if last == end-side || last == bulk || p.Mass[last+side] == 0 {
		return false
	}
	depth, fall := math.Log(t.Mass/p.Mass[last]), math.Log(p.Mean(last)/p.Mean(last+side))
	draws := func(x, cells float64) bool {
		further := 1 + fall*cells/(2*depth)
		return c.LogShareAt(x)+math.Log(t.Mass) > depth*further*further
	}
	if !draws(well, 0) {
		return false
	}
	unit := t.crossing(last)
	for i, cells := last+side, 0.0; i != end-side; i += side {
		if cells += t.crossing(i) / unit; draws(center+p.Y(p.Middle(i)), cells) {
			return true
		}
	}
	return draws(well, t.ahead[last])
}
