package adapt

import (
	"math"
	"slices"

	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

// tails counts those that are on their way to a better well. The consensus point moves once e^(−γF) f there rivals the bulk's,
// and a relative error anywhere along the tail carries on to its end. So each cell's weight is one over the mass beyond it.
type tails struct {
	beyond []float64 // the mass past each cell
	ahead  []float64 // the way from each cell to the well, in units of that cell
}

// tail is the cells from the bulk of the mass to a well.
type tail struct {
	bulk, end, step int // the first cell, the one after the last, and the direction
	well            float64
}

func (t *tails) weigh(v *View, weights []float64, centerWeight float64) {
	p, point, center := v.State.Profile, v.Center.Consensus, v.State.Place.Center
	bulk := medianCell(p.Mass)
	from := center + p.Y(p.Middle(bulk))
	for _, step := range [2]int{-1, 1} {
		k := slices.IndexFunc(point.Weight.Wells, func(well float64) bool { return (well-from)*float64(step) > 0 })
		if k < 0 {
			continue
		}
		well := point.Weight.Wells[k] // the deepest on that side
		way := t.measure(v, bulk, step, well)
		t.add(v, weights, way, centerWeight*math.Abs(well-from)*point.GibbsAt(well))
	}
}

func medianCell(masses []float64) (i int) {
	half := floats.Sum(masses) / 2
	for below := masses[0]; below < half && i+1 < len(masses); below += masses[i] {
		i++
	}
	return i
}

// measure sets beyond and ahead for the tail that leads to a well.
func (t *tails) measure(v *View, bulk, step int, well float64) tail {
	p := v.State.Profile
	n, way := len(p.Mass), tail{bulk: bulk, end: bulk, step: step, well: well}
	t.beyond, t.ahead = slab.Fit(t.beyond, n), slab.Fit(t.ahead, n)
	mass, noiseWay := 0.0, 0.0
	for i := (1 + step) / 2 * (n - 1); i != bulk-step; i -= step {
		t.beyond[i] = mass
		mass += p.Mass[i]
		cells := (well - v.State.Place.Center - p.Y(p.Middle(i))) * float64(step) / p.Widths[i]
		if cells <= -1 {
			continue
		}
		if way.end == bulk {
			way.end = i + step
		}
		// The way is shorter where the noise grows along it. Where the noise vanishes, the centre's motion may open it.
		length := noiseLength(v, i)
		noiseWay += length
		t.ahead[i] = lesser(math.Abs(cells), noiseWay/length)
	}
	return way
}

// add weighs a tail, where a unit of mass at its well would have the weight atWell.
func (t *tails) add(v *View, weights []float64, way tail, atWell float64) {
	p := v.State.Profile
	masses, floor := p.Mass, 1e-280*v.Model.Mass
	if tails := v.Epoch.Tails; v.Tails.Active() { // an error moves the tail by itself over the density, down to where that is thin
		for i, level := way.bulk, 0.0; i != way.end; i += way.step {
			level = max(masses[i]/p.Widths[i], level/2)
			weights[i] += junctionShare * narrowInTail(v, i) / ((level + tails.Thin) * tailReach * tails.Length)
		}
		return
	}
	for i, level := way.bulk, 0.0; i != way.end; i += way.step {
		level = masses[i] + t.beyond[i] + steepestTail*level + floor
		// A tail that falls far faster than it may to count at the well, as before a shock, does not get there.
		steep := (1 - t.beyond[i]/level) * t.ahead[i] / (3 * (5 + math.Log1p(level*atWell)))
		weights[i] += lesser(atWell, tailShare/level) / (1 + (steep*steep)*(steep*steep))
	}
}

// noiseLength is in proportion to that of cell i, in a measure in which the noise is the same everywhere.
func noiseLength(v *View, i int) float64 {
	diffusion := v.Flux.Between.Diffusion
	return math.Sqrt(v.State.Profile.Capacity[i] / (diffusion[i] + diffusion[i+1] + 1e-200))
}
