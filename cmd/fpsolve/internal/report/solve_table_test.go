package report

import (
	"math"
	"testing"
)

func TestExtremeShowsOnlySupportedDigits(t *testing.T) {
	for _, c := range []struct {
		f, err float64
		want   string
	}{
		{1.234567e-30, 1.1e-30, "1e-30 ± 2e-30"},
		{1.234567e-30, 1e-12, "0 ± 1e-12"},
		{1.234567, 2e-4, "1.2346 ± 0.0002"},
		{1.234567, math.NaN(), "1.23"},
		{math.NaN(), math.NaN(), "-"},
	} {
		if got := extreme(c.f, c.err); got != c.want {
			t.Errorf("%v ± %v shows as %s, want %s", c.f, c.err, got, c.want)
		}
	}
}
