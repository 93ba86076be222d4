package analysis

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
)

func pole(at, cusp float64) Pole { return Pole{At: at, Cusp: cusp} }

func TestBetweenMatchesQuadrature(t *testing.T) {
	for _, s := range []Shape{nil, {pole(0, 0.25)}, {pole(0, 0.98)}, {pole(0, 0.5), pole(-1, 0.3), pole(2, 0.9)}} {
		for _, cell := range [][2]float64{{0.3, 0.32}, {-0.51, -0.49}, {1e-30, 2e-30}, {1.9, 1.91}, {0.7, 0.7 + 1e-13}} {
			got, want := s.Between(cell[0], cell[1]), quad.Fixed(s.At, cell[0], cell[1], 40, nil, 0)
			if !(math.Abs(got/want-1) < 1e-12) {
				t.Errorf("%v over %v: got %v, want %v", s, cell, got, want)
			}
		}
	}
}

func TestBetweenAcrossAPole(t *testing.T) {
	got, want := Shape{pole(1, 0.75)}.Between(1-1.0/16, 17), 4*(0.5+2)
	if !(math.Abs(got-want) < 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Between two poles the integral is Euler's beta function. The cells shrink toward both, as a mesh's do.
func TestBetweenAddsUpFromPoleToPole(t *testing.T) {
	const cells = 200
	s, sum := Shape{pole(0, 0.4), pole(1, 0.9)}, 0.0
	edge := func(j int) float64 { return (1 - math.Cos(math.Pi*float64(j)/cells)) / 2 }
	for j := range cells {
		sum += s.Between(edge(j), edge(j+1))
	}
	if want := mathext.Beta(0.6, 0.1); !(math.Abs(sum/want-1) < 1e-6) {
		t.Errorf("got %v, want %v", sum, want)
	}
}
