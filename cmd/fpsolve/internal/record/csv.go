package record

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"reflect"
	"strings"
)

// WriteCSV writes a header and the rows, which are structs or Objects with the same fields.
// A field that is a list, such as x, becomes the columns x1, x2 and so on, and a list of objects x_mass1, x_mass2.
func WriteCSV[Row any](w io.Writer, rows iter.Seq[Row]) error {
	out := bufio.NewWriterSize(w, 1<<16)
	var row Row
	value := reflect.ValueOf(&row).Elem()
	started := false
	for row = range rows {
		if !started {
			out.Write(appendLine(nil, value, true))
			started = true
		}
		if _, err := out.Write(appendLine(out.AvailableBuffer(), value, false)); err != nil {
			return err
		}
	}
	if !started && value.Kind() == reflect.Struct {
		out.Write(appendLine(nil, value, true))
	}
	return out.Flush()
}

func appendLine(dst []byte, row reflect.Value, header bool) []byte {
	start := len(dst)
	eachField(concrete(row), func(name string, v reflect.Value) {
		v = concrete(v)
		switch {
		case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
			for i := range v.Len() {
				dst = appendItem(dst, name, i+1, concrete(v.Index(i)), header)
			}
		case header:
			dst = appendCell(dst, reflect.ValueOf(name))
		default:
			dst = appendCell(dst, v)
		}
	})
	return append(dst[:max(start, len(dst)-1)], '\n')
}

func appendItem(dst []byte, list string, number int, item reflect.Value, header bool) []byte {
	switch {
	case isObject(item):
		eachField(item, func(name string, v reflect.Value) { dst = appendItem(dst, list+"_"+name, number, concrete(v), header) })
		return dst
	case header:
		return fmt.Appendf(dst, "%s%d,", list, number)
	}
	return appendCell(dst, item)
}

func appendCell(dst []byte, v reflect.Value) []byte {
	if v.Kind() != reflect.String {
		return append(appendScalar(dst, v, ""), ',')
	}
	text := v.String()
	if strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r\n") == 0 {
		text = "'" + text // or a spreadsheet would run it as a formula
	}
	if strings.ContainsAny(text, ",;#\"\t\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(append(dst, text...), ',')
}
