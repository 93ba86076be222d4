package survey

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fpsolve/internal/feature"

	"gonum.org/v1/gonum/floats"
)

func of(f func(x float64) float64) *Samples {
	return Of(func(dst, x []float64) {
		for i := range dst {
			dst[i] = f(x[i])
		}
	}, -3, 3)
}

func step(x float64) float64 { return max(math.Copysign(1, x), 0) }

func TestBreakIsFoundWhereverItLies(t *testing.T) {
	for name, c := range map[string]struct {
		f   func(s float64) float64
		tol float64
	}{
		"jump":       {step, 1e-13},
		"small jump": {func(s float64) float64 { return 1e-6 * step(s) }, 1e-13},
		"kink":       {math.Abs, 1e-11},
		"cusp":       {func(s float64) float64 { return math.Sqrt(math.Abs(s)) }, 1e-13},
		"NaN beyond": {func(s float64) float64 { return 0 * math.Sqrt(s) }, 1e-13},
	} {
		r := rand.New(rand.NewPCG(1, 2))
		for trial := range 50 {
			at := 5.8*r.Float64() - 2.9
			if trial == 0 {
				at = 0 // halfway between two samples
			}
			got := of(func(x float64) float64 { return math.Sin(x) + c.f(x-at) }).Breaks(8)
			if len(got) != 1 || !(math.Abs(got[0]-at) <= c.tol) {
				t.Errorf("%s at %v: got %v", name, at, got)
			}
		}
	}
}

func TestSmoothFunctionsHaveNoBreaks(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"constant": func(float64) float64 { return 7 },
		"line":     func(x float64) float64 { return 0.3*x - 0.1 },
		"parabola": func(x float64) float64 { return x * x },
		"wells":    func(x float64) float64 { return x*x + 2.5*(1-math.Cos(2*math.Pi*x)) },
		"waves":    func(x float64) float64 { return math.Sin(40 * x) },
		"steep":    func(x float64) float64 { return math.Exp(20 * x) },
		"offset":   func(x float64) float64 { return 1e6 + math.Tanh(10*x) },
	} {
		if got := of(f).Breaks(8); len(got) != 0 {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestRoughestBreaksComeInOrder(t *testing.T) {
	s := of(func(x float64) float64 { return 2*step(x+1.7) + step(x-0.3) + 3*step(x-1.1) })
	if got := s.Breaks(2); !floats.EqualApprox(got, []float64{-1.7, 1.1}, 1e-13) {
		t.Errorf("got %v", got)
	}
}

func TestWellsComeDeepestFirst(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		want []float64
	}{
		"three of four": {func(x float64) float64 {
			return min((x+2)*(x+2)+0.3, math.Abs(x+0.7)+0.1, 5*(x-0.9)*(x-0.9), (x-2.2)*(x-2.2)+0.2)
		}, []float64{0.9, -0.7, 2.2}},
		"on the walls":       {func(x float64) float64 { return -(x - 0.1) * (x - 0.1) }, []float64{-3, 3}},
		"where NaN begins":   {func(x float64) float64 { return math.Sqrt(x - 1.1) }, []float64{1.1}},
		"flat from rounding": {func(x float64) float64 { return 100 + (x-0.3)*(x-0.3) }, []float64{0.3}},
		"nowhere finite":     {func(float64) float64 { return math.NaN() }, nil},
	} {
		if got := of(c.f).Wells(3); !floats.EqualApprox(got, c.want, 1e-7) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestFallsAreZerosAndJumpsFromAbove(t *testing.T) {
	f := of(func(x float64) float64 { return math.Sin(math.Pi*x/2+math.Pi)*step(1-x) + (1-2*step(x-2.5))*step(x-1) }).f
	got := Falls(f, Points(feature.Set{}, []feature.Window{{Left: -3, Right: 3}}, 100))
	if want := []float64{0, 2.5}; !floats.EqualApprox(got, want, 1e-14) {
		t.Errorf("the falls are %v, want %v", got, want)
	}
}

// The pulse is narrower than the first samples, which see only its foot.
func TestFeaturesCloseInOnAPulse(t *testing.T) {
	const width = 3e-4
	f := of(func(x float64) float64 { return x + math.Exp(-math.Pow((x-1)/width, 2)) }).f
	scales := Features(f, []feature.Window{{Left: -3, Right: 3}}, 1e-3).Scales
	finest := slices.MinFunc(scales, func(a, b feature.Scale) int { return cmp.Compare(a.Length, b.Length) })
	if !(width/8 < finest.Length && finest.Length < width && math.Abs(finest.From-1) < 3*width) {
		t.Errorf("the finest scale is %+v", finest)
	}
	if smooth := Features(of(func(x float64) float64 { return x - x*x*x }).f, []feature.Window{{Left: -3, Right: 3}}, 1e-3); len(smooth.Scales) > 0 {
		t.Errorf("a cubic has the scales %v", smooth.Scales)
	}
}
