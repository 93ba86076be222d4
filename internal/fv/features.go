package fv

import (
	"cmp"
	"math"
	"slices"
)

// features are the places where a model's solution needs small cells, as distances from the initial centre.
type features struct {
	*Model
	Depth
	spots  []spot
	band   spot       // asks for strength cells per unit length, within its width
	edges  []float64  // jumps and point masses of the initial data
	extent [2]float64 // of the mass on each side
}

// quantiles is how many of them stand for the initial data.
const quantiles = 32

func findFeatures(m *Model, d Depth) *features {
	f := &features{Model: m, Depth: d}
	walls := [2]float64{m.Left - m.Center, m.Right - m.Center}
	for side, share := range [2]float64{1e-5, 1 - 1e-5} {
		toward := math.Copysign(1, float64(side)-0.5)
		f.extent[side] = min(max((m.Initial.Quantile(share)-m.Center)*toward, 4*m.steadyWidth()), math.Abs(walls[side]))
	}
	f.findPeaks()
	for _, atom := range m.Initial.PointMasses() {
		f.edges = append(f.edges, atom.X-m.Center)
		f.addPointMass(atom)
	}
	for side, wall := range walls {
		f.addRim(side, wall)
		f.addJump([2]float64{m.Left, m.Right}[side])
	}
	for _, x := range m.Initial.Jumps() {
		f.edges = append(f.edges, x-m.Center)
		f.addJump(x)
	}
	f.findSilences()
	return f
}

// density returns the cells wanted per unit length on one side, up to a factor.
func (f *features) density(p *Plan, side int, wall float64) func(y float64) float64 {
	widening, length := p.widening[side], math.Abs(wall)
	core := min(p.core/widening, length/10)
	extent := max(f.extent[side], core)
	reached := max(f.extent[0], f.extent[1]) // a moving centre sweeps mass to both sides
	if f.Weight != nil {
		extent = max(extent, min(reached, length*widening)/widening)
	}
	// The drift contracts the data from extent to inner, while the noise blurs them on the scale of their distance.
	steady := 4 * f.steadyWidth()
	inner := max(extent*math.Exp(-f.Lambda*f.Final), steady, core)
	if p.shrinking != nil {
		final, _ := p.shrinking.at(f.Final)
		inner /= final
	}
	inner = min(inner, extent)
	blur := 0.5 * f.Diffusion * f.Core.H2 / f.Lambda
	return func(y float64) float64 {
		distance := math.Sqrt(y*y + inner*inner)
		noise := blur / (distance * distance)
		if f.Core.Eta != 0 {
			noise *= math.Pow(distance, 2*f.Core.Eta)
		}
		beyond := y * y / (extent * extent)
		detail := 1 / math.Sqrt(0.02+min(noise, 0.05)*(1-inner/extent)*math.Log1p(extent/distance))
		density := 1/math.Sqrt(y*y+core*core) + detail/distance/math.Sqrt(1+beyond*beyond)
		if f.band.strength > 0 {
			density += f.band.strength / math.Sqrt(1+math.Pow((y-f.band.at)/f.band.width, 6))
		}
		for _, s := range f.spots {
			density += s.strength / math.Sqrt((y-s.at)*(y-s.at)+s.width*s.width)
		}
		return density
	}
}

// breaks returns the points between the centre and a wall that should be edges, from the inside out. A jump inside
// a cell would leave an error that does not extrapolate.
func (f *features) breaks(wall float64, density func(float64) float64) []float64 {
	candidates := slices.Clone(f.edges)
	slices.SortFunc(candidates, func(a, b float64) int { return cmp.Compare(a/wall, b/wall) })
	var breaks []float64
	last := 0.0
	for _, y := range candidates {
		if share := y / wall; share > 0 && share < 1 && min(math.Abs(y-last), math.Abs(wall-y))*density(y) > 0.05 {
			breaks, last = append(breaks, y), y
		}
	}
	return breaks
}
