// Package option describes each flag once, and holds its value whether that came from the command line, a case file
// or a default. The same description writes the case file and the JSON settings of a result.
package option

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

// Kind is the type of a flag's value.
type Kind int

const (
	Number  Kind = iota // float64, finite
	Integer             // int
	Text                // string
	Switch              // bool
	Numbers             // []float64, written a,b,c or a:b:n
	Texts               // []string
)

// Role says where a flag may be given and where it is recorded.
type Role int

const (
	Setting     Role = iota // decides the numbers: in the JSON settings and in a written case file
	Resource                // does not change the numbers: in the JSON settings only
	Output                  // where and how to print: recorded nowhere
	CommandLine             // refused in a case file: in the JSON settings only
)

// Spec describes one flag, which is also one key of a case file.
type Spec struct {
	Name     string
	Kind     Kind
	Role     Role
	Default  any      // of the Go type of Kind; nil is no value
	Arg      string   // what the help shows for the value
	Help     string   // one line
	Advice   string   // follows the complaint about a value that cannot be read
	Group    string   // the heading in the help
	Choices  []string // the values that a Text may take; nil is any
	Positive bool     // refuses 0 and less, where the library would read 0 as "choose for me"
	Infinite bool     // lets Numbers be inf and -inf
	Deferred bool     // a Number or Numbers that needs more than its text, as a formula with names does, stays a string
	Derived  bool     // follows from other flags unless given, so a case file has it only then
	Repeats  bool     // a list that grows with each use of the flag
	Extends  bool     // Texts on the command line follow those of a case file, and do not replace them
	Listed   bool     // a Text with commas, which a case file may give as a list
	Hidden   bool     // left out of the help
	Path     bool     // may name a file; in a case file, relative to that file
	Words    []string // what shell completion offers in place of Choices; a Number may be one of them, as a string
	Synonyms []string // names that users try for this flag, which get it as the suggestion
	Excludes []string // flags that cannot be given with this one; each of them hides its default

	// Literal reports whether the value of a Path is not the name of a file after all. It may be nil.
	Literal func(string) bool
}

// Find returns the spec with the given name.
func Find(specs []Spec, name string) (Spec, bool) {
	i := slices.IndexFunc(specs, func(s Spec) bool { return s.Name == name })
	if i < 0 {
		return Spec{}, false
	}
	return specs[i], true
}

// Names lists the specs' names.
func Names(specs []Spec) []string {
	names := make([]string, len(specs))
	for i, s := range specs {
		names[i] = s.Name
	}
	return names
}

// Parse reads a value as it is typed on the command line.
func (s Spec) Parse(text string) (any, error) {
	value, err := s.parseWith(text, nil)
	if err != nil && s.Deferred && strings.ContainsFunc(text, unicode.IsLetter) {
		return strings.TrimSpace(s.plain(text)), nil
	}
	return value, err
}

func (s Spec) parseWith(text string, named []formula.Named) (any, error) {
	value, want := s.parse(s.plain(text), named)
	if want != "" && s.Advice != "" {
		want += "; " + s.Advice
	}
	if want != "" {
		return nil, &check.Error{Name: s.Name, Value: Quote(text), Want: want}
	}
	return value, nil
}

// plain takes the typesetting out of a value. In the name of a file or in a command, it may be meant.
func (s Spec) plain(text string) string {
	if s.Path && (s.Literal == nil || !s.Literal(text)) {
		return text
	}
	if s.Role == CommandLine {
		return strings.ReplaceAll(text, "\u00a0", " ")
	}
	return formula.Plain(text)
}

// parse returns the value, or a phrase that says what is allowed.
func (s Spec) parse(text string, named []formula.Named) (value any, want string) {
	switch s.Kind {
	case Number:
		if word := strings.ToLower(strings.TrimSpace(text)); slices.Contains(s.Words, word) {
			return word, ""
		}
		v, ok := parseNumber(text, named...)
		if !ok {
			return nil, "must be " + OneOf(append(slices.Clone(s.Words), "a finite number, such as 0.5, 1e-3 or pi/8"))
		}
		if s.Positive && v <= 0 {
			return nil, "must be above 0"
		}
		return v, ""
	case Integer:
		v, ok := parseInteger(text)
		if !ok {
			return nil, "must be a whole number below 2^63, such as 200 or 1e5"
		}
		if s.Positive && v <= 0 {
			return nil, "must be 1 or more"
		}
		return v, ""
	case Switch:
		v, err := strconv.ParseBool(strings.ToLower(strings.TrimSpace(text)))
		if err != nil {
			return nil, "must be true or false"
		}
		return v, ""
	case Numbers:
		return s.parseNumbers(text, named)
	case Texts:
		return []string{text}, ""
	}
	return s.parseText(text)
}

func (s Spec) parseText(text string) (any, string) {
	trimmed := strings.TrimSpace(text)
	switch {
	case s.Choices != nil && !slices.Contains(s.Choices, strings.ToLower(trimmed)):
		return nil, "must be " + OneOf(s.Choices)
	case s.Choices != nil:
		return strings.ToLower(trimmed), ""
	case trimmed == "":
		return nil, "must not be empty"
	}
	return text, ""
}

// parseNumber reads a number, or a formula without variables.
func parseNumber(text string, named ...formula.Named) (float64, bool) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if errors.Is(err, strconv.ErrSyntax) {
		v, err = formula.Constant("", text, named...)
	}
	return v, err == nil && check.IsFinite(v)
}

func parseInteger(text string) (int, bool) {
	if v, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		return v, true
	}
	v, ok := parseNumber(text)
	return int(v), ok && v == math.Trunc(v) && math.Abs(v) < 1<<63
}

func (s Spec) parseNumbers(text string, named []formula.Named) (any, string) {
	var values []float64
	for _, item := range SplitList(strings.NewReplacer("[", "", "]", "").Replace(text)) {
		if !IsRange(item) {
			v, ok := parseNumber(item, named...)
			if s.Infinite && !ok && !math.IsInf(v, 0) {
				return nil, "must be numbers or inf with commas between them"
			}
			if !s.Infinite && !ok {
				return nil, "must be finite numbers with commas between them, or a:b:n"
			}
			values = append(values, v)
			continue
		}
		r, err := ParseRange(item)
		if err != nil {
			return nil, err.Error()
		}
		if r.Count > check.MaxRows+1-len(values) {
			return nil, "must give at most 1e6 numbers"
		}
		for i := range r.Count {
			values = append(values, r.At(i))
		}
	}
	return values, ""
}

// Format writes a value so that [Spec.Parse] reads it back exactly.
func Format(value any) string {
	if numbers, ok := value.([]float64); ok {
		items := make([]string, len(numbers))
		for i, v := range numbers {
			items[i] = Format(v)
		}
		return strings.Join(items, ",")
	}
	return fmt.Sprint(value)
}

// Quote shows a user's text in a one-line message: shortened, and in quotes unless it is a number.
func Quote(text string) string {
	const longest = 80
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return text
	}
	return strconv.Quote(text)
}

// OneOf joins alternatives as "a, b or c".
func OneOf(choices []string) string {
	last := len(choices) - 1
	if last < 1 {
		return strings.Join(choices, "")
	}
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

// SplitList splits at the commas outside brackets, so that normal(0,1) and [-1,1] stay whole.
func SplitList(list string) []string {
	var items []string
	depth, start := 0, 0
	for i, c := range list {
		switch {
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case c == ',' && depth == 0:
			items, start = append(items, list[start:i]), i+1
		}
	}
	return append(items, list[start:])
}
