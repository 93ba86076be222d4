package fp_test

import (
	"fmt"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

	"gonum.org/v1/gonum/floats"
)

func TestEqualCellsKeepTheClosedFormAtTheirMiddles(t *testing.T) {
	const cells, offset = 60, 0.1
	for _, c := range []struct{ alpha, beta, eta float64 }{{2.25, 1, 0}, {0.5, 3, 0}, {3, 1, 0.125}, {1, 0, 0}, {1, 0, 0.3}} {
		for _, dt := range []float64{0, 0.25} {
			t.Run(fmt.Sprintf("%+v, dt %v", c, dt), func(t *testing.T) {
				p := problem(func(p *fp.Problem) {
					p.Alpha, p.Beta, p.Eta, p.Sigma2, p.Mass, p.Time = c.alpha, c.beta, c.eta, 1, 0, 5
				})
				edges, want := floats.Span(make([]float64, cells+1), -3, 3), make([]float64, cells)
				capacity := func(y float64) float64 { return math.Copysign(math.Pow(math.Abs(y), 1-2*c.eta), y) / (1 - 2*c.eta) }
				edges[cells/2] = 0
				for i := range want {
					a, b := edges[i], edges[i+1]
					potential := math.Pow(math.Abs(a+b)/2, 2-2*c.eta) / (1 - c.eta)
					g := math.Exp(-potential)
					if c.beta > 0 {
						g = math.Pow(c.beta*math.Expm1(c.alpha*(potential+offset)), -1/c.alpha)
					}
					mass := g * (capacity(b) - capacity(a))
					want[i], p.Mass = mass/(b-a), p.Mass+mass
				}
				p.Initial = grid.Cells(edges, want)
				got := solve(t, p, fp.Settings{Cells: cells, Mesh: fp.Uniform, Dt: dt, Times: ends}).Snapshots[1].F
				if len(got) != cells {
					t.Fatalf("%d cells", len(got))
				}
				for i := range want {
					within(t, fmt.Sprint("f over the closed form in cell ", i), got[i]/want[i], 1, 1e-11)
				}
			})
		}
	}
}

func TestFixedStepsAllocateNothing(t *testing.T) {
	for name, p := range smoothCases {
		t.Run(name, func(t *testing.T) {
			allocations := func(steps int) float64 {
				return testing.AllocsPerRun(2, func() {
					result, err := fp.Solve(t.Context(), p, fp.Settings{Cells: 64, Dt: p.Time / float64(steps), Times: ends, Threads: 1})
					if err != nil || result.Steps != steps {
						t.Fatalf("got %+v, %v", result, err)
					}
				})
			}
			const runtimeNoise = 5
			if few, many := allocations(100), allocations(1000); many > few+runtimeNoise {
				t.Errorf("%v allocations in 100 steps, and %v in 1000", few, many)
			}
		})
	}
}
