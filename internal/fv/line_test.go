package fv

import (
	"math"
	"testing"

	"fpsolve/grid"
	"fpsolve/internal/quadrature"
	"fpsolve/steady"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// kq is the model on [−3, 2] about 0, with σ² = 1/4.
func kq(alpha, eta, mass float64) *Model {
	m := &Model{
		Lambda: 1, Diffusion: 0.125, Alpha: alpha, Beta: 1, PowerLaws: true, HasFreeEnergy: true, Mass: mass,
		Left: -3, Right: 2, Initial: must(grid.Normal(0.5, 0.5).On(-3, 2)), Final: 0.5, Spread: 1,
		Coefficients: func(h2, k, _, y []float64) error {
			for i := range y {
				h2[i] = math.Pow(math.Abs(y[i]), 2*eta)
				k[i] = math.Pow(h2[i], alpha)
			}
			return nil
		},
	}
	m.Classify(eta, 2*eta*alpha, 1, 1)
	return m
}

func moving(m *Model) *Model {
	m.HasFreeEnergy = false
	m.Weight = NewWeighting(func(dst, x []float64) {
		for i, v := range x {
			dst[i] = v*v + math.Sin(3*v)
		}
	}, 5, m.Left, m.Right)
	return must(m, m.FindCenter())
}

func begin(t *testing.T, m *Model, job Job) *run {
	job.Plans = []*Plan{must(NewPlan(m, Depth{Tol: 1e-3, Time: 0.1, FirstRow: 0.1}))}
	job.Tol, job.Times = 1e-5, []float64{0, m.Final}
	return must(start(t.Context(), job))
}

func TestClosedFormIsKeptToRounding(t *testing.T) {
	for _, c := range []struct{ alpha, eta, mass float64 }{{2.25, 0, 1}, {2.25, 0, 5}, {3, 0.125, 9}, {0.25, 0.4, 12}, {0, 0.2, 1}} {
		for _, job := range []Job{{}, {Cells: 75, Uniform: true}} {
			job.Dt = 0.1
			r := begin(t, kq(c.alpha, c.eta, c.mass), job)
			state := must(steady.Solve(steady.Problem{Lambda: 1, Sigma2: 0.25, Alpha: c.alpha, Beta: 1, Eta: c.eta, Mass: c.mass}))
			l := r.lines[0]
			if l.edges[l.mid] != 0 && math.Abs(l.nodes[l.mid]) < 1e-6 {
				t.Fatal("a node on the centre has no finite value")
			}
			want := make([]float64, l.cells())
			for i, y := range l.nodes {
				want[i] = state.Density(y) / l.perVolume[i]
			}
			copy(l.mass, want)
			if err := r.advance(t.Context(), 2); err != nil {
				t.Fatal(err)
			}
			if moved := floats.Distance(l.mass, want, 1) / floats.Sum(want); !(moved < 1e-12) {
				t.Errorf("%+v, %d cells: %.2g of the mass moved", c, l.cells(), moved)
			}
		}
	}
}

func TestCentreIsTheConsensusPointAtEveryStep(t *testing.T) {
	r := begin(t, moving(kq(3, 0, 4)), Job{})
	l := r.lines[0]
	for r.t < l.Final {
		steps := r.steps
		if err := r.adaptiveStep(l.Final); err != nil {
			t.Fatal(err)
		}
		if r.steps == steps {
			continue
		}
		moment, total := 0.0, 0.0
		for i, mass := range l.mass {
			x := l.center + l.arm(i)
			weight := mass * math.Exp(-5*(x*x+math.Sin(3*x)))
			moment, total = moment+weight*x, total+weight
		}
		if math.Abs(moment/total-l.center) > 1e-6 || math.Abs(l.center+l.edge(0)+3) > 1e-14 {
			t.Fatalf("t = %v: centre %v, consensus point %v, wall %v", r.t, l.center, moment/total, l.center+l.edge(0))
		}
	}
	if math.IsNaN(l.watch.crossing[0]) {
		t.Error("the case should have had a condensate")
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	for name, m := range map[string]*Model{"fixed": kq(3, 0.1, 6), "moving": moving(kq(3, 0.1, 6))} {
		adaptive, fixed := begin(t, m, Job{}), begin(t, m, Job{Dt: 1e-3})
		allocations := testing.AllocsPerRun(3, func() {
			if err := adaptive.advance(t.Context(), adaptive.t+0.1); err != nil {
				t.Fatal(err)
			}
			if err := fixed.advance(t.Context(), fixed.t+0.01); err != nil {
				t.Fatal(err)
			}
		})
		if allocations != 0 {
			t.Errorf("%s: %v allocations", name, allocations)
		}
	}
}

func TestSolveTransfers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 12).Draw(t, "cells")
		faces := func(name string, low float64) []float64 {
			v := rapid.SliceOfN(rapid.Float64Range(low, 5), n+1, n+1).Draw(t, name)
			v[0], v[n] = 0, 0
			return v
		}
		moved, fromRight, fromLeft := faces("moved", -5), faces("fromRight", 0), faces("fromLeft", 0)
		x := rapid.SliceOfN(rapid.Float64Range(-1, 1), n, n).Draw(t, "source")
		matrix, right := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		for i := range n {
			right.SetVec(i, x[i]+moved[i+1]-moved[i])
			if matrix.Set(i, i, 1+fromRight[i]+fromLeft[i+1]); i > 0 {
				matrix.Set(i, i-1, -fromLeft[i])
				matrix.Set(i-1, i, -fromRight[i])
			}
		}
		var want mat.VecDense
		if err := want.SolveVec(matrix, right); err != nil {
			t.Fatal(err)
		}
		solveTransfers(x, moved, fromRight, fromLeft, make([]float64, n), rapid.IntRange(0, n-1).Draw(t, "meet"))
		if !floats.EqualApprox(x, want.RawVector().Data, 1e-11) {
			t.Fatal(x, want.RawVector().Data)
		}
	})
}

func TestSolveTransfersKeepsMassUnderHugeFluxes(t *testing.T) {
	x, huge := []float64{1, 2, 3, 4}, []float64{0, 1e20, 3e25, 1e18, 0}
	solveTransfers(x, []float64{0, -1e20, 2e25, 1e17, 0}, huge, huge, make([]float64, 4), 2)
	if sum := floats.Sum(x); math.Abs(sum-10) > 1e-14 {
		t.Errorf("the sum of %v is %v", x, sum)
	}
}

func TestEntropyIsTheIntegralOfThePotential(t *testing.T) {
	for _, alpha := range []float64{0.01, 0.25, 1, 2.25, 10} {
		e := newEntropy(alpha, 2)
		for _, g := range []float64{1e-9, 0.03, 0.9, 7, 1e6} {
			potential := func(logShare float64) float64 { // μ, at g·e^logShare
				return -math.Log(math.Pow(g*math.Exp(logShare), -alpha)+2) / alpha * math.Exp(logShare)
			}
			want, _ := quadrature.Integrate(potential, -45, 0, 1e-12)
			got := []float64{0}
			if e.perMass(got, []float64{g}, []float64{0}, []float64{0}); math.Abs(got[0]-want) > 1e-8 {
				t.Errorf("α = %v, g = %v: got %v, want %v", alpha, g, got[0], want)
			}
		}
	}
}

func TestContractionRateIsItsDerivative(t *testing.T) {
	for _, eta := range []float64{0, 0.3, 1} {
		c := contraction{lambda: 1.5, sigma: 0.01, eta: eta, filled: 0.9, floor: 1e-9}
		for _, at := range []float64{0.01, 0.5, 3} {
			before, _ := c.at(at - 1e-6)
			after, _ := c.at(at + 1e-6)
			if _, rate := c.at(at); math.Abs(rate-math.Log(before/after)/2e-6) > 1e-6 || rate > c.lambda {
				t.Errorf("η = %v, t = %v: rate %v, but the scale goes from %v to %v", eta, at, rate, before, after)
			}
		}
	}
}
