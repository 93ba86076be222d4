package record

import (
	"bufio"
	"fmt"
	"io"
	"reflect"
	"strings"
)

// WriteJSON writes an object with one field a line, and one line for each row of a field that is a list of objects.
func WriteJSON(w io.Writer, object Object) error {
	out := bufio.NewWriterSize(w, 1<<16)
	separator := "{\n  "
	for _, f := range object {
		out.WriteString(separator)
		separator = ",\n  "
		out.Write(append(appendString(out.AvailableBuffer(), f.Name), ": "...))
		writeField(out, concrete(reflect.ValueOf(f.Value)))
	}
	out.WriteString("\n}\n")
	return out.Flush()
}

func writeField(out *bufio.Writer, v reflect.Value) {
	if v.Kind() != reflect.Slice || v.Len() == 0 || isObject(v) || !isObject(concrete(v.Index(0))) {
		out.Write(appendValue(out.AvailableBuffer(), v))
		return
	}
	separator := "[\n    "
	for i := range v.Len() {
		out.WriteString(separator)
		separator = ",\n    "
		out.Write(appendValue(out.AvailableBuffer(), v.Index(i)))
	}
	out.WriteString("\n  ]")
}

// AppendJSON appends a value as JSON on one line.
func AppendJSON(dst []byte, value any) []byte { return appendValue(dst, reflect.ValueOf(value)) }

func appendValue(dst []byte, v reflect.Value) []byte {
	v = concrete(v)
	separator := ""
	switch {
	case isObject(v):
		dst = append(dst, '{')
		eachField(v, func(name string, value reflect.Value) {
			dst = append(appendString(append(dst, separator...), name), ": "...)
			dst, separator = appendValue(dst, value), ", "
		})
		return append(dst, '}')
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		dst = append(dst, '[')
		for i := range v.Len() {
			dst, separator = appendValue(append(dst, separator...), v.Index(i)), ", "
		}
		return append(dst, ']')
	case v.Kind() == reflect.String:
		return appendString(dst, v.String())
	}
	return appendScalar(dst, v, "null")
}

func appendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	s = strings.ToValidUTF8(s, "\uFFFD")
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', c)
		case c < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}
