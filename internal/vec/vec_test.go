package vec

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

type function struct {
	name  string
	slice func(dst, src []float64)
	want  func(float64) float64
	ulps  float64 // the kernel's error and that of package math together
}

func functions() []function {
	all := []function{
		{"Exp", Exp, scalarExp, 3}, {"Expm1", Expm1, math.Expm1, 2}, {"Log", Log, scalarLog, 2},
		{"Log1p", Log1p, math.Log1p, 2}, {"Sin", Sin, math.Sin, 3}, {"Cos", Cos, math.Cos, 3}, {"Sqrt", Sqrt, math.Sqrt, 0},
	}
	for _, y := range []float64{0, 1, 2, 3, 8, 9, 10, -1, -2, 0.5, -0.5, 0.25, 2.25, -1.75, 1e-200, 1e300, math.Inf(1), math.NaN()} {
		all = append(all, function{
			fmt.Sprint("Pow", y),
			func(dst, src []float64) { Pow(dst, src, y) },
			func(x float64) float64 { v := []float64{x}; powPortable(v, v, y); return v[0] },
			400, // math.Pow loses |ln x|/2 ulp; TestPowAgainstExactRoots is the sharp test
		})
	}
	return all
}

func arguments() []float64 {
	x := []float64{0, 1, 2, 0.75, 1.5, 5e-324, 1.5e-323, 1e-310, 0x1p-1022, 1e-17, 37, 709.7, 709.79, 745, 746, 1e9, 1e300,
		math.MaxFloat64, math.Inf(1), math.NaN()}
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x = append(x, math.Float64frombits(r.Uint64()>>1), r.Float64(), 4*r.Float64(), 750*r.Float64(), math.Exp(-40*r.Float64()))
	}
	for _, v := range x {
		x = append(x, -v)
	}
	return x
}

func ulpsApart(a, b float64) float64 {
	switch {
	case math.IsNaN(a) && math.IsNaN(b):
		return 0
	case math.IsNaN(a) || math.IsNaN(b) || math.Signbit(a) != math.Signbit(b) || math.IsInf(a, 0) != math.IsInf(b, 0):
		return math.Inf(1)
	}
	return math.Abs(float64(int64(math.Float64bits(a) - math.Float64bits(b))))
}

func onEveryPath(t *testing.T, test func(t *testing.T)) {
	for _, path := range Paths() {
		restore := Use(path)
		t.Run(path.String(), test)
		restore()
	}
}

func TestAgainstMath(t *testing.T) {
	x := arguments()
	onEveryPath(t, func(t *testing.T) {
		for _, f := range functions() {
			got := slices.Clone(x)
			f.slice(got, got)
			for i, v := range x {
				want := f.want(v)
				// Near their zeros math.Sin and math.Cos are accurate only in absolute terms.
				nearZero := (f.name == "Sin" || f.name == "Cos") && math.Abs(v) > 1 && math.Abs(got[i]-want) < 2e-16
				if ulpsApart(got[i], want) > f.ulps && !nearZero {
					t.Errorf("%s(%v) = %v, want %v", f.name, v, got[i], want)
					break
				}
			}
		}
	})
}

func TestPowAgainstExactRoots(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		if Active() == Portable {
			t.Skip("the portable path is math.Pow")
		}
		r := rand.New(rand.NewPCG(3, 4))
		for i := range 2000 {
			x := []float64{math.Exp(r.NormFloat64() * float64(1+i%2*60))}
			root := big.NewFloat(x[0]).SetPrec(200)
			square := new(big.Float).Mul(root, root)
			want, _ := square.Mul(square, root.Sqrt(root.Sqrt(root))).Float64()
			if Pow(x, x, 2.25); ulpsApart(x[0], want) > 1 {
				t.Fatalf("got %v, want %v", x[0], want)
			}
		}
	})
}

func TestTailsStayInBounds(t *testing.T) {
	src := arguments()[20:60]
	onEveryPath(t, func(t *testing.T) {
		for _, f := range functions() {
			whole := make([]float64, len(src))
			f.slice(whole, src)
			for n := range len(src) {
				got := slices.Repeat([]float64{-7}, len(src))
				want := slices.Concat(whole[:n], got[n:])
				f.slice(got, src[:n])
				if !slices.EqualFunc(got, want, func(a, b float64) bool { return ulpsApart(a, b) == 0 }) {
					t.Fatalf("%s on %d values: got %v, want %v", f.name, n, got, want)
				}
			}
		}
	})
}

func TestSlicesStayOnTheStack(t *testing.T) {
	allocations := testing.AllocsPerRun(5, func() {
		var x [40]float64
		Exp(x[:], x[:])
		Pow(x[:], x[:], 2.25)
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestEnvironmentOnlyLowersThePath(t *testing.T) {
	if capped(AVX512, "avx2") != AVX2 || capped(AVX2, "avx512") != AVX2 || capped(AVX2, "") != AVX2 {
		t.Error("wrong path")
	}
}

func BenchmarkBlockOf256(b *testing.B) {
	src, dst := make([]float64, 256), make([]float64, 256)
	for i := range src {
		src[i] = float64(i+1) / 50
	}
	for _, path := range Paths() {
		for _, f := range functions()[:20] {
			b.Run(path.String()+"/"+f.name, func(b *testing.B) {
				defer Use(path)()
				for b.Loop() {
					f.slice(dst, src)
				}
			})
		}
	}
}
