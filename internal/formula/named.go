package formula

import (
	"slices"
	"unicode"

	"github.com/expr-lang/expr/ast"
)

// Named is a constant, or else a name from [MovingCenter] or [Function]. Of two values with one name the first holds. A function
// may share its name with a value.
type Named struct {
	Name  string
	Value float64

	moving   bool
	function *function
}

// MovingCenter names x − y, for a formula in x, y and t.
func MovingCenter(name string) Named { return Named{Name: name, moving: true} }

// CheckName returns "" if a constant may have that name, or else a phrase that says why not.
func CheckName(name string) string {
	_, isConstant := constants[name]
	_, isFunction := functions[name]
	tree, _ := parse(name)
	word, isWord := tree.(*ast.IdentifierNode)
	switch {
	case slices.Contains([]string{"x", "y", "z", "t"}, name):
		return "is a variable"
	case isConstant:
		return "is a constant already"
	case isFunction:
		return "is a function"
	case !isWord || word.Value != name || !unicode.IsLetter([]rune(name)[0]):
		return "is not a name such as a or k2"
	}
	return ""
}

// Mentions reports whether a name stands for a value in a formula.
func Mentions(text, name string) bool {
	if len(text) > maxBytes {
		return false
	}
	source, _ := respell(text)
	tree, err := parse(source)
	if err != nil {
		return false
	}
	count := 0
	ast.Find(tree, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallNode); ok && isNamed(call.Callee, name) {
			count--
		} else if isNamed(n, name) {
			count++
		}
		return false
	})
	return count > 0
}

func isNamed(n ast.Node, name string) bool {
	word, ok := n.(*ast.IdentifierNode)
	return ok && word.Value == name
}

// namedValue refuses a name that means something else among coordinates.
func (t *translator) namedValue(n *ast.IdentifierNode, c Named) (id, error) {
	if c.moving {
		return t.apply(center, t.input(columnX), t.input(columnY)), nil
	}
	_, isIndex := t.index(c.Name)
	if _, isCoordinate := t.coordinateNamed(n); t.dim > 0 && (c.Name == "d" || isIndex || isCoordinate) {
		return 0, mistakeAt(n, "%s has a meaning of its own here; give your constant another name", c.Name)
	}
	return t.constant(c.Value), nil
}
