package observe

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

// DataTol is the relative error of integrals against the initial data.
const DataTol = 1e-12

// integrateData integrates a function against the initial data themselves, and not against what a mesh makes of them. The
// function may break or peak at the given points. Where it is not finite it counts as 0, except on a point mass.
func integrateData(m *model.Model, φ survey.Function, cuts []float64) (sum Integral) {
	const mostPanels = 20_000
	data, value := m.Initial.Measure, []float64{0}
	edges := slices.Concat(cuts, data.Jumps(), []float64{m.Domain.Left, m.Domain.Right})
	for _, share := range [...]float64{1e-15, 1e-9, 1e-5, 0.002, 0.1, 0.4} {
		edges = append(edges, data.Quantile(share), data.Quantile(1-share))
	}
	for _, atom := range data.PointMasses() {
		φ(value, []float64{atom.X})
		sum.Value, sum.Size = sum.Value+atom.Mass*value[0], sum.Size+atom.Mass*math.Abs(value[0])
		edges = append(edges, atom.X)
	}
	slices.Sort(edges)
	edges = slices.Compact(slices.DeleteFunc(edges, func(x float64) bool { return x != m.Domain.Clamp(x) }))
	var panels []panel
	size := sum.Size
	for k, right := range edges[1:] {
		panels = append(panels, newPanel(data, φ, edges[k], right))
		size += panels[k].size
	}
	for k := 0; k < len(panels); k++ {
		p := panels[k]
		middle := p.left/2 + p.right/2
		if p.err > DataTol/10*max(size, sum.Size) && len(panels) < mostPanels && p.left < middle && middle < p.right {
			panels = append(panels, newPanel(data, φ, p.left, middle), newPanel(data, φ, middle, p.right))
			continue
		}
		sum.Value, sum.Size, sum.Error = sum.Value+p.value, sum.Size+p.size, sum.Error+p.err
	}
	return Integral{m.Mass * sum.Value, m.Mass * sum.Size, m.Mass * sum.Error}
}

// panel is the integrals over an interval without its point masses, and their error.
type panel struct{ left, right, value, size, err float64 }

// newPanel takes the exact mass times a weighted mean of φ, so that a singularity of the data costs little. Two Gauss rules
// give the error.
func newPanel(data *grid.Measure, φ survey.Function, left, right float64) panel {
	p, rules := panel{left: left, right: right}, gaussRules()
	mass := data.Between(math.Nextafter(left, right), math.Nextafter(right, left))
	if mass == 0 {
		return p
	}
	var x, values [coarseNodes + fineNodes]float64
	for k, node := range rules.nodes {
		x[k] = left + (right-left)*node
	}
	φ(values[:], x[:])
	variation := math.Abs(values[len(x)-1] - values[coarseNodes])
	if !check.IsFinite(variation) {
		variation = 0
	}
	mean := func(from, to int) (value, size, total float64) {
		for k := from; k < to; k++ {
			weight := rules.weights[k]*data.At(x[k]) + 1e-300
			if total += weight; check.IsFinite(values[k]) {
				value, size = value+weight*values[k], size+weight*math.Abs(values[k])
			}
		}
		return value / total, size / total, total
	}
	coarse, _, _ := mean(0, coarseNodes)
	fine, size, total := mean(coarseNodes, len(x))
	unseen := min(math.Abs(total*(right-left)-mass), mass) // as in a peak between the nodes
	p.value, p.size = mass*fine, mass*size
	p.err = mass*math.Abs(fine-coarse) + unseen*variation
	return p
}

const coarseNodes, fineNodes = 8, 11

type rules struct {
	nodes, weights [coarseNodes + fineNodes]float64
}

var gaussRules = sync.OnceValue(func() *rules {
	r := new(rules)
	quad.Legendre{}.FixedLocations(r.nodes[:coarseNodes], r.weights[:coarseNodes], 0, 1)
	quad.Legendre{}.FixedLocations(r.nodes[coarseNodes:], r.weights[coarseNodes:], 0, 1)
	return r
})
