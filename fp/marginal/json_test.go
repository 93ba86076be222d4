package marginal_test

import (
	"encoding/json"
	"testing"

	"fpsolve/fp"
	"fpsolve/fp/marginal"
)

func TestUndefinedNumbersMarshalAsNull(t *testing.T) {
	p := marginal.Problem{Coordinate: coordinate(), Dim: 2, Terms: []fp.Function{fp.FunctionOf(well), fp.FunctionOf(well)}}
	result, err := marginal.Solve(t.Context(), p, fp.Settings{Cells: 60, Times: []float64{}}) // a single run has no errors
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(result)
	if err != nil {
		t.Fatal(err)
	}
	var got struct{ Series []map[string]any }
	if err := json.Unmarshal(text, &got); err != nil {
		t.Fatal(err)
	}
	v, bars := got.Series[1]["V"].([]any), got.Series[1]["V_error"].([]any)
	if v[1] != result.Series[1].V[1] || bars[1] != nil {
		t.Errorf("got %s", text)
	}
}
