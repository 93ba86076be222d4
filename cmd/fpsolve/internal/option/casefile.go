package option

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"fpsolve/internal/formula"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// Schema is the version of the formats of case files and results.
const Schema = 1

// Case is a parsed case file. Besides flags' names it may have the keys schema and command.
type Case struct {
	Command string // the command that the file was written for; "" if it does not say
	path    string
	keys    map[string]any
	lines   map[string]int
	written map[string][]any // the items of each value, as texts with the spelling of the file
}

// ParseCase parses the UTF-8 text of the case file at path.
func ParseCase(path string, text []byte) (*Case, error) {
	c := &Case{path: path}
	err := toml.Unmarshal(text, &c.keys)
	if err != nil { // TOML knows no typeset minus and no no-break space
		c.keys, text = nil, []byte(formula.Plain(string(text)))
		err = toml.Unmarshal(text, &c.keys)
	}
	if err != nil {
		message := strings.TrimPrefix(err.Error(), "toml: ")
		if at, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := at.Position()
			return nil, fmt.Errorf(`%s:%d: %s; write lines such as alpha = 2.25, with quotes about all but plain numbers, as in eta = "1/8"`, path, line, message)
		}
		return nil, fmt.Errorf("%s: %s", path, message)
	}
	c.survey(text)
	if schema, ok := c.keys["schema"]; ok && fmt.Sprint(schema) != fmt.Sprint(Schema) {
		return nil, fmt.Errorf("%s: schema is %s: this version of fpsolve reads schema %d", c.place("schema"), Quote(fmt.Sprint(schema)), Schema)
	}
	if command, ok := c.keys["command"]; ok {
		c.Command = fmt.Sprint(command)
	}
	delete(c.keys, "schema")
	delete(c.keys, "command")
	return c, nil
}

// survey notes what the decoder does not report: the line of each key, and how its numbers are spelled.
func (c *Case) survey(text []byte) {
	c.lines, c.written = map[string]int{}, map[string][]any{}
	var parser unstable.Parser
	for parser.Reset(text); parser.NextExpression(); {
		expression := parser.Expression()
		if keys := expression.Key(); keys.Next() {
			if key := string(keys.Node().Data); c.lines[key] == 0 {
				c.lines[key] = parser.Shape(keys.Node().Raw).Start.Line
				if expression.Kind == unstable.KeyValue {
					c.written[key] = spellingsOf(expression.Value())
				}
			}
		}
	}
}

func spellingsOf(value *unstable.Node) (items []any) {
	if value.Kind != unstable.Array {
		return []any{string(value.Data)}
	}
	for children := value.Children(); children.Next(); {
		items = append(items, spellingsOf(children.Node())...)
	}
	return items
}

func (c *Case) place(key string) string {
	if line := c.lines[key]; line > 0 {
		return fmt.Sprintf("%s:%d", c.path, line)
	}
	return c.path
}

// Keys returns the file's keys in the order of their lines.
func (c *Case) Keys() []string {
	return slices.SortedFunc(maps.Keys(c.keys), func(a, b string) int {
		return cmp.Or(c.lines[a]-c.lines[b], strings.Compare(a, b))
	})
}

// Drop forgets a key.
func (c *Case) Drop(key string) { delete(c.keys, key) }

// Load takes from the case file every value that the command line did not give.
func (v *Values) Load(c *Case) error {
	v.caseDir = filepath.Dir(c.path)
	for _, key := range c.Keys() {
		value, err := c.value(v.specs, key)
		if err != nil {
			return fmt.Errorf("%s: %v", c.place(key), err)
		}
		if v.Source(key) != FromFlag {
			v.entries[key] = entry{value: value, source: FromCase, place: c.place(key), typed: c.typed(key)}
		} else if spec, _ := Find(v.specs, key); spec.Extends {
			v.Set(key, slices.Concat(value.([]string), v.Texts(key)))
		}
	}
	return nil
}

// typed returns a key's value as it would be typed on the command line.
func (c *Case) typed(key string) string {
	items, _ := flatten([]any{c.keys[key]})
	return strings.Join(items, ",")
}

func (c *Case) value(specs []Spec, key string) (any, error) {
	raw := c.keys[key]
	spec, known := Find(specs, key)
	if _, isTable := raw.(map[string]any); isTable && strings.HasPrefix(spec.Arg, "NAME=") {
		return nil, fmt.Errorf(`%s is a table: write it as a list, as in %[1]s = ["a=1", "b=2"]`, key)
	} else if isTable {
		return nil, fmt.Errorf("%s is a table: a case file holds only lines of name = value", Quote(key))
	}
	if !known {
		return nil, fmt.Errorf("unknown key %s; the nearest is %s", Quote(key), NearestFlag(key, specs))
	}
	if spec.Role == CommandLine {
		return nil, fmt.Errorf("%s is refused in a case file; give --%s on the command line", key, key)
	}
	list, isList := raw.([]any)
	if !isList {
		list = []any{raw}
	} else if spec.Kind != Numbers && spec.Kind != Texts && !spec.Listed {
		return nil, fmt.Errorf("%s is a list: it must be one value", key)
	}
	items, ok := flatten(list)
	if !ok {
		return nil, fmt.Errorf("%s has a table in its list: it must hold numbers or texts", key)
	}
	if spec.Path { // the folder 1.10 is not the folder 1.1
		items, _ = flatten(c.written[key])
	}
	if spec.Kind == Texts {
		for i := range items {
			items[i] = spec.resolve(filepath.Dir(c.path), spec.plain(items[i]))
		}
		return items, nil
	}
	value, err := spec.Parse(strings.Join(items, ","))
	if err == nil && spec.Path {
		value = spec.resolve(filepath.Dir(c.path), value.(string))
	}
	return value, err
}

// flatten writes the values of a list, and of the lists in it, as they would be typed. It fails on a table.
func flatten(list []any) (items []string, ok bool) {
	items = []string{}
	for _, item := range list {
		switch item := item.(type) {
		case map[string]any:
			return nil, false
		case toml.LocalDate, toml.LocalTime: // in quotes, so that it is not taken for a difference or a range
			items = append(items, fmt.Sprintf("%q", item))
		case []any:
			inner, ok := flatten(item)
			if !ok {
				return nil, false
			}
			items = append(items, inner...)
		default:
			items = append(items, fmt.Sprint(item))
		}
	}
	return items, true
}

// resolve makes a path relative to the case file in dir. An input that is nowhere to be found is left as it is, as
// it may be a mistyped formula.
func (s Spec) resolve(dir, path string) string {
	if !s.Path || filepath.IsAbs(path) || s.Literal != nil && s.Literal(path) {
		return path
	}
	beside := filepath.Join(dir, path)
	_, notBeside := os.Stat(beside)
	_, notHere := os.Stat(path)
	if s.Role != Output && notBeside != nil && notHere != nil {
		return path
	}
	if !filepath.IsAbs(beside) && s.Literal != nil && s.Literal(beside) {
		return "./" + beside
	}
	return beside
}

// Resolve returns the path that text means as a value of spec, where it is a part of another flag's value.
func (v *Values) Resolve(within string, spec Spec, text string) string {
	if v.Source(within) != FromCase {
		return text
	}
	return spec.resolve(v.caseDir, text)
}

// CaseFile returns a case file that holds every setting, defaults included, so that it outlives changes of defaults.
func (v *Values) CaseFile(command string) []byte {
	text := fmt.Appendf(nil, "schema = %d\ncommand = %q\n\n", Schema, command)
	for _, spec := range v.specs {
		if value := v.Get(spec.Name); value != nil && spec.Role == Setting && (!spec.Derived || v.Given(spec.Name)) {
			text = append(text, caseLine(spec.Name, v.briefly(spec))...)
		}
	}
	return text
}

// briefly returns a flag's value, but a range as it was typed: written out, it may not fit in a case file. A formula stays one,
// so that it follows its constants.
func (v *Values) briefly(spec Spec) any {
	if text := v.entries[spec.Name].formula; text != "" {
		return text
	}
	value, typed := v.Get(spec.Name), v.entries[spec.Name].typed
	if spec.Kind == Numbers && IsRange(typed) {
		if again, _ := spec.Parse(typed); reflect.DeepEqual(again, value) {
			return typed
		}
	}
	return value
}

func caseLine(name string, value any) []byte {
	switch value.(type) {
	case float64: // the encoder would spell out the zeros of 1e-12
		return fmt.Appendf(nil, "%s = %s\n", name, Format(value))
	case []float64:
		return fmt.Appendf(nil, "%s = [%s]\n", name, strings.NewReplacer(",", ", ", "Inf", "inf").Replace(Format(value)))
	}
	line, _ := toml.Marshal(map[string]any{name: value}) // every Kind can be marshalled
	return line
}
