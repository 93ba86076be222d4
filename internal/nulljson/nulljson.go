// Package nulljson encodes results as JSON, with null for the NaNs and infinities that encoding/json refuses.
package nulljson

import (
	"cmp"
	"encoding"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Marshal encodes v as encoding/json would, but with null for NaN and ±Inf in its fields, slices and pointers.
// It does not call the MarshalJSON method of v itself, so that method can be
//
//	func (r Row) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }
//
// Of a tag's options it knows omitempty and omitzero. Embedded structs must be untagged, and maps are left to
// encoding/json.
func Marshal(v any) ([]byte, error) {
	return appendContent(nil, reflect.Indirect(reflect.ValueOf(v)))
}

func appendValue(dst []byte, v reflect.Value) ([]byte, error) {
	if v.CanAddr() && encodesItself(v.Addr().Type()) {
		return appendStandard(dst, v.Addr())
	}
	if v.IsValid() && encodesItself(v.Type()) {
		return appendStandard(dst, v)
	}
	return appendContent(dst, v)
}

func encodesItself(t reflect.Type) bool {
	return t.Implements(reflect.TypeFor[json.Marshaler]()) || t.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}

func appendContent(dst []byte, v reflect.Value) ([]byte, error) {
	switch kind := v.Kind(); {
	case !v.IsValid(), v.CanFloat() && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)):
		return append(dst, "null"...), nil
	case kind == reflect.Pointer, kind == reflect.Interface:
		return appendValue(dst, v.Elem())
	case kind == reflect.Struct:
		return appendStruct(dst, v)
	case kind == reflect.Array, kind == reflect.Slice && !v.IsNil() && v.Type().Elem().Kind() != reflect.Uint8:
		return appendList(dst, v)
	}
	return appendStandard(dst, v)
}

func appendStandard(dst []byte, v reflect.Value) ([]byte, error) {
	text, err := json.Marshal(v.Interface())
	return append(dst, text...), err
}

func appendList(dst []byte, v reflect.Value) (_ []byte, err error) {
	dst = append(dst, '[')
	for i := range v.Len() {
		if i > 0 {
			dst = append(dst, ',')
		}
		if dst, err = appendValue(dst, v.Index(i)); err != nil {
			return nil, err
		}
	}
	return append(dst, ']'), nil
}

func appendStruct(dst []byte, v reflect.Value) ([]byte, error) {
	dst = append(dst, '{')
	start := len(dst)
	for _, field := range reflect.VisibleFields(v.Type()) {
		tag := field.Tag.Get("json")
		name, options, _ := strings.Cut(tag, ",")
		value, err := v.FieldByIndexErr(field.Index) // it fails behind a nil embedded pointer
		if err != nil || tag == "-" || !field.IsExported() || isEmbeddedStruct(field) || omitted(value, options) {
			continue
		}
		if len(dst) > start {
			dst = append(dst, ',')
		}
		key, _ := json.Marshal(cmp.Or(name, field.Name)) // a string always has an encoding
		if dst, err = appendValue(append(append(dst, key...), ':'), value); err != nil {
			return nil, err
		}
	}
	return append(dst, '}'), nil
}

func isEmbeddedStruct(field reflect.StructField) bool {
	t := field.Type
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return field.Anonymous && t.Kind() == reflect.Struct
}

func omitted(v reflect.Value, options string) bool {
	has := func(option string) bool { return slices.Contains(strings.Split(options, ","), option) }
	empty := v.IsZero() && v.Kind() != reflect.Struct
	if kind := v.Kind(); kind == reflect.Array || kind == reflect.Slice || kind == reflect.Map {
		empty = v.Len() == 0
	}
	return empty && has("omitempty") || v.IsZero() && has("omitzero")
}
