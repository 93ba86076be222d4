package formula

import (
	"strings"

	"github.com/expr-lang/expr/ast"
)

// reductions run over the coordinates, as do min and max of one argument.
var reductions = []string{"sum", "prod", "mean", "norm"}

func (t *translator) reduce(n ast.Node, name string, arguments []ast.Node) (id, error) {
	terms, err := t.unroll(n, name, arguments)
	if err != nil {
		return 0, err
	}
	switch name {
	case "prod":
		return t.fold(multiply, append(terms, t.constant(1))), nil
	case "min", "max":
		return t.fold(functions[name], terms), nil
	case "norm":
		for k, term := range terms {
			terms[k] = t.wholePower(term, 2)
		}
	}
	sum := t.fold(add, append(terms, t.constant(0)))
	switch name {
	case "mean":
		return t.apply(divide, sum, t.constant(float64(len(terms)))), nil
	case "norm":
		return t.apply(squareRoot, sum), nil
	}
	return sum, nil
}

// unroll lists the terms of name(term), name(term, from, to) or name(index, from, to, term).
func (t *translator) unroll(n ast.Node, name string, arguments []ast.Node) ([]id, error) {
	switch len(arguments) {
	case 1:
		return t.everyCoordinate(arguments[0])
	case 3:
		return t.between("i", arguments[1], arguments[2], arguments[0])
	case 4:
		if index, ok := arguments[0].(*ast.IdentifierNode); ok && isFree(index.Value) {
			return t.between(index.Value, arguments[1], arguments[2], arguments[3])
		}
	}
	return nil, mistakeAt(n, "write %s(term), %[1]s(term, from, to) or, to name the index, %[1]s(j, from, to, term)", name)
}

func isFree(name string) bool {
	_, taken := constants[name]
	return !taken && name != "d" && !strings.HasPrefix(name, "x")
}

// everyCoordinate leaves out the values of i at which the term names a coordinate that does not exist.
func (t *translator) everyCoordinate(term ast.Node) (terms []id, err error) {
	for i := 1; i <= t.dim; i++ {
		var at id
		if at, err = t.termAt(index{"i", i}, term); err == nil {
			terms = append(terms, at)
		} else if !isOutside(err) {
			return nil, err
		}
	}
	if len(terms) == 0 {
		return nil, err
	}
	return terms, nil
}

func (t *translator) between(name string, from, to, term ast.Node) ([]id, error) {
	first, err := t.wholeNumber(from, "a limit")
	if err != nil {
		return nil, err
	}
	last, err := t.wholeNumber(to, "a limit")
	if err != nil {
		return nil, err
	}
	var terms []id
	for i := int(first); i <= int(last); i++ {
		at, err := t.termAt(index{name, i}, term)
		if err != nil {
			return nil, err
		}
		terms = append(terms, at)
	}
	return terms, nil
}

func (t *translator) termAt(i index, term ast.Node) (id, error) {
	t.indices = append(t.indices, i)
	defer func() { t.indices = t.indices[:len(t.indices)-1] }()
	return t.expression(term)
}
