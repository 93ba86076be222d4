package formula

import (
	"cmp"
	"strings"

	"fpsolve/internal/feature"

	"github.com/expr-lang/expr/ast"
)

// Shape is a multiple of a named shape with constant arguments, such as 2*normal(0,1).
type Shape struct {
	Weight    float64
	Name      string // in lower case
	Arguments []float64
}

// Rest is the sum of the formulas in a mixture.
type Rest struct {
	Eval     func(dst, x []float64)
	Log      func(x float64) float64 // its logarithm, also where it underflows or overflows; NaN where it is negative
	Features feature.Finder
}

// Mixture reads a sum of multiples of shapes and of formulas in x. Each name in forms is a shape, and its form says how
// to write it. rest is nil if there are no formulas.
func Mixture(name, text string, forms map[string]string, named ...Named) (shapes []Shape, rest *Rest, err error) {
	err = read(name, text, scope{variables: []string{"x"}, named: named}, func(t *translator, tree ast.Node) error {
		m := &mixture{translator: t, forms: forms}
		if err := m.add(tree, 1); err != nil {
			return err
		}
		shapes = m.shapes
		if m.formulas != nil {
			sum := t.fold(add, m.formulas)
			rest = &Rest{Eval: t.schedule(sum).runOn, Log: t.schedule(t.logarithmOf(sum)).at, Features: t.finder(sum, true)}
		}
		return nil
	})
	return shapes, rest, err
}

type mixture struct {
	*translator
	forms    map[string]string
	shapes   []Shape
	formulas []id
}

// add adds a multiple of a part of the tree.
func (m *mixture) add(n ast.Node, weight float64) error {
	if name, arguments, ok := m.shapeAt(n); ok {
		return m.addShape(n, Shape{Weight: weight, Name: name}, arguments)
	}
	if !m.hasShape(n) {
		term, err := m.expression(n)
		if err == nil && weight != 1 {
			term = m.apply(multiply, m.constant(weight), term)
		}
		m.formulas = append(m.formulas, term)
		return err
	}
	if b, ok := n.(*ast.BinaryNode); ok {
		switch b.Operator {
		case "+":
			return cmp.Or(m.add(b.Left, weight), m.add(b.Right, weight))
		case "*", "/":
			if factor, ok := m.number(b.Right); ok && b.Operator == "/" {
				return m.add(b.Left, weight/factor)
			} else if ok {
				return m.add(b.Left, weight*factor)
			}
			if factor, ok := m.number(b.Left); ok && b.Operator == "*" {
				return m.add(b.Right, weight*factor)
			}
		}
	}
	return mistakeAt(n, "in a mixture, shapes can only be added and multiplied by numbers; write anything else as a formula in x")
}

func (m *mixture) addShape(n ast.Node, shape Shape, arguments []ast.Node) error {
	form := m.forms[shape.Name]
	valid := len(arguments) == strings.Count(form, ",")+1
	for _, argument := range arguments {
		v, ok := m.number(argument)
		shape.Arguments, valid = append(shape.Arguments, v), valid && ok
	}
	if !valid {
		return mistakeAt(n, "write %s, with numbers as arguments", form)
	}
	m.shapes = append(m.shapes, shape)
	return nil
}

func (m *mixture) number(n ast.Node) (float64, bool) {
	at, err := m.expression(n)
	if err != nil {
		return 0, false
	}
	return m.value(at)
}

func (m *mixture) shapeAt(n ast.Node) (name string, arguments []ast.Node, ok bool) {
	if call, isCall := n.(*ast.CallNode); isCall {
		if callee, isNamed := call.Callee.(*ast.IdentifierNode); isNamed {
			name = strings.ToLower(callee.Value)
			return name, call.Arguments, m.forms[name] != ""
		}
	}
	return "", nil, false
}

func (m *mixture) hasShape(n ast.Node) bool {
	return ast.Find(n, func(part ast.Node) bool {
		_, _, ok := m.shapeAt(part)
		return ok
	}) != nil
}
