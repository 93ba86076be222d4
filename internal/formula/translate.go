package formula

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
)

// maxVisits bounds the work of unrolling sums.
const maxVisits = 2_000_000

// translator turns expr's tree into a graph.
type translator struct {
	*graph
	scope
	level, visits int
}

// whole translates the tree of a whole formula.
func (t *translator) whole(tree ast.Node) (id, error) {
	root, err := t.expression(tree)
	if err == nil && t.bareX != nil && !t.sawYOrZ {
		err = t.needsIndex(t.bareX)
	}
	return root, err
}

func (t *translator) expression(n ast.Node) (id, error) {
	if t.visits++; t.visits > maxVisits {
		return 0, tooLarge(n)
	}
	switch n := n.(type) {
	case *ast.IntegerNode:
		return t.constant(float64(n.Value)), nil
	case *ast.FloatNode:
		return t.constant(n.Value), nil
	case *ast.IdentifierNode:
		return t.identifier(n)
	case *ast.BinaryNode:
		if n.Operator != "^" && n.Operator != "**" { // a long sum or product is not deep
			return t.binary(n)
		}
	}
	if t.level == maxLevels {
		return 0, tooDeep(n.Location().From)
	}
	t.level++
	defer func() { t.level-- }()
	return t.nested(n)
}

func tooLarge(n ast.Node) error {
	return mistakeAt(n, "written out, the formula has more than %d parts", maxVisits)
}

func (t *translator) nested(n ast.Node) (id, error) {
	switch n := n.(type) {
	case *ast.BinaryNode:
		return t.binary(n)
	case *ast.UnaryNode:
		return t.unary(n)
	case *ast.ConditionalNode:
		if n.Cond == n.Exp1 {
			return 0, mistakeAt(n.Exp2, "a value is missing between ? and :")
		}
		return t.conditional(n.Cond, n.Exp1, n.Exp2)
	case *ast.BuiltinNode:
		return t.call(n, n.Name, n.Arguments)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return t.call(n, callee.Value, n.Arguments)
		}
	case *ast.MemberNode:
		if of, ok := n.Node.(*ast.IdentifierNode); ok && of.Value == "x" && t.dim > 0 {
			return t.indexed(n.Property)
		}
	}
	return 0, mistakeAt(n, "a formula is made of numbers, operators, functions and the names %s", t.allowed())
}

func (t *translator) list(nodes ...ast.Node) ([]id, error) {
	ids := make([]id, len(nodes))
	for k, n := range nodes {
		var err error
		if ids[k], err = t.expression(n); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

func (t *translator) unary(n *ast.UnaryNode) (id, error) {
	operand, err := t.expression(n.Node)
	switch {
	case err != nil || n.Operator == "+":
		return operand, err
	case n.Operator == "-":
		return t.negative(operand), nil
	case !isCondition(n.Node): // expr would read "not x > 1" as "(not x) > 1"
		return 0, mistakeAt(n, "%q needs a comparison in brackets after it", n.Operator)
	}
	return t.apply(subtract, t.constant(1), operand), nil
}

func isCondition(n ast.Node) bool {
	b, ok := n.(*ast.BinaryNode)
	return ok && slices.Contains([]string{"<", "<=", ">", ">=", "==", "!=", "&&", "and", "||", "or"}, b.Operator)
}

func (t *translator) binary(n *ast.BinaryNode) (id, error) {
	v, err := t.list(n.Left, n.Right)
	if err != nil {
		return 0, err
	}
	switch n.Operator {
	case "^", "**":
		return t.power(v[0], v[1]), nil
	case ">":
		return t.applyStably(less, v[1], v[0]), nil
	case ">=":
		return t.applyStably(atMost, v[1], v[0]), nil
	}
	op, ok := operators[n.Operator]
	if !ok {
		return 0, mistakeAt(n, "%q is not an operator; these are: + - * / %% ^ ** < <= > >= == != && || ! ?:", n.Operator)
	}
	if vector, ok := onTruths[op]; ok && isCondition(n.Left) && isCondition(n.Right) {
		op = vector
	}
	return t.applyStably(op, v[0], v[1]), nil
}

// conditional checks both branches, but lets one that is never taken index beyond the coordinates.
func (t *translator) conditional(condition, then, otherwise ast.Node) (id, error) {
	c, err := t.expression(condition)
	if err != nil {
		return 0, err
	}
	v, fixed := t.value(c)
	if !fixed || math.IsNaN(v) {
		branches, err := t.list(then, otherwise)
		if err != nil {
			return 0, err
		}
		return t.apply(choose, c, branches[0], branches[1]), nil
	}
	if v == 0 {
		then, otherwise = otherwise, then
	}
	if _, err := t.expression(otherwise); err != nil && !isOutside(err) {
		return 0, err
	}
	return t.expression(then)
}

func isOutside(err error) bool {
	m, ok := errors.AsType[*mistake](err)
	return ok && m.outside
}

func (t *translator) call(n ast.Node, name string, arguments []ast.Node) (id, error) {
	extreme := name == "min" || name == "max"
	switch {
	case t.dim > 0 && name == "x" && len(arguments) == 1:
		return t.indexed(arguments[0])
	case t.dim > 0 && (slices.Contains(reductions, name) || extreme && len(arguments) == 1):
		return t.reduce(n, name, arguments)
	}
	if f := t.functionNamed(name); f != nil {
		return t.inline(n, name, f, arguments)
	}
	op, ok := functions[name]
	if !ok {
		return 0, t.unknownFunction(n, name)
	}
	if extreme && len(arguments) < 2 {
		return 0, mistakeAt(n, "%s takes 2 or more arguments, not %d", name, len(arguments))
	}
	if !extreme && len(arguments) != op.arity {
		return 0, mistakeAt(n, "%s takes %s, not %d", name, [...]string{1: "1 argument", "2 arguments"}[op.arity], len(arguments))
	}
	v, err := t.list(arguments...)
	switch {
	case err != nil:
		return 0, err
	case op == power:
		return t.power(v[0], v[1]), nil
	case extreme:
		return t.fold(op, v), nil
	}
	return t.apply(op, v...), nil
}

func (t *translator) fold(op *operation, operands []id) id {
	result := operands[0]
	for _, next := range operands[1:] {
		result = t.apply(op, result, next)
	}
	return result
}

func (t *translator) unknownFunction(n ast.Node, name string) error {
	if slices.Contains(t.variables, name) || slices.ContainsFunc(t.named, func(c Named) bool { return c.Name == name }) {
		return mistakeAt(n, "%s is no function; a product needs a *, as in %[1]s*(…)", name)
	}
	known := slices.Sorted(maps.Keys(functions))
	if t.dim > 0 {
		known = slices.Concat(reductions, known)
	}
	return mistakeAt(n, "unknown function %q; the functions are %s; the names are %s", name, strings.Join(known, ", "), t.allowed())
}
