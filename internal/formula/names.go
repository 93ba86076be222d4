package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
)

var constants = map[string]float64{"pi": math.Pi, "π": math.Pi, "e": math.E, "inf": math.Inf(1), "Inf": math.Inf(1)}

// scope says what names mean: either a list of variables, or dim coordinates.
type scope struct {
	variables []string
	dim       int
	named     []Named
	indices   []index  // of the sums being unrolled, innermost last
	bareX     ast.Node // an x outside any sum, which is x1 only beside a y or z
	sawYOrZ   bool
}

type index struct {
	name  string
	value int
}

func (s *scope) describe() string {
	switch s.dim {
	case 0:
		return strings.Join(s.variables, ", ")
	case 1:
		return "x, x1, d"
	}
	return fmt.Sprintf("x1 to x%d, d", s.dim)
}

func (s *scope) allowed() string {
	names := s.describe()
	for _, c := range s.named {
		if c.function == nil {
			names += ", " + c.Name
		}
	}
	if s.dim > 0 {
		return names + ", pi, e, inf, and within a sum x, i and x[i]"
	}
	return strings.TrimPrefix(names+", pi, e, inf", ", ")
}

func (s *scope) index(name string) (int, bool) {
	for _, in := range slices.Backward(s.indices) {
		if in.name == name {
			return in.value, true
		}
	}
	return 0, false
}

func (t *translator) identifier(n *ast.IdentifierNode) (id, error) {
	name := n.Value
	if column := slices.Index(t.variables, name); column >= 0 {
		return t.input(column), nil
	}
	if v, ok := constants[name]; ok {
		return t.constant(v), nil
	}
	if i := slices.IndexFunc(t.named, func(c Named) bool { return c.Name == name && c.function == nil }); i >= 0 {
		return t.namedValue(n, t.named[i])
	}
	if v, ok := t.index(name); ok {
		return t.constant(float64(v)), nil
	}
	if t.dim > 0 {
		if name == "d" {
			return t.constant(float64(t.dim)), nil
		}
		if name == "x" && len(t.indices) == 0 && t.dim > 3 {
			return 0, t.needsIndex(n)
		}
		if j, ok := t.coordinateNamed(n); ok {
			return t.coordinate(n, float64(j))
		}
	}
	if f := t.functionNamed(name); functions[name] != nil || f != nil && f.graph != nil {
		return 0, mistakeAt(n, "%s is a function; write %[1]s(…)", name)
	}
	if t.variables != nil && CheckName(name) == "" {
		return 0, mistakeAt(n, "unknown name %q; the names are %s, and those given by --param", name, t.allowed())
	}
	return 0, mistakeAt(n, "unknown name %q; the names are %s", name, t.allowed())
}

// coordinateNamed reads x, y, z, x3, x_3, xi and x_i.
func (s *scope) coordinateNamed(n *ast.IdentifierNode) (int, bool) {
	switch name := n.Value; {
	case name == "x" && len(s.indices) > 0:
		return s.indices[len(s.indices)-1].value, true
	case name == "x":
		if s.dim > 1 {
			s.bareX = n
		}
		return 1, true
	case name == "y" && (s.dim == 2 || s.dim == 3):
		s.sawYOrZ = true
		return 2, true
	case name == "z" && s.dim == 3:
		s.sawYOrZ = true
		return 3, true
	}
	suffix, ok := strings.CutPrefix(n.Value, "x")
	suffix = strings.TrimPrefix(suffix, "_")
	if j, err := strconv.Atoi(suffix); err == nil {
		return j, ok
	}
	j, bound := s.index(suffix)
	return j, ok && bound
}

func (s *scope) needsIndex(n ast.Node) error {
	return mistakeAt(n, "x has %d coordinates; name one, x1 to x%[1]d, or sum over them, as in sum(x^2)", s.dim)
}

// indexed translates x[n].
func (t *translator) indexed(n ast.Node) (id, error) {
	j, err := t.wholeNumber(n, "an index")
	if err != nil {
		return 0, err
	}
	return t.coordinate(n, j)
}

func (t *translator) coordinate(n ast.Node, j float64) (id, error) {
	if j < 1 || j > float64(t.dim) {
		m := mistakeAt(n, "there is no coordinate %v; they run from 1 to %d", j, t.dim)
		m.outside = true
		return 0, m
	}
	return t.input(int(j) - 1), nil
}

func (t *translator) wholeNumber(n ast.Node, what string) (float64, error) {
	at, err := t.expression(n)
	if err != nil {
		return 0, err
	}
	v, fixed := t.value(at)
	if !fixed || v != math.Trunc(v) || math.Abs(v) > math.MaxInt32/2 {
		return 0, mistakeAt(n, "%s must be a whole number, at most 1e9, that does not depend on x", what)
	}
	return v, nil
}
