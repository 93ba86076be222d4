package nulljson

import (
	"encoding/json"
	"math"
	"testing"
	"time"
)

type Inner struct {
	X float64 `json:"x"`
}

func TestFiniteValuesAreEncodedAsByTheStandardLibrary(t *testing.T) {
	type all struct {
		Inner
		Name     string `json:"name"`
		Untagged float32
		Skipped  int       `json:"-"`
		Empty    []int     `json:"empty,omitempty"`
		Zero     Inner     `json:"zero,omitzero"`
		Kept     Inner     `json:"kept,omitempty"`
		List     []float64 `json:"list"`
		Pair     [2]bool
		Pointer  *Inner
		Any      any
		Bytes    []byte
		Map      map[string]int
		Time     time.Time
		hidden   int
	}
	full := all{
		Inner{1e-7}, `<"é">`, 0.1, 1, []int{}, Inner{2}, Inner{3}, []float64{1e21, -0.5}, [2]bool{true}, &Inner{4},
		[]any{nil, 1}, []byte("ab"), map[string]int{"b": 1, "a": 2}, time.Unix(5, 0), 6,
	}
	for _, v := range []any{all{}, full, &full, (*all)(nil), nil, struct{ *Inner }{}} {
		want, _ := json.Marshal(v)
		if got, err := Marshal(v); err != nil || string(got) != string(want) {
			t.Errorf("got %s and %v, want %s", got, err, want)
		}
	}
}

type result struct {
	Values []float64 `json:"values"`
	Inner  *Inner    `json:"inner"`
	Next   *result   `json:"next,omitempty"`
}

func (r result) MarshalJSON() ([]byte, error) { return Marshal(r) }

func TestNaNAndInfinitiesAreNull(t *testing.T) {
	got, err := json.Marshal(result{[]float64{1, math.Inf(-1)}, &Inner{math.NaN()}, &result{Values: []float64{math.Inf(1)}}})
	const want = `{"values":[1,null],"inner":{"x":null},"next":{"values":[null],"inner":null}}`
	if err != nil || string(got) != want {
		t.Errorf("got %s and %v", got, err)
	}
}

func TestUnsupportedValuesAreErrors(t *testing.T) {
	if got, err := Marshal(struct{ F []func() }{make([]func(), 1)}); err == nil {
		t.Errorf("got %s", got)
	}
}
