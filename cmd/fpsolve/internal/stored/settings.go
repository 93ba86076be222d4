package stored

import (
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
)

// Give sets the flags that the settings of a result have values for. One that the flag refuses is left out.
func Give(flags *option.Values, settings record.Object) {
	for _, spec := range flags.Specs() {
		texts := Typed(settings.Get(spec.Name))
		if spec.Kind != option.Texts && texts != nil {
			texts = []string{strings.Join(texts, ",")}
		}
		for _, text := range texts {
			_ = flags.Give(spec, text) // as said above
		}
	}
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
