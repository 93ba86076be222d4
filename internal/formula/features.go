package formula

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// FeaturesOfXYT returns the finder for a formula in x, y and t, or in some of them.
//
// Each operation is judged by itself, with interval arithmetic on its operands. It has a break where it changes its branch, and
// a scale where its argument changes quickly. So no feature is lost, however narrow it is or however small beside other terms.
func FeaturesOfXYT(name, text string, named ...Named) (feature.Finder, error) {
	g, root, err := translate(name, text, scope{variables: []string{"x", "y", "t"}, named: named})
	if err != nil {
		return nil, err
	}
	return g.finder(root, true), nil
}

// FeaturesOfXZ returns the finder for the parts of a formula in x and z that have only one of the two.
func FeaturesOfXZ(name, text string, named ...Named) (feature.Finder, error) {
	g, root, err := translate(name, text, scope{variables: []string{"x", "z"}, named: named})
	if err != nil {
		return nil, err
	}
	find := g.finder(root, false)
	return func(b feature.Box) feature.Map {
		b.Center = 0 // so that z, in the place of y, is x
		return find(b)
	}, nil
}

// OffsetsOfXZ returns the finder for the parts of a formula in x and z that have both. It holds x at a box's Center, and gives the
// features in z − x.
func OffsetsOfXZ(name, text string, named ...Named) (feature.Finder, error) {
	g, root, err := translate(name, text, scope{variables: []string{"x", "z"}, named: named})
	if err != nil {
		return nil, err
	}
	parts := slices.DeleteFunc(g.parts(root), func(p *part) bool { return p.landmark || !p.uses[columnX] || !p.uses[columnY] })
	return func(b feature.Box) feature.Map {
		e, x := exploration{}, point(b.Center)
		z := axis{interval{b.Left, b.Right}, b.Center, mostInSpace, func(z interval, _ place) [columns]interval { return [columns]interval{x, z} }}
		var found feature.Set
		for _, p := range parts {
			found.Add(e.along(p, &z, place{}))
		}
		return feature.Map{X: found.Shifted(-b.Center)}
	}, nil
}

// The columns of the variables.
const (
	columnX = iota
	columnY
	columnT
	columnCenter // in a part only
	columns
)

// part is an operation that can make features, with the nodes under it.
type part struct {
	behaviour behaviour
	nodes     []enclosable // operands first, and the operation itself last
	uses      [3]bool      // by column
	landmark  bool         // it is a square, whose only use is to show where its argument is 0
	masks     []mask
}

// enclosable is a node whose operands are numbered within its part.
type enclosable struct {
	enclose  func(a, b, c interval) interval // nil for a constant or an input
	operands [3]int
	column   int32
	value    float64
}

// finder leaves out the operations on several columns, unless mixed is set.
func (g *graph) finder(root id, mixed bool) feature.Finder {
	parts := slices.DeleteFunc(g.parts(root), func(p *part) bool { return !mixed && p.uses[columnX] && p.uses[columnY] })
	return func(b feature.Box) feature.Map { return findIn(parts, b) }
}

func (g *graph) parts(root id) (parts []*part) {
	order, _ := g.needed(root)
	guards := g.guards(order)
	for _, at := range order {
		n := g.nodes[at]
		if n.op == nil {
			continue
		}
		b, square := behaviours()[n.op], isSquare(n)
		if square {
			b = behaviours()[absolute]
		}
		if _, linear := g.value(n.operands[1]); (b.branch != nil || b.argument != nil) && !(n.op == divide && linear) {
			p := g.partAt(at, n.op == divide)
			p.behaviour, p.landmark = b, square
			for _, by := range guards[at] {
				if n.column >= 0 && g.nodes[by.node].column == n.column {
					p.masks = append(p.masks, mask{g.partOver(by.node), by.negated})
				}
			}
			parts = append(parts, p)
		}
	}
	return parts
}

func isSquare(n node) bool { return n.op == multiply && n.operands[0] == n.operands[1] }

// partAt lists the nodes that decide an operation's features: all its operands, but of a quotient only the divisor, and of a
// choice only the condition.
func (g *graph) partAt(root id, quotient bool) *part {
	top := g.nodes[root]
	operands := top.operands[:top.op.arity]
	if quotient {
		operands = []id{top.operands[1], top.operands[1]}
	} else if top.op == choose {
		operands = operands[:1]
	}
	return g.partOver(operands...)
}

// partOver lists the nodes under some operands.
func (g *graph) partOver(operands ...id) *part {
	p, place := &part{}, map[id]int{}
	var add func(at id) int
	add = func(at id) int {
		if k, ok := place[at]; ok {
			return k
		}
		n := g.nodes[at]
		e := enclosable{column: n.column, value: math.Float64frombits(n.bits)}
		switch {
		case n.op == center: // the difference of the enclosures of x and y would be far too wide
			e.column, n.op = columnCenter, nil
			p.uses[columnX], p.uses[columnY] = true, true
		case isSquare(n):
			e.enclose = func(a, _, _ interval) interval { return a.abs().times(a.abs()) }
		case n.op != nil:
			e.enclose = behaviours()[n.op].enclose
		case n.column >= 0:
			p.uses[n.column] = true
		}
		for k := 0; n.op != nil && k < n.op.arity; k++ {
			e.operands[k] = add(n.operands[k])
		}
		place[at], p.nodes = len(p.nodes), append(p.nodes, e)
		return place[at]
	}
	var last enclosable
	for k, at := range operands {
		last.operands[k] = add(at)
	}
	p.nodes = append(p.nodes, last)
	return p
}

// enclosure returns a function that encloses the operation's first two operands, given the variables on a panel.
func (p *part) enclosure(variables func(panel interval) [columns]interval) func(interval) (a, b interval) {
	last := len(p.nodes) - 1
	values := make([]interval, last)
	return func(panel interval) (a, b interval) {
		inputs := variables(panel)
		for k := range values {
			switch n := &p.nodes[k]; {
			case n.enclose != nil:
				values[k] = n.enclose(values[n.operands[0]], values[n.operands[1]], values[n.operands[2]])
			case n.column >= 0:
				values[k] = inputs[n.column]
			default:
				values[k] = point(n.value)
			}
		}
		return values[p.nodes[last].operands[0]], values[p.nodes[last].operands[1]]
	}
}
