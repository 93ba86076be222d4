package stored

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/record"
)

// readObject decodes JSON and keeps the order of its keys. Objects become record.Object and lists []any. Numbers become
// float64, except whole ones that would lose digits, such as a seed.
func readObject(text io.Reader, skipped ...string) (record.Object, error) {
	decoder := json.NewDecoder(text)
	decoder.UseNumber()
	value, err := readValue(decoder, 0, skipped)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	object, ok := value.(record.Object)
	if err == nil && !ok {
		err = errors.New("it is not a JSON object")
	}
	return object, err
}

func readValue(decoder *json.Decoder, depth int, skipped []string) (any, error) {
	const deepest = 50
	token, err := decoder.Token()
	if number, ok := token.(json.Number); ok {
		if whole, err := number.Int64(); err == nil && whole >= 1e15 {
			return int(whole), nil
		}
		return number.Float64()
	}
	if _, opens := token.(json.Delim); err != nil || !opens {
		return token, err
	}
	if depth == deepest {
		return nil, errors.New("it is nested too deeply")
	}
	object, list := record.Object{}, []any{}
	for decoder.More() {
		var key, item any
		if token == json.Delim('{') {
			if key, err = decoder.Token(); err != nil {
				return nil, err
			}
		}
		name, named := key.(string)
		if named && slices.Contains(skipped, name) {
			err = decoder.Decode(&json.RawMessage{})
		} else if item, err = readValue(decoder, depth+1, nil); named {
			object = append(object, record.Field{Name: name, Value: item})
		} else {
			list = append(list, item)
		}
		if err != nil {
			return nil, err
		}
	}
	if _, err = decoder.Token(); token == json.Delim('{') {
		return object, err
	}
	return list, err
}

// AsNumber returns a decoded number, or NaN for any other value.
func AsNumber(value any) float64 {
	switch v := value.(type) {
	case float64:
		return v
	case int:
		return float64(v)
	}
	return math.NaN()
}

// Number returns a field's number, or NaN.
func Number(o record.Object, name string) float64 { return AsNumber(o.Get(name)) }

// Text returns a field's text, or "".
func Text(o record.Object, name string) string {
	text, _ := o.Get(name).(string)
	return text
}

// Object returns a field's object, or nil.
func Object(o record.Object, name string) record.Object {
	object, _ := o.Get(name).(record.Object)
	return object
}

// List returns a field's list. An item of another type, such as null, becomes the zero value.
func List[Item any](o record.Object, name string) []Item {
	list, _ := o.Get(name).([]any)
	items := make([]Item, len(list))
	for i, item := range list {
		items[i], _ = item.(Item)
	}
	return items
}
