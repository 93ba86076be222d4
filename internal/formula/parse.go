package formula

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"fpsolve/internal/check"
)

const (
	maxBytes  = 64 << 10
	maxLevels = 200
)

// mistake is a fault at a position, counted in characters from 0.
type mistake struct {
	at      int
	message string
	outside bool // the fault is an index beyond the coordinates
}

func (m *mistake) Error() string { return m.message }

func mistakeAt(n ast.Node, format string, args ...any) *mistake {
	return &mistake{at: n.Location().From, message: fmt.Sprintf(format, args...)}
}

// translate parses text and builds its graph.
func translate(name, text string, names scope) (g *graph, root id, err error) {
	err = read(name, text, names, func(t *translator, tree ast.Node) (err error) {
		g = t.graph
		root, err = t.whole(tree)
		return err
	})
	return g, root, err
}

// read parses text, hands its tree to use, and words the mistakes of both.
func read(name, text string, names scope, use func(*translator, ast.Node) error) error {
	if len(text) > maxBytes {
		return &check.Error{Name: name, Want: fmt.Sprintf("is a formula of %d bytes; the limit is 64 KiB", len(text))}
	}
	if strings.TrimSpace(text) == "" {
		return &check.Error{Name: name, Want: "is empty; it must be a formula in " + names.describe()}
	}
	source, origins := respell(text)
	t := &translator{graph: &graph{known: map[node]id{}}, scope: names}
	tree, err := parse(source)
	if err == nil {
		err = use(t, tree)
	}
	if m, ok := errors.AsType[*mistake](err); ok {
		at := origins[min(m.at, len(origins)-1)]
		want := fmt.Sprintf("has a mistake at position %d: %s", at+1, m.message)
		err = &check.Error{Name: name, Value: excerpt(text, at), Want: want}
	}
	return err
}

// excerpt quotes the text, or the part about a position if it is long.
func excerpt(text string, at int) string {
	const reach = 40
	runes := []rune(text)
	if len(runes) > 2*reach {
		from, to := max(0, at-reach), min(len(runes), at+reach)
		text = string(runes[from:to])
		if from > 0 {
			text = "…" + text
		}
		if to < len(runes) {
			text += "…"
		}
	}
	return strconv.Quote(text)
}

func parse(source string) (ast.Node, error) {
	if err := screen(source); err != nil {
		return nil, err
	}
	// Declaring sum takes it from expr, which would read its second argument as a predicate.
	config := &conf.Config{DisableIfOperator: true, Functions: conf.FunctionsTable{"sum": nil}}
	tree, err := parser.ParseWithConfig(source, config)
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		return nil, reword(syntax, source)
	}
	if err != nil {
		return nil, &mistake{message: err.Error()}
	}
	return tree.Node, nil
}

func tooDeep(at int) *mistake {
	return &mistake{at: at, message: fmt.Sprintf("it is nested more than %d levels deep", maxLevels)}
}

// reword puts expr's commonest complaints in the terms of a formula.
func reword(e *file.Error, source string) *mistake {
	const timesHint = "; a product needs a *, as in 2*x"
	m := &mistake{at: e.From, message: e.Message}
	token, unexpected := strings.CutPrefix(e.Message, "unexpected token ")
	kind, value, _ := strings.Cut(strings.TrimSuffix(token, ")"), "(")
	switch {
	case strings.HasPrefix(e.Message, "bad number syntax"):
		m.message += timesHint
	case strings.Contains(e.Message, "nesting depth"):
		return tooDeep(e.From)
	case !unexpected:
	case kind == "EOF":
		m.at, m.message = utf8.RuneCountInString(source), "the formula ends too soon"
	case kind == "Identifier" || kind == "Number" || value == `"("`:
		m.message = "unexpected " + value + timesHint
	default:
		m.message = "unexpected " + value
	}
	return m
}
