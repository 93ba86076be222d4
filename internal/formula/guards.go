package formula

import (
	"math"
	"slices"
)

// guard is a factor or a condition. Wherever it is 0, or is not if negated, the node that it guards has no effect on the formula.
type guard struct {
	node    id
	negated bool
}

// guards returns for each node the few that lie on all ways from it to the root, which is the last in order.
func (g *graph) guards(order []id) map[id][]guard {
	const most = 4
	guards := map[id][]guard{}
	for _, at := range slices.Backward(order) {
		n := g.nodes[at]
		for k := 0; n.op != nil && k < n.op.arity; k++ {
			along := slices.Clone(guards[at][:min(len(guards[at]), most)])
			switch {
			case (n.op == multiply || n.op == both) && n.operands[0] != n.operands[1]:
				along = append(along, guard{node: n.operands[1-k]})
			case n.op == choose && k > 0:
				along = append(along, guard{n.operands[0], k == 2})
			}
			if others, seen := guards[n.operands[k]]; seen {
				along = slices.DeleteFunc(along, func(by guard) bool { return !slices.Contains(others, by) })
			}
			guards[n.operands[k]] = along
		}
	}
	return guards
}

// mask is a guard that can be enclosed.
type mask struct {
	value   *part
	negated bool
}

// trim cuts off the ends of an extent on which the mask hides an operation. Only an exact 0 counts, be it by underflow: a small
// factor may meet a large one further up.
func (m mask) trim(extent interval, variables func(panel interval) [columns]interval) interval {
	enclose := m.value.enclosure(variables)
	hides := func(panel interval) bool {
		v, _ := enclose(panel)
		if m.negated {
			return v.lo > 0 || v.hi < 0
		}
		return v == point(0)
	}
	// reach bisects for the last point up to which all is hidden. It stops short of that, so that a break there is still found.
	reach := func(end, other float64) float64 {
		if !hides(point(end)) {
			return end
		}
		hidden, open := end, other
		for range 64 {
			if middle := hidden/2 + open/2; hides(span(end, middle)) {
				hidden = middle
			} else {
				open = middle
			}
		}
		margin := min(1e-12*math.Abs(hidden)+1e-18*extent.width(), math.Abs(hidden-end))
		return hidden - math.Copysign(margin, other-end)
	}
	lo := reach(extent.lo, extent.hi)
	return interval{lo, reach(extent.hi, lo)}
}
