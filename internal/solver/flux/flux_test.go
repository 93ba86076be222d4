package flux

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/integrate/quad"
)

// law is the flux a·g + b·g^(1+α) + d·g′ with constant coefficients.
type law struct{ a, b, d, alpha float64 }

// on returns the operator on the given cells, whose capacities are their widths.
func (l law) on(edges []float64, breaks []int) *Operator {
	o, n := new(Operator), len(edges)-1
	o.Resize(n, l.alpha, breaks)
	widths := make([]float64, n)
	for i := range widths {
		widths[i] = edges[i+1] - edges[i]
	}
	o.SetCells(widths, widths)
	for j := 1; j < n; j++ {
		o.Between.Linear[j], o.Between.Nonlinear[j], o.Between.Diffusion[j] = l.a, l.b, 2*l.d/(widths[j-1]+widths[j])
		if breaks != nil {
			o.At.Linear[j], o.At.Nonlinear[j], o.At.Diffusion[j] = l.a, l.b, l.d
		}
	}
	o.Update()
	return o
}

// graded returns smoothly varying cells on [0, 1].
func graded(n int) []float64 {
	edges := make([]float64, n+1)
	for j := range edges {
		edges[j] = math.Expm1(float64(j)/float64(n)) / (math.E - 1)
	}
	return edges
}

func wave(x float64) float64 { return 2 + math.Sin(7*x) }

func massesOf(g func(float64) float64, edges []float64) (masses []float64) {
	for i := range len(edges) - 1 {
		masses = append(masses, quad.Fixed(g, edges[i], edges[i+1], 12, nil, 0))
	}
	return masses
}

func onEachPath(t *testing.T, test func(t *testing.T)) {
	for _, path := range vec.Paths() {
		restore := vec.Use(path)
		t.Run(path.String(), test)
		restore()
	}
}

func TestLinearFluxIsScharfetterAndGummels(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		for _, w := range []float64{1e-9, -1e-6, 0.3, -0.3, 5, -40, 800, -800} {
			const d, left, right = 0.5, 3, 2
			o := law{a: w * d, d: d}.on([]float64{0, 1, 2}, []int{0, 2}) // too few cells for any correction
			o.Evaluate([]float64{left, right}, false)
			if want := d * (-w/math.Expm1(-w)*right - w/math.Expm1(w)*left); !(math.Abs(o.Flux[1]/want-1) < 1e-13) || o.Flux[0] != 0 || o.Flux[2] != 0 {
				t.Errorf("Péclet number %v: got %v, want %v between zeros", w, o.Flux, want)
			}
		}
	})
}

// Where the flux is 0, w = g^(−α) obeys d·w′ = α(a·w + b).
func TestTwoPointFluxVanishesOnItsSteadyState(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		for _, l := range []law{{1, 2, 0.3, 2.25}, {-1, -0.5, 0.2, 0.5}} {
			edges, masses := graded(10), make([]float64, 10)
			for i := range masses {
				middle := (edges[i] + edges[i+1]) / 2
				w := 3*math.Exp(l.alpha*l.a/l.d*(middle-max(-l.a, 0))) - l.b/l.a
				masses[i] = math.Pow(w, -1/l.alpha) * (edges[i+1] - edges[i])
			}
			o := l.on(edges, nil)
			o.Evaluate(masses, false)
			for j := 1; j < len(masses); j++ {
				if !(math.Abs(o.Flux[j]) < 1e-13*o.G[j]) {
					t.Errorf("%+v: the flux at face %d is %v", l, j, o.Flux[j])
				}
			}
		}
	})
}

func TestOrder(t *testing.T) {
	for _, c := range []struct {
		law
		order float64
	}{
		{law{d: 1}, 8}, {law{a: 1, d: 1}, 8}, {law{1, 0.1, 1, 2.25}, 8},
		{law{a: 1}, 7}, {law{a: -1}, 7}, {law{-1, -0.5, 0, 1.5}, 7},
	} {
		miss := func(n int) (worst float64) {
			edges := graded(n)
			o := c.on(edges, []int{0, n})
			o.Evaluate(massesOf(wave, edges), false)
			for j := n / 8; j <= n-n/8; j += n / 32 { // the same points on both meshes, with whole stencils
				g := wave(edges[j])
				worst = max(worst, math.Abs(o.Flux[j]-(c.a*g+c.b*math.Pow(g, 1+c.alpha)+c.d*7*math.Cos(7*edges[j]))))
			}
			return worst
		}
		got := math.Log2(miss(32) / miss(64))
		if t.Logf("%+v: order %.2f", c.law, got); !(math.Abs(got-c.order) < 0.4) {
			t.Errorf("want order %v", c.order)
		}
	}
}

// The Jacobian leaves out how the upwind bias varies with g, which is small where g is smooth.
func TestJacobianMatchesDifferences(t *testing.T) {
	const n = 40
	edges := graded(n)
	smooth := massesOf(wave, edges)
	rough := slices.Clone(smooth)
	for i := 25; i < n; i++ {
		rough[i] /= 26 // for a blending near ½
	}
	for _, c := range []struct {
		law
		masses []float64
		breaks []int
		tol    float64
	}{
		{law{a: 3, d: 0.1}, rough, []int{0, 13, n}, 1e-7},
		{law{a: -3}, rough, []int{0, n}, 1e-7},
		{law{-1, -2, 0.5, 0.5}, smooth, []int{0, 13, n}, 1e-4},
		{law{-1, -2, 0.1, 0.5}, rough, everyFace(n), 1e-7},
	} {
		t.Run(fmt.Sprintf("%+v with %d breaks", c.law, len(c.breaks)), func(t *testing.T) {
			o := c.on(edges, c.breaks)
			o.Evaluate(c.masses, false)
			var band [][]float64
			for _, b := range o.Jacobian() {
				band = append(band, slices.Clone(b))
			}
			for i, mass := range c.masses {
				fluxAt := func(factor float64) []float64 {
					masses := slices.Clone(c.masses)
					masses[i] *= factor
					o.Evaluate(masses, true)
					return slices.Clone(o.Flux)
				}
				above, below := fluxAt(1+1e-5), fluxAt(1-1e-5)
				for j := 1; j < n; j++ {
					got, want := 0.0, (above[j]-below[j])/(2e-5*mass)
					if k := i - j + pad; 0 <= k && k < len(band) {
						got = band[k][j]
					}
					if !(math.Abs(got-want) <= c.tol*(math.Abs(band[pad-1][j])+math.Abs(band[pad][j]))) {
						t.Errorf("face %d by cell %d: got %v, want %v", j, i, got, want)
					}
				}
			}
		})
	}
}

// everyFace returns breaks that leave the two-point flux alone.
func everyFace(n int) (breaks []int) {
	for j := range n + 1 {
		breaks = append(breaks, j)
	}
	return breaks
}

func TestNothingLeavesAnEmptyCell(t *testing.T) {
	const n = 30
	onEachPath(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(5, 6))
		for trial := range 600 {
			l := law{a: 10 * r.NormFloat64(), d: []float64{0, 1e-3, 1}[r.IntN(3)], alpha: []float64{0, 0.25, 1, 3}[r.IntN(4)]}
			if l.alpha > 0 {
				l.b = r.NormFloat64()
			}
			masses, scale := massesOf(wave, graded(n)), []float64{1, 1e-150, 1e8}[r.IntN(3)]
			for i := range masses {
				if masses[i] *= scale; r.IntN(6) == 0 {
					masses[i] = 0
				}
			}
			o := l.on(graded(n), [][]int{nil, {0, n}}[trial%2])
			o.Flat = r.IntN(2) == 0
			o.Update()
			o.Evaluate(masses, false)
			for i, mass := range masses {
				if mass == 0 && !(o.Flux[i] <= 0 && o.Flux[i+1] >= 0) {
					t.Fatalf("trial %d, %+v: the empty cell %d has the fluxes %v", trial, l, i, o.Flux[i:i+2])
				}
			}
		}
	})
}

func TestNoStencilCrossesABreak(t *testing.T) {
	const n, at = 30, 14
	edges := graded(n)
	o, masses := law{1, 2, 0.1, 2}.on(edges, []int{0, at, n}), massesOf(wave, edges)
	o.Evaluate(masses, false)
	want := slices.Clone(o.Flux[:at])
	for i := at; i < n; i++ {
		masses[i] *= 3
	}
	if o.Evaluate(masses, false); !slices.Equal(o.Flux[:at], want) {
		t.Errorf("got %v, want %v", o.Flux[:at], want)
	}
}

func TestACondensateShedsNoMoreThanItsTrail(t *testing.T) {
	const speed, trail = 8, 2 // the drifts balance at g³ = speed
	o := law{a: -speed, b: 1, alpha: 3}.on([]float64{0, 1, 2}, []int{0, 1, 2})
	o.Flat = true
	for _, outer := range []float64{0, 1, 1.99} {
		o.Evaluate([]float64{1e9, outer}, false)
		if want := (outer*outer*outer - speed) * trail; !(math.Abs(o.Flux[1]/want-1) < 1e-12) {
			t.Errorf("beside g = %v: got %v, want %v", outer, o.Flux[1], want)
		}
	}
}

func TestOnlyUnresolvedShocksAreFound(t *testing.T) {
	const n, at = 60, 0.5
	front := func(low, high, width float64) func(float64) float64 {
		return func(x float64) float64 { return low + (high-low)/(1+math.Exp((at-x)/width)) }
	}
	for name, c := range map[string]struct {
		g     func(float64) float64
		noise float64
		found bool
	}{
		"shock":          {front(0.1, 2, 1e-4), 0, true},
		"fan":            {front(2, 0.1, 1e-4), 0, false},
		"resolved front": {front(0.1, 2, 0.1), 0, false},
		"noisy step":     {front(0.1, 2, 1e-4), 1, false},
	} {
		edges, shocked := graded(n), make([]float64, n)
		o := law{b: 1, d: c.noise, alpha: 2}.on(edges, []int{0, n})
		o.Evaluate(massesOf(c.g, edges), false)
		o.Shocks(shocked)
		for i, share := range shocked {
			if distance := math.Abs(edges[i] - at); share > 0 && (!c.found || distance > 0.15) || share < 0.99 && c.found && distance < 0.02 {
				t.Errorf("%s: %v at %v", name, share, edges[i])
			}
		}
	}
}
