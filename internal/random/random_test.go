package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpsolve/internal/vec"
)

func normals(seed, index uint64, n int) []float64 {
	s, z := New(seed, index), make([]float64, n)
	s.Normals(z)
	return z
}

// The values follow from the definition of xoshiro128++ and the state 1, 2, 3, 4.
func TestXoshiro(t *testing.T) {
	s := Stream{state: [4][lanes]uint32{{1}, {2}, {3}, {4}}}
	for _, want := range []uint32{641, 1573767, 3222811527, 3517856514} {
		if got := s.next(0); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

// A change here changes every published seeded result.
func TestGolden(t *testing.T) {
	s, u := New(1, 2), make([]float64, 20)
	s.Uniforms(u)
	z := normals(1, 0, 1000)
	got := []float64{z[0], z[17], z[999], u[0], u[19]}
	want := []float64{-0.4058944880962372, -2.1455063819885254, 0.22452639043331146, 0.6365454507709886, 0.7225775227976731}
	if !slices.Equal(got, want) {
		t.Errorf("got %#v, want %v", got, want)
	}
}

func TestPathsGiveTheSameBits(t *testing.T) {
	var want []float64
	for _, path := range vec.Paths() {
		restore := vec.Use(path)
		s, got := New(5, 6), make([]float64, 200_000)
		s.Normals(got[:45])
		s.Normals(got[45:])
		restore()
		if want == nil {
			want = got
		}
		if !slices.Equal(got, want) {
			t.Errorf("%v differs from the portable path", path)
		}
	}
}

func TestTransformMatchesBoxMuller(t *testing.T) {
	for _, bits := range []uint32{0, 1, 77, 1 << 20, 123456789, 1<<31 - 1, 1 << 31, 3037000500, math.MaxUint32} {
		r := float64(radius(bits))
		if want := -2 * math.Log(float64(bits>>1|1)*0x1p-31); !(math.Abs(r*r-want) < 4e-7*(1+want)) {
			t.Errorf("radius(%d)² = %v, want %v", bits, r*r, want)
		}
		cos, sin := direction(bits &^ 1)
		wantSin, wantCos := math.Sincos(float64(int32(bits)) * math.Pi * 0x1p-32)
		if math.Hypot(float64(cos)-wantCos, float64(sin)-wantSin) > 4e-7 {
			t.Errorf("direction(%d) = %v, %v, want %v, %v", bits, cos, sin, wantCos, wantSin)
		}
	}
}

func TestNormalMomentsAndTails(t *testing.T) {
	const n = 4e6
	z := normals(7, 0, n)
	check := func(name string, f func(float64) float64, mean, variance float64) {
		sum := 0.0
		for _, v := range z {
			sum += f(v)
		}
		if !(math.Abs(sum/n-mean) <= 4*math.Sqrt(variance/n)) {
			t.Errorf("%s: mean %v, want %v", name, sum/n, mean)
		}
	}
	check("z", func(v float64) float64 { return v }, 0, 1)
	check("z²", func(v float64) float64 { return v * v }, 1, 2)
	check("z³", func(v float64) float64 { return v * v * v }, 0, 15)
	check("z⁴", func(v float64) float64 { return v * v * v * v }, 3, 96)
	for _, limit := range []float64{-4.2, -3, -1, 0.1, 2, 3.5, 4.2} {
		p := distuv.UnitNormal.CDF(limit)
		check("tail", func(v float64) float64 { return 0.5 + math.Copysign(0.5, limit-v) }, p, p*(1-p))
	}
}

func TestUniformsFillTheInterval(t *testing.T) {
	s, u := New(3, 0), make([]float64, 100_000)
	s.Uniforms(u)
	slices.Sort(u)
	for i, v := range u {
		if !(v > 0 && v < 1 && math.Abs(v-float64(i)/1e5) <= 1.95/math.Sqrt(1e5)) { // Kolmogorov's 99.9% limit
			t.Fatalf("the value of rank %d is %v", i, v)
		}
	}
}

func TestIndependence(t *testing.T) {
	const n = 200_000
	z := normals(1, 0, n+Batch)
	others := map[string][]float64{
		"next stream": normals(1, 1, n), "next seed": normals(2, 0, n), "swapped": normals(0, 1, n),
		"next lane": z[1:], "other half of a pair": z[lanes:], "next draw": z[Batch:],
	}
	for name, other := range others {
		a, b := slices.Clone(z[:n]), slices.Clone(other[:n])
		for _, power := range []float64{1, 2} {
			vec.Pow(a, a, power)
			vec.Pow(b, b, power)
			if r := stat.Correlation(a, b, nil); !(math.Abs(r) <= 4/math.Sqrt(n)) {
				t.Errorf("%s: power %v has correlation %v", name, power, r)
			}
		}
	}
}

func BenchmarkNormals512(b *testing.B) {
	for _, path := range vec.Paths() {
		b.Run(path.String(), func(b *testing.B) {
			defer vec.Use(path)()
			s, z := New(1, 0), make([]float64, 512)
			for b.Loop() {
				s.Normals(z)
			}
		})
	}
}
