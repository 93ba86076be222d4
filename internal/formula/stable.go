package formula

// applyStably is apply for two operands, but takes an equal form where the written one would cancel or overflow.
func (g *graph) applyStably(op *operation, a, b id) id {
	left, right := g.nodes[a], g.nodes[b]
	differs := op == subtract || op == less || op == atMost
	switch {
	case left.op == exponential && (op == subtract && g.is(b, 1) || op == add && g.is(b, -1)):
		return g.apply(exponentialM1, left.operands[0])
	case right.op == exponential && op == add && g.is(a, -1):
		return g.apply(exponentialM1, right.operands[0])
	case right.op == exponential && op == subtract && g.is(a, 1):
		return g.apply(subtract, g.constant(0), g.apply(exponentialM1, right.operands[0]))
	case differs && right.op == center && right.operands[0] == a: // x − c is y, which keeps its digits near the centre
		if op == subtract {
			return right.operands[1]
		}
		return g.apply(op, right.operands[1], g.constant(0))
	case differs && left.op == center && left.operands[0] == b:
		return g.apply(op, g.constant(0), left.operands[1])
	case op == divide && right.op == add:
		if quotient, ok := g.logistic(a, right); ok {
			return quotient
		}
	}
	return g.apply(op, a, b)
}

// logistic turns u eᵃ/(k + eᵃ), for a constant k > 0, into u/(1 + k e⁻ᵃ).
func (g *graph) logistic(numerator id, sum node) (quotient id, ok bool) {
	offset, growth := sum.operands[0], sum.operands[1]
	if g.nodes[offset].op == exponential {
		offset, growth = growth, offset
	}
	if k, fixed := g.value(offset); !fixed || !(k > 0) || g.nodes[growth].op != exponential {
		return 0, false
	}
	const depth = 4
	rest, ok := g.cofactor(numerator, growth, depth)
	if !ok {
		return 0, false
	}
	decay := g.apply(exponential, g.negative(g.nodes[growth].operands[0]))
	return g.apply(divide, rest, g.apply(add, g.constant(1), g.apply(multiply, offset, decay))), true
}

// cofactor returns a product without one of its factors, if that lies within the given depth.
func (g *graph) cofactor(product, factor id, depth int) (rest id, ok bool) {
	if product == factor {
		return g.constant(1), true
	}
	n := g.nodes[product]
	if n.op != multiply || depth == 0 {
		return 0, false
	}
	for k := range 2 {
		if rest, ok := g.cofactor(n.operands[k], factor, depth-1); ok {
			return g.apply(multiply, rest, n.operands[1-k]), true
		}
	}
	return 0, false
}

func (g *graph) negative(a id) id { return g.apply(multiply, g.constant(-1), a) }
