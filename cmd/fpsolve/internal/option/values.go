package option

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

// Source says where a value came from. A later source overrides an earlier one.
type Source int

const (
	FromDefault Source = iota
	FromCase
	FromFlag
)

type entry struct {
	value   any // nil hides the default
	source  Source
	place   string // "file:line" of a value from a case file
	typed   string // a list of numbers as it was written, which for a range is far shorter than its values
	formula string // the deferred text that the value was evaluated from
}

// Values holds the values of one command's flags.
type Values struct {
	specs   []Spec
	entries map[string]entry
	caseDir string
}

// New returns the defaults of the given flags.
func New(specs []Spec) *Values { return &Values{specs: specs, entries: map[string]entry{}} }

// Specs returns the flags that v describes.
func (v *Values) Specs() []Spec { return v.specs }

// For returns a copy with the values that the given flags have in v, and their own defaults.
func (v *Values) For(specs []Spec) *Values {
	entries := maps.Clone(v.entries)
	maps.DeleteFunc(entries, func(name string, _ entry) bool {
		_, known := Find(specs, name)
		return !known
	})
	return &Values{specs: specs, entries: entries, caseDir: v.caseDir}
}

// Give sets a flag from the command line.
func (v *Values) Give(spec Spec, text string) error {
	value, err := spec.Parse(text)
	if err != nil {
		return fmt.Errorf("--%w", err)
	}
	if spec.Repeats && v.Source(spec.Name) == FromFlag {
		switch more := value.(type) {
		case []string:
			value = slices.Concat(v.Texts(spec.Name), more)
		case []float64:
			value, text = slices.Concat(v.Numbers(spec.Name), more), v.entries[spec.Name].typed+","+text
		}
	}
	v.entries[spec.Name] = entry{value: value, source: FromFlag, typed: text}
	return nil
}

// Override sets a value as if it came from the command line.
func (v *Values) Override(name string, value any) {
	v.entries[name] = entry{value: value, source: FromFlag}
}

// Set records the value that a run really uses, where that is not the one given. Nil marks the flag as unused.
func (v *Values) Set(name string, value any) {
	e := v.entries[name]
	e.value, e.formula = value, ""
	v.entries[name] = e
}

// Evaluate turns a deferred text into the numbers that it is with the given constants. A case file keeps the text.
func (v *Values) Evaluate(name string, constants ...formula.Named) error {
	e := v.entries[name]
	text, deferred := e.value.(string)
	if !deferred {
		return nil
	}
	spec, _ := Find(v.specs, name)
	value, err := spec.parseWith(text, constants)
	if err != nil {
		return err
	}
	e.value, e.formula = value, text
	v.entries[name] = e
	return nil
}

// Formula returns a flag's deferred text, evaluated or not, or "" if it was given as numbers.
func (v *Values) Formula(name string) string { return cmp.Or(v.entries[name].formula, v.Text(name)) }

// Fill records the value that a run uses for a flag, unless the user gave one.
func (v *Values) Fill(name string, value any) {
	if !v.Given(name) {
		v.entries[name] = entry{value: value}
	}
}

// Source says where the flag's value came from.
func (v *Values) Source(name string) Source { return v.entries[name].source }

// Given reports whether the flag has a value from the user.
func (v *Values) Given(name string) bool { return v.Source(name) != FromDefault && v.Has(name) }

// Has reports whether the flag has a value at all.
func (v *Values) Has(name string) bool { return v.Get(name) != nil }

// Get returns the flag's value, or nil if it has none or the command has no such flag.
func (v *Values) Get(name string) any {
	if e, ok := v.entries[name]; ok {
		return e.value
	}
	spec, _ := Find(v.specs, name)
	if slices.ContainsFunc(spec.Excludes, v.Given) {
		return nil
	}
	return spec.Default
}

func get[T any](v *Values, name string) T {
	value, _ := v.Get(name).(T)
	return value
}

// The typed getters return the zero value for a flag that has none.

func (v *Values) Number(name string) float64    { return get[float64](v, name) }
func (v *Values) Integer(name string) int       { return get[int](v, name) }
func (v *Values) Text(name string) string       { return get[string](v, name) }
func (v *Values) Switch(name string) bool       { return get[bool](v, name) }
func (v *Values) Numbers(name string) []float64 { return get[[]float64](v, name) }
func (v *Values) Texts(name string) []string    { return get[[]string](v, name) }

// Settle resolves flags that exclude each other: the command line wins over a case file, and two from one source
// are an error.
func (v *Values) Settle() error {
	for _, spec := range v.specs {
		for _, other := range spec.Excludes {
			if err := v.Exclude(spec.Name, other); err != nil {
				return err
			}
		}
	}
	return nil
}

// Exclude settles one pair of flags as [Values.Settle] does.
func (v *Values) Exclude(a, b string) error {
	switch {
	case !v.Given(a) || !v.Given(b):
	case v.Source(a) < v.Source(b):
		delete(v.entries, a)
	case v.Source(a) > v.Source(b):
		delete(v.entries, b)
	default:
		if v.Source(b) == FromFlag {
			b = "--" + b
		}
		return &check.Error{Name: a, Want: "cannot be given together with " + b + "; leave one out"}
	}
	return nil
}

// Explain words an error about an argument so that it names the flag, or the case file and line.
func (v *Values) Explain(err error) string {
	invalid, ok := errors.AsType[*check.Error](err)
	if !ok || invalid.Error() != err.Error() {
		return err.Error()
	}
	if place := v.entries[invalid.Name].place; place != "" {
		return place + ": " + err.Error()
	}
	if _, isFlag := Find(v.specs, invalid.Name); isFlag {
		return "--" + err.Error()
	}
	return err.Error()
}
