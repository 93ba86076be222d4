package survey

import (
	"math"
	"slices"
	"testing"
)

func TestPowerLawUnderASmoothFactor(t *testing.T) {
	for _, power := range []float64{-1, 0, 0.5, 1, 1 / math.Pi} {
		law, ok := FitPowerLaw(func(s float64) float64 { return -3 * math.Pow(s, power) * math.Exp(math.Sin(5*s)) }, 0, 2)
		if !ok || !(math.Abs(law.Power-power) < 1e-9 && math.Abs(law.Factor()+3) < 1e-7) {
			t.Errorf("the power %v gave %v, with the factor %v", power, law.Power, law.Factor())
		}
	}
}

func TestSignChangesSpanAStretchOfZeros(t *testing.T) {
	f := func(dst, x []float64) { dst[0] = max(x[0]-2, 0) + min(x[0]-1, 0) }
	got := SignChanges(f, []float64{0, 3}, []float64{-1, 1})
	if !slices.Equal(got, []SignChange{{Before: -1, After: 1, From: 1, To: 2}}) {
		t.Errorf("got %+v", got)
	}
}
