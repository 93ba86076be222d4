package profile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fpsolve/internal/solver/mesh"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

// flat is the shape where f is g.
type flat struct{}

func (flat) At(float64) float64           { return 1 }
func (flat) Between(a, b float64) float64 { return b - a }

// graded returns smoothly varying cells on [−1, 1].
func graded(n int, bend float64) []float64 {
	edges := make([]float64, n+1)
	for j := range edges {
		edges[j] = 2*math.Expm1(bend*float64(j)/float64(n))/math.Expm1(bend) - 1
	}
	return edges
}

// trusting returns the profile that takes all masses for smooth.
func trusting(edges, masses []float64, core bool) *Profile {
	p, ends := new(Profile), []int{0, len(masses)}
	p.Set(NewCells(mesh.Mesh{Edges: edges, Breaks: ends}, flat{}, ends, map[bool][]float64{true: {0}}[core]), mesh.Identity, masses, slices.Repeat([]float64{1}, len(edges)))
	return p
}

func wave(y float64) float64 { return 2 + math.Sin(4*y) }

func waveBetween(a, b float64) float64 { return 2*(b-a) + math.Sin(2*(a+b))*math.Sin(2*(b-a))/2 }

func waveOn(n int) *Profile {
	edges, masses := graded(n, 1), make([]float64, n)
	for i := range masses {
		masses[i] = waveBetween(edges[i], edges[i+1])
	}
	return trusting(edges, masses, false)
}

func pointwise(φ func(float64) float64) Integrand {
	return func(dst, y, _ []float64) {
		for i := range dst {
			dst[i] = φ(y[i])
		}
	}
}

func above(at float64) Integrand {
	return pointwise(func(y float64) float64 { return max(math.Copysign(1, y-at), 0) })
}

func TestOrder(t *testing.T) {
	points := floats.Span(make([]float64, 101), -0.9993, 0.9991)
	worst := func(miss func(y float64) float64) (size float64) {
		for _, y := range points {
			size = max(size, math.Abs(miss(y)))
		}
		return size
	}
	for name, miss := range map[string]func(p *Profile) float64{
		"Density": func(p *Profile) float64 {
			return worst(func(y float64) float64 { return p.Density(y) - wave(y) })
		},
		"Transfer": func(p *Profile) (size float64) {
			edges, masses := graded(77, -0.5), make([]float64, 77)
			new(Transfer).Plan(masses, p, edges, 0)
			for i, mass := range masses {
				size += math.Abs(mass - waveBetween(edges[i], edges[i+1]))
			}
			return size
		},
		"Integrate": func(p *Profile) float64 {
			var q Integrator
			q.Integrate(p, pointwise(math.Exp), nil, 1e-15, 0)
			want := quad.Fixed(func(y float64) float64 { return math.Exp(y) * wave(y) }, -1, 1, 30, nil, 0)
			moment := quad.Fixed(func(y float64) float64 { return y * math.Exp(y) * wave(y) }, -1, 1, 30, nil, 0)
			return math.Abs(floats.Sum(q.Integral)-want) + math.Abs(floats.Sum(q.Moment)-moment)
		},
		"Integrate a jump": func(p *Profile) float64 {
			var q Integrator
			return worst(func(y float64) float64 {
				q.Integrate(p, above(y), nil, 1e-15, 0)
				return floats.Sum(q.Integral) - waveBetween(y, 1)
			})
		},
	} {
		coarse, fine := miss(waveOn(32)), miss(waveOn(64))
		got := math.Log2(coarse / fine)
		if t.Logf("%s: order %.1f, from %.1e to %.1e", name, got, coarse, fine); !(got > 8 && fine < 1e-6) {
			t.Errorf("%s: want an order above 8", name)
		}
	}
}

func TestCutsRevealAWindowBetweenTheNodes(t *testing.T) {
	const from, to = 0.3001, 0.3002
	window := pointwise(func(y float64) float64 {
		if from <= y && y <= to {
			return 1
		}
		return 0
	})
	var q Integrator
	q.Integrate(waveOn(64), window, []float64{from, to}, 1e-10, 0)
	if got, want := floats.Sum(q.Integral), waveBetween(from, to); !(math.Abs(got/want-1) < 1e-8) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPeakLiesBetweenTheMiddles(t *testing.T) {
	p := waveOn(64)
	for _, sign := range []float64{1, -1} {
		if got := p.Peak(p.find(sign*math.Pi/8), sign); !(math.Abs(got-(2+sign)) < 1e-9) {
			t.Errorf("got %v, want %v", got, 2+sign)
		}
	}
}

// Trusting rough masses makes the polynomials dip below 0.
func TestRoughMassesKeepTheirSignAndSum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var transfer Transfer
	for trial := range 300 {
		masses := make([]float64, 5+r.IntN(40))
		for i := range masses {
			masses[i] = r.Float64() * []float64{0, 1e-200, 1e-8, 1}[r.IntN(4)]
		}
		p, moved := trusting(graded(len(masses), 1), masses, trial%2 == 0), make([]float64, 1+r.IntN(100))
		edges := graded(len(moved), -2)
		transfer.Plan(moved, p, edges, 0)
		if got, want := floats.Sum(moved), floats.Sum(masses); floats.Min(moved) < 0 || !(math.Abs(got-want) <= 1e-14*want) {
			t.Fatalf("trial %d: a sum of %v for %v, with the least mass %v", trial, got, want, floats.Min(moved))
		}
		for _, y := range edges {
			if f := p.Density(y); !(f >= 0) {
				t.Fatalf("trial %d: f(%v) is %v", trial, y, f)
			}
		}
	}
}

func TestPointMassStaysAtTheOrigin(t *testing.T) {
	masses := slices.Repeat([]float64{1e-9}, 20)
	masses[9], masses[10] = 2, 3
	p, moved := new(Profile), make([]float64, 4)
	p.Set(NewCells(mesh.Uniform(-1, 1, 20), flat{}, []int{0, 20}, []float64{0}), mesh.Identity, masses, make([]float64, 21)) // a spike is not smooth
	new(Transfer).Plan(moved, p, []float64{-1, -1e-6, 0, 1e-6, 1}, 0)
	if !floats.EqualApprox(moved, []float64{0, 2, 3, 0}, 1e-7) {
		t.Errorf("got %v", moved)
	}
}
