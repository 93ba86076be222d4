// Package record writes results as JSON and CSV. Both take their names from json struct tags, keep every bit of a
// float64, and have no value for NaN and the infinities: null in JSON, an empty cell in CSV.
package record

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Field is a named value.
type Field struct {
	Name  string
	Value any
}

// Object is a list of fields in a fixed order.
type Object []Field

// Of returns the fields of a struct, or of a pointer to one.
func Of(value any) Object {
	v := reflect.Indirect(reflect.ValueOf(value))
	var object Object
	for _, m := range members(v.Type()) {
		object = append(object, Field{m.name, v.FieldByIndex(m.index).Interface()})
	}
	return object
}

// With returns the object with a field replaced, or added at its end.
func (o Object) With(name string, value any) Object {
	if i := o.index(name); i >= 0 {
		o[i].Value = value
		return o
	}
	return append(o, Field{name, value})
}

// Get returns a field's value, or nil.
func (o Object) Get(name string) any {
	if i := o.index(name); i >= 0 {
		return o[i].Value
	}
	return nil
}

func (o Object) index(name string) int {
	return slices.IndexFunc(o, func(f Field) bool { return f.Name == name })
}

type member struct {
	name  string
	index []int
}

var memberCache sync.Map // reflect.Type → []member

func members(t reflect.Type) []member {
	if cached, ok := memberCache.Load(t); ok {
		return cached.([]member)
	}
	var list []member
	for _, f := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		if f.IsExported() && !f.Anonymous && name != "-" {
			list = append(list, member{cmp.Or(name, f.Name), f.Index})
		}
	}
	memberCache.Store(t, list)
	return list
}

var objectType = reflect.TypeFor[Object]()

func isObject(v reflect.Value) bool {
	return v.Kind() == reflect.Struct || v.Kind() == reflect.Slice && v.Type() == objectType
}

// eachField visits the fields of a struct or an Object.
func eachField(v reflect.Value, visit func(name string, value reflect.Value)) {
	if v.Kind() != reflect.Struct {
		for _, f := range v.Interface().(Object) {
			visit(f.Name, reflect.ValueOf(f.Value))
		}
		return
	}
	for _, m := range members(v.Type()) {
		visit(m.name, v.FieldByIndex(m.index))
	}
}

// concrete looks through pointers and interfaces. Nil becomes the invalid Value.
func concrete(v reflect.Value) reflect.Value {
	for v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	return v
}

// appendScalar appends a number or a truth value, and null in place of anything else.
func appendScalar(dst []byte, v reflect.Value, null string) []byte {
	switch {
	case v.CanFloat():
		return appendFloat(dst, v.Float(), null)
	case v.CanInt():
		return strconv.AppendInt(dst, v.Int(), 10)
	case v.CanUint():
		return strconv.AppendUint(dst, v.Uint(), 10)
	case v.Kind() == reflect.Bool:
		return strconv.AppendBool(dst, v.Bool())
	}
	return append(dst, null...)
}

func appendFloat(dst []byte, x float64, null string) []byte {
	size := math.Abs(x)
	switch {
	case !(size <= math.MaxFloat64):
		return append(dst, null...)
	case size == 0:
		return append(dst, '0')
	case size < 1e-5 || size >= 1e15:
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}
