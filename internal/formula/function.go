package formula

import (
	"math"

	"github.com/expr-lang/expr/ast"
)

// function is a formula in one variable that other formulas may call. Its graph is copied into theirs, so that its features are
// found as their own are.
type function struct {
	graph   *graph
	root    id
	refusal string // why it cannot be called, if it has no graph
}

// Function gives the name symbol to a formula in x.
func Function(symbol, name, text string, named ...Named) (Named, error) {
	g, root, err := translate(name, text, scope{variables: []string{"x"}, named: named})
	return Named{Name: symbol, function: &function{graph: g, root: root}}, err
}

// Unavailable names a function whose call is a mistake, for the given reason.
func Unavailable(symbol, reason string) Named {
	return Named{Name: symbol, function: &function{refusal: reason}}
}

func (s *scope) functionNamed(name string) *function {
	for _, c := range s.named {
		if c.Name == name && c.function != nil {
			return c.function
		}
	}
	return nil
}

func (t *translator) inline(n ast.Node, name string, f *function, arguments []ast.Node) (id, error) {
	if f.graph == nil {
		return 0, mistakeAt(n, "%s", f.refusal)
	}
	if len(arguments) != 1 {
		return 0, mistakeAt(n, "%s takes 1 argument, not %d", name, len(arguments))
	}
	argument, err := t.expression(arguments[0])
	if err != nil {
		return 0, err
	}
	if t.visits += len(f.graph.nodes); t.visits > maxVisits {
		return 0, tooLarge(n)
	}
	return t.substitute(f.graph, f.root, argument), nil
}

// substitute copies a formula in one variable from another graph, with the argument in the place of that variable.
func (g *graph) substitute(from *graph, root, argument id) id {
	order, _ := from.needed(root)
	copies := make(map[id]id, len(order))
	for _, at := range order {
		switch n := from.nodes[at]; {
		case n.op != nil:
			operands := make([]id, n.op.arity)
			for k := range operands {
				operands[k] = copies[n.operands[k]]
			}
			copies[at] = g.apply(n.op, operands...)
		case n.column == noColumn:
			copies[at] = g.constant(math.Float64frombits(n.bits))
		default:
			copies[at] = argument
		}
	}
	return copies[root]
}
