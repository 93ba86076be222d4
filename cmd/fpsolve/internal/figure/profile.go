package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/steady"
)

// Profile is a density to draw. Unless its style is Stairs or Dots, it is taken for averages of a smooth curve.
type Profile struct {
	fp.Snapshot
	Radial int         // the dimension, if x is a radius
	Points []PointMass // the condensates, which the cells leave out
	Label  string
	Colour color.NRGBA
	Style  Style
	Errors []float64 // the half-width of a band about each cell's value; may be nil
}

// PointMass is a condensate.
type PointMass struct{ X, Mass float64 }

// SteadyProfile returns the closed form as a profile to draw.
func SteadyProfile(p steady.Problem, state *steady.State) Profile {
	s := fp.Snapshot{Center: p.Center}
	s.Edges, s.F = state.Cells()
	return Profile{Snapshot: s, Radial: p.Radial, Label: "steady state", Style: Dashed}
}

// middle is the mean position in a cell. That of a shell lies far out in many dimensions.
func (p Profile) middle(i int) float64 {
	if p.Radial == 0 || p.width(i) < 1e-6*p.Edges[i] {
		return p.Edges[i]/2 + p.Edges[i+1]/2
	}
	d, ratio := float64(p.Radial), math.Log(p.Edges[i]/p.Edges[i+1])
	return p.Edges[i+1] * d / (d + 1) * math.Expm1((d+1)*ratio) / math.Expm1(d*ratio)
}

func (p Profile) width(i int) float64 { return p.Edges[i+1] - p.Edges[i] }

// volume is the length of an interval, or the volume of a shell.
func (p Profile) volume(from, to float64) float64 {
	if p.Radial == 0 {
		return to - from
	}
	d := float64(p.Radial)
	logGamma, _ := math.Lgamma(d/2 + 1)
	ball := func(r float64) float64 { return math.Exp(d*math.Log(max(r, 0)*math.SqrtPi) - logGamma) }
	return ball(to) - ball(from)
}

// MassBetween returns the mass of the cells in an interval.
func (p Profile) MassBetween(from, to float64) (mass float64) {
	i, _ := slices.BinarySearch(p.Edges, from)
	for i = max(i-1, 0); i < len(p.F) && p.Edges[i] < to; i++ {
		mass += p.F[i] * max(0, p.volume(max(from, p.Edges[i]), min(to, p.Edges[i+1])))
	}
	return mass
}

// AveragesOn returns the averages of the cells between other edges.
func (p Profile) AveragesOn(edges []float64) []float64 {
	f := make([]float64, len(edges)-1)
	for i := range f {
		if volume := p.volume(edges[i], edges[i+1]); volume > 0 {
			f[i] = p.MassBetween(edges[i], edges[i+1]) / volume
		}
	}
	return f
}

// WithoutSlivers joins each cell that is far narrower than its neighbours to one of them. In a histogram such a cell
// holds a particle or none, and would show as a spike or a crack.
func (p Profile) WithoutSlivers() Profile {
	const sliver = 0.3
	n := len(p.F)
	if n < 3 || p.Errors != nil {
		return p
	}
	edges := slices.Clone(p.Edges)
	for i := range n {
		before, after := p.width(max(i-1, 1-i)), p.width(min(i+1, 2*n-3-i)) // an end has one neighbour
		if p.width(i) >= sliver*min(before, after) {
			continue
		}
		if i == 0 || i < n-1 && after < before {
			edges[i+1] = math.NaN()
		} else {
			edges[i] = math.NaN()
		}
	}
	if edges = slices.DeleteFunc(edges, math.IsNaN); len(edges) <= n {
		p.F, p.Edges = p.AveragesOn(edges), edges
	}
	return p
}

// Pooled joins a histogram's bins while they are narrow and hold so few particles, of the given mass each, that their
// noise would hide the shape.
func (p Profile) Pooled(particle float64) Profile {
	const enough, leastBins = 500, 30
	from, to := window([]Profile{p})
	edges, held := p.Edges[:1:1], 0.0
	for i, f := range p.F {
		mass := f * p.volume(p.Edges[i], p.Edges[i+1])
		if held += mass; i > 0 && !(held <= enough*particle && p.Edges[i+1]-edges[len(edges)-1] <= (to-from)/leastBins) {
			edges, held = append(edges, p.Edges[i]), mass
		}
	}
	if edges = append(edges, p.Edges[len(p.F)]); len(edges) < len(p.Edges) {
		p.F, p.Edges = p.AveragesOn(edges), edges
	}
	return p
}

// PerRadius turns radial profiles into densities of the radius.
func PerRadius(profiles []Profile) (turned []Profile) {
	for _, p := range profiles {
		f := make([]float64, len(p.F))
		for i := range f {
			f[i] = p.F[i] * p.volume(p.Edges[i], p.Edges[i+1]) / p.width(i)
		}
		p.F, p.Radial, p.Errors = f, 0, nil
		turned = append(turned, p)
	}
	return turned
}

// cells returns the cells to draw. It leaves out those that a condensate was taken from: they hold only a remainder,
// and would show as a dip in an infinite peak.
func (p Profile) cells(keep func(i int) bool) (cells []int) {
	hollow := make([]bool, len(p.F))
	for _, point := range p.Points {
		first, _ := slices.BinarySearch(p.Edges, point.X)
		for _, step := range []int{-1, 1} {
			for i := first + min(step, 0); i+step >= 0 && i+step < len(p.F) && i >= 0 && i < len(p.F); i += step {
				if p.F[i] > 0 && p.F[i] >= p.F[i+step] || p.width(i) > 1e-3*(p.Edges[len(p.F)]-p.Edges[0]) {
					break
				}
				hollow[i] = true
			}
		}
	}
	for i := range p.F {
		if !hollow[i] && keep(i) {
			cells = append(cells, i)
		}
	}
	return cells
}

// curve returns the given cells at the given places.
func (p Profile) curve(cells []int, x []float64) Curve {
	c := Curve{Label: p.Label, Colour: p.Colour, Style: p.Style, X: x, Y: Column(cells, func(i int) float64 { return p.F[i] })}
	if p.Errors != nil {
		return c.WithErrors(Column(cells, func(i int) float64 { return p.Errors[i] }))
	}
	return c
}

// Curve returns f against x.
func (p Profile) Curve() Curve {
	p = p.WithoutSlivers()
	cells := p.cells(func(int) bool { return true })
	if p.Style == Stairs {
		var twice []int
		var x []float64
		for _, i := range cells {
			twice, x = append(twice, i, i), append(x, p.Edges[i], p.Edges[i+1])
		}
		return p.curve(twice, x)
	}
	c := p.curve(cells, Column(cells, p.middle))
	if n := len(cells); p.Style != Dots && p.Errors == nil && n > 1 { // from the last middles on to the walls
		left, right := p.Edges[cells[0]], p.Edges[cells[n-1]+1]
		onward := func(i, j int, x float64) float64 { return max(0, c.Y[i]+(c.Y[j]-c.Y[i])*((x-c.X[i])/(c.X[j]-c.X[i]))) }
		first := onward(0, 1, left)
		if p.Radial > 0 && left == 0 { // f is level at the origin
			first = c.Y[0]
		}
		c.X, c.Y = slices.Concat(Values{left}, c.X, Values{right}), slices.Concat(Values{first}, c.Y, Values{onward(n-1, n-2, right)})
	}
	return c
}

// levelOver returns the height that the density reaches on a set of the given length.
func (p Profile) levelOver(length float64) float64 { return p.level(length, p.width) }

// levelHolding returns the height above which the density has the given share of its mass.
func (p Profile) levelHolding(share float64) float64 {
	return p.level(share*p.MassBetween(math.Inf(-1), math.Inf(1)), func(i int) float64 { return p.F[i] * p.volume(p.Edges[i], p.Edges[i+1]) })
}

// level returns the height at which the densest cells together have reached a size.
func (p Profile) level(total float64, size func(cell int) float64) float64 {
	cells := p.cells(func(i int) bool { return p.F[i] > 0 })
	slices.SortFunc(cells, func(i, j int) int { return cmp.Compare(p.F[j], p.F[i]) })
	for _, i := range cells {
		if total -= size(i); total <= 0 {
			return p.F[i]
		}
	}
	return 0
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
