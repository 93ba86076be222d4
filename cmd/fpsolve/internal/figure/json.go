package figure

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"fpsolve/internal/check"
	"fpsolve/internal/nulljson"
)

// Values are coordinates. In JSON they have the digits that a drawing needs, and NaN is null.
type Values []float64

func (v Values) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, x := range v {
		if i > 0 {
			text = append(text, ',')
		}
		if check.IsFinite(x) {
			text = strconv.AppendFloat(text, x, 'g', 6, 64)
		} else {
			text = append(text, "null"...)
		}
	}
	return append(text, ']'), nil
}

func (v *Values) UnmarshalJSON(text []byte) error {
	var numbers []*float64
	err := json.Unmarshal(text, &numbers)
	for _, x := range numbers {
		if x == nil {
			x = new(math.NaN())
		}
		*v = append(*v, *x)
	}
	return err
}

// Encode describes figures without maps as JSON, so that they can be drawn later.
func Encode(w io.Writer, figures []Figure) error {
	text, err := nulljson.Marshal(figures)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// Decode reads what [Encode] wrote.
func Decode(text io.Reader) (figures []Figure, err error) {
	if err := json.NewDecoder(text).Decode(&figures); err != nil {
		return nil, err
	}
	for _, f := range figures {
		for _, panel := range f.Panels {
			for _, c := range panel.Curves {
				if n := len(c.X); len(c.Y) != n || len(c.Low) != len(c.High) || c.Low != nil && len(c.Low) != n {
					return nil, fmt.Errorf("the lists of a curve in the figure %q differ in length", f.Name)
				}
			}
		}
	}
	return figures, nil
}
