package record

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

type inner struct {
	T float64 `json:"t"`
}

type row struct {
	inner
	X      []float64 `json:"x"`
	Stop   string    `json:"stop"`
	Hidden int       `json:"-"`
}

func TestJSONLayout(t *testing.T) {
	var out bytes.Buffer
	err := WriteJSON(&out, Object{
		{"settings", Object{{"seed", uint64(7)}, {"domain", [2]float64{-3, 3}}}},
		{"blowup", (*inner)(nil)},
		{"converged", nil},
		{"warnings", []string(nil)},
		{"rows", []row{{inner{0.1}, []float64{math.NaN(), math.Inf(-1), 1e-7}, "a\"\n\xff", 1}}},
	})
	const want = `{
  "settings": {"seed": 7, "domain": [-3, 3]},
  "blowup": null,
  "converged": null,
  "warnings": [],
  "rows": [
    {"t": 0.1, "x": [null, null, 1e-07], "stop": "a\"\u000a�"}
  ]
}
`
	if err != nil || out.String() != want {
		t.Errorf("got %v and\n%s", err, &out)
	}
}

func TestValuesRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := row{inner{rapid.Float64().Draw(t, "t")}, []float64{1}, "x" + rapid.StringMatching(`[^\r]*`).Draw(t, "stop"), 0}
		var got row
		if err := json.Unmarshal(AppendJSON(nil, want), &got); err != nil || got.T != want.T || got.Stop != want.Stop {
			t.Fatalf("JSON gave %v, %v", got, err)
		}
		var out bytes.Buffer
		if err := WriteCSV(&out, slices.Values([]row{want})); err != nil {
			t.Fatal(err)
		}
		lines, err := csv.NewReader(&out).ReadAll()
		if err != nil || len(lines) != 2 {
			t.Fatalf("CSV gave %q, %v", lines, err)
		}
		if number, _ := strconv.ParseFloat(lines[1][0], 64); number != want.T || lines[1][2] != want.Stop {
			t.Fatalf("CSV gave %q", lines)
		}
	})
}

func TestCSV(t *testing.T) {
	for want, rows := range map[string][]row{
		"t,stop\n":                               nil,
		"t,x1,x2,stop\n-1,,2,'=1+1\n0,3,4,'-x\n": {{inner{-1}, []float64{math.Inf(1), 2}, "=1+1", 0}, {inner{0}, []float64{3, 4}, "-x", 0}},
		"t,stop\n0,\"'@f(1,\"\"a\"\")\"\n":       {{Stop: `@f(1,"a")`}},
	} {
		var out bytes.Buffer
		if err := WriteCSV(&out, slices.Values(rows)); err != nil || out.String() != want {
			t.Errorf("got %q and %v, want %q", &out, err, want)
		}
	}
}

func BenchmarkJSON(b *testing.B) {
	rows := make([]struct{ T, A, B, C, D, E, F float64 }, 100_000)
	for i := range rows {
		x := math.Sqrt(float64(i))
		rows[i].T, rows[i].A, rows[i].B, rows[i].C, rows[i].D = x, 1/x, x*1e-9, -x, math.NaN()
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := WriteJSON(io.Discard, Object{{"series", rows}}); err != nil {
			b.Fatal(err)
		}
	}
}
