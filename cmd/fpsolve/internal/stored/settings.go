package stored

import (
	"cmp"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
)

// Give sets the flags that the settings of a result have values for. One that the flag refuses is left out, and
// reported.
func Give(flags *option.Values, settings record.Object) (err error) {
	for _, spec := range flags.Specs() {
		texts := Typed(settings.Get(spec.Name))
		if spec.Kind != option.Texts && texts != nil {
			texts = []string{strings.Join(texts, ",")}
		}
		for _, text := range texts {
			err = cmp.Or(err, flags.Give(spec, text))
		}
	}
	return err
}

// Varied returns the names of the flags and constants that a sweep varies.
func (r *Result) Varied() (names []string) {
	for _, axis := range List[string](r.Settings, "vary") {
		name, _, _ := strings.Cut(axis, "=")
		names = append(names, strings.TrimSpace(name))
	}
	return names
}

// Typed returns a value, or each item of a list, as it would be typed.
func Typed(value any) (texts []string) {
	switch value := value.(type) {
	case nil:
	case []any:
		for _, item := range value {
			texts = append(texts, Typed(item)...)
		}
	default:
		texts = []string{option.Format(value)}
	}
	return texts
}
