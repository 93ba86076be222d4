package formula

import "math"

// id is a node's place in its graph. Operands come before the nodes that use them.
type id int32

// Values of node.column other than a column's number.
const (
	noColumn    = -1
	manyColumns = -2
)

// node is a constant, an input column, or an operation on earlier nodes.
type node struct {
	op       *operation // nil for a constant or an input
	operands [3]id
	bits     uint64 // of a constant's value, so that NaN equals itself and −0 differs from 0
	column   int32  // the one column that the node depends on, noColumn or manyColumns
}

// graph holds each distinct subexpression once.
type graph struct {
	nodes []node
	known map[node]id
}

func (g *graph) intern(n node) id {
	at, ok := g.known[n]
	if !ok {
		at = id(len(g.nodes))
		g.nodes = append(g.nodes, n)
		g.known[n] = at
	}
	return at
}

func (g *graph) constant(v float64) id {
	return g.intern(node{bits: math.Float64bits(v), column: noColumn})
}

func (g *graph) input(column int) id { return g.intern(node{column: int32(column)}) }

// value returns a node's value, and whether it is a constant.
func (g *graph) value(at id) (float64, bool) {
	return math.Float64frombits(g.nodes[at].bits), g.nodes[at].column == noColumn
}

func (g *graph) is(at id, want float64) bool {
	v, ok := g.value(at)
	return ok && v == want
}

// apply returns the node for an operation, or its value when the operands are constants.
func (g *graph) apply(op *operation, operands ...id) id {
	n := node{op: op, column: noColumn}
	for k, at := range operands {
		n.operands[k] = at
		if column := g.nodes[at].column; n.column == noColumn {
			n.column = column
		} else if column != noColumn && column != n.column {
			n.column = manyColumns
		}
	}
	switch {
	case n.column == noColumn:
		v := make([]float64, 4)
		for k, at := range operands {
			v[k+1], _ = g.value(at)
		}
		op.run(v[:1], v[1:2], v[2:3], v[3:])
		return g.constant(v[0])
	case op == multiply && g.is(operands[0], 1), op == add && g.is(operands[0], 0):
		return operands[1]
	case (op == multiply || op == divide) && g.is(operands[1], 1), op == add && g.is(operands[1], 0):
		return operands[0]
	}
	return g.intern(n)
}

// maxMultiplied is the largest power taken by multiplying; its error is then within 16 roundings.
const maxMultiplied = 16

// power picks the cheapest way to raise base to exponent.
func (g *graph) power(base, exponent id) id {
	p, fixed := g.value(exponent)
	_, fixedBase := g.value(base)
	switch {
	case g.is(base, math.E):
		return g.apply(exponential, exponent)
	case !fixed || fixedBase:
		return g.apply(power, base, exponent)
	case p == 0:
		return g.constant(1)
	case p == 0.5:
		return g.apply(squareRoot, base)
	case p != math.Trunc(p) || math.Abs(p) > maxMultiplied:
		return g.apply(fixedPower, base, exponent)
	case p < 0:
		return g.apply(divide, g.constant(1), g.wholePower(base, int(-p)))
	}
	return g.wholePower(base, int(p))
}

func (g *graph) wholePower(base id, n int) id {
	if n == 1 {
		return base
	}
	half := g.wholePower(base, n/2)
	square := g.apply(multiply, half, half)
	if n%2 == 0 {
		return square
	}
	return g.apply(multiply, square, base)
}

// separate splits root into one sum a column, if it is a linear combination of nodes in one column each.
func (g *graph) separate(root id, dim int) (sums []id, ok bool) {
	sums = make([]id, dim)
	for j := range sums {
		sums[j] = g.constant(0)
	}
	offset := 0.0
	factors := map[id]float64{root: 1}
	for at := root; at >= 0; at-- {
		factor, used := factors[at]
		switch n := g.nodes[at]; {
		case !used:
		case n.column == noColumn:
			offset += factor * math.Float64frombits(n.bits)
		case n.column != manyColumns:
			sums[n.column] = g.apply(add, sums[n.column], g.apply(multiply, g.constant(factor), at))
		case !g.distribute(n, factor, factors):
			return nil, false
		}
	}
	for j := range sums {
		sums[j] = g.apply(add, sums[j], g.constant(offset/float64(dim)))
	}
	return sums, true
}

// distribute hands a node's factor down to its operands, and reports whether the node is linear in them.
func (g *graph) distribute(n node, factor float64, factors map[id]float64) bool {
	a, b := n.operands[0], n.operands[1]
	left, fixedLeft := g.value(a)
	right, fixedRight := g.value(b)
	switch {
	case n.op == add:
		factors[a] += factor
		factors[b] += factor
	case n.op == subtract:
		factors[a] += factor
		factors[b] -= factor
	case n.op == multiply && fixedLeft:
		factors[b] += factor * left
	case n.op == multiply && fixedRight:
		factors[a] += factor * right
	case n.op == divide && fixedRight:
		factors[a] += factor / right
	default:
		return false
	}
	return true
}
