package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMeasured(t *testing.T) {
	for _, test := range []struct {
		x, err float64
		want   string
	}{
		{0.2039312, 1.2e-5, "0.20393 ± 2e-05"},
		{0.2039312, 9.5e-5, "0.2039 ± 0.0001"},
		{21.08431, 0.002, "21.084 ± 0.002"},
		{3.31584e-13, 3e-17, "3.3158e-13 ± 3e-17"},
		{123456, 250, "1.235e+05 ± 3e+02"},
		{-3e-9, 1e-6, "0 ± 1e-06"},
		{8e-7, 1e-6, "1e-06 ± 1e-06"},
		{36, 0, "36"},
		{1.0 / 3, 1e-20, "0.33333333333333 ± 1e-20"},
		{1.0 / 3, math.NaN(), "0.33333"},
		{math.Inf(1), 1, "-"},
	} {
		if got := Measured(test.x, test.err); got != test.want {
			t.Errorf("Measured(%v, %v) = %q, want %q", test.x, test.err, got, test.want)
		}
	}
}

func TestMeasuredNeverUnderstates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(-10, 10).Draw(t, "x")
		scale := math.Pow10(rapid.IntRange(-200, 200).Draw(t, "scale"))
		x, err := x*scale, scale*math.Pow(10, rapid.Float64Range(-11, 2).Draw(t, "error"))
		valueText, boundText, _ := strings.Cut(Measured(x, err), " ± ")
		value, _ := strconv.ParseFloat(valueText, 64)
		bound, _ := strconv.ParseFloat(boundText, 64)
		if bound < err*(1-1e-9) || bound > 2*err || math.Abs(value-x) > 0.501*bound {
			t.Fatalf("%v ± %v is shown as %s ± %s", x, err, valueText, boundText)
		}
	})
}

func TestThin(t *testing.T) {
	for count := 1; count < 300; count++ {
		rows := make([]int, count)
		for i := range rows {
			rows[i] = i
		}
		kept := Thin(&Page{}, rows, 11)
		if len(kept) > 11 || kept[0] != 0 || kept[len(kept)-1] != count-1 {
			t.Fatalf("of %d rows kept %v", count, kept)
		}
		if count == 101 && !slices.Equal(kept, []int{0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100}) {
			t.Errorf("of 101 rows kept %v", kept)
		}
	}
}
