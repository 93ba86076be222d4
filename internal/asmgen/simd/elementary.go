package simd

import (
	"math"
)

const (
	// Adding rounder to x leaves the integer nearest to x in the low bits.
	rounder = 0x1.8p52
	// ln2High has 32 bits, so that its product with an exponent is exact.
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
	// Outside these limits e^x is 0 or +Inf.
	expLowest, expHighest = -746, 710
)

var (
	// (e^r − 1 − r)/r² for |r| ≤ ln(2)/2.
	expSeries = economize(func(n float64) float64 { return 1 / math.Gamma(n+3) }, -0.347, 0.347, 9)
	// (2 atanh(s) − 2s)/s³ in z = s², for |s| ≤ 1/5.
	logSeries = economize(func(n float64) float64 { return 2 / (2*n + 3) }, 0, 0.04, 7)
	// (sin(r) − r)/r³ in z = r², for |r| ≤ π/2.
	sinSeries = economize(func(n float64) float64 { return -math.Cos(n*math.Pi) / math.Gamma(2*n+4) }, 0, 2.47, 7)
)

// economize shortens a power series to the given degree, with nearly the least error on [low, high], by
// subtracting a Chebyshev polynomial for each term that it drops.
func economize(term func(n float64) float64, low, high float64, degree int) []float64 {
	c := make([]float64, degree+8)
	for n := range c {
		c[n] = term(float64(n))
	}
	for n := len(c) - 1; n > degree; n-- {
		monic := []float64{1}
		for j := range n {
			root := (low+high)/2 + (high-low)/2*math.Cos(math.Pi*(float64(j)+0.5)/float64(n))
			monic = append([]float64{0}, monic...)
			for i := range j + 1 {
				monic[i] -= root * monic[i+1]
			}
		}
		for i := range n {
			c[i] -= c[n] * monic[i]
		}
	}
	return c[:degree+1]
}

// splitExp writes e^(x+extra) as 2^n (1+p), where extra is small or nil. biased is n + rounder.
func (k *Kernel) splitExp(x, extra Value) (p, n, biased Value) {
	biased = k.FMA(x, F(math.Log2E), F(rounder))
	n = k.Sub(biased, F(rounder))
	r := k.FNMA(n, F(ln2Low), k.FNMA(n, F(ln2High), x))
	if extra != nil {
		r = k.Add(r, extra)
	}
	return k.FMA(k.Polynomial(r, expSeries), k.Mul(r, r), r), n, biased
}

// powerOfTwo is 2^(n+shift), for biased = n + rounder and a result in the normal range.
func (k *Kernel) powerOfTwo(biased Value, shift int) Value {
	return k.Op("VPSLLQ", k.Op("VPADDQ", biased, Bits(uint64(1023+shift))), Imm(52))
}

// Exp is e^x.
func (k *Kernel) Exp(x Value) Value { return k.expOfSum(x, nil) }

// ExpInRange is e^x for |x| ≤ 700.
func (k *Kernel) ExpInRange(x Value) Value { return k.scaleExp(k.splitExp(x, nil)) }

func (k *Kernel) expOfSum(x, extra Value) Value {
	return k.scaleExp(k.splitExp(k.Clamp(x, F(expLowest), F(expHighest)), extra))
}

func (k *Kernel) scaleExp(p, n, biased Value) Value {
	if k.Wide {
		return k.Op("VSCALEFPD", k.Add(p, F(1)), n)
	}
	// 2^n itself may be out of range, so it is applied in two halves.
	half := k.FMA(n, F(0.5), F(rounder))
	first := k.powerOfTwo(half, 0)
	return k.Mul(k.FMA(p, first, first), k.powerOfTwo(k.Op("VPSUBQ", biased, half), 0))
}

// Expm1 is e^x − 1.
func (k *Kernel) Expm1(x Value) Value {
	p, n, biased := k.splitExp(k.Clamp(x, F(-40), F(expHighest)), nil)
	scale := k.powerOfTwo(biased, -1) // 2^n would overflow just before the result does
	half := k.FMA(p, scale, k.Sub(scale, F(0.5)))
	return k.withSignOf(x, k.Select(k.Equal(n, F(0)), p, k.Add(half, half)))
}

// withSignOf gives v the sign of x, which it has already unless it is zero.
func (k *Kernel) withSignOf(x, v Value) Value { return k.Or(v, k.And(x, Bits(SignBit))) }

// splitLog writes x as 2^e (1+f) with −¼ ≤ f < ½. For 0, +Inf and invalid x, e or f carries the logarithm.
func (k *Kernel) splitLog(x Value) (f, e Value) {
	if k.Wide {
		m := k.Op("VGETMANTPD", x, Imm(0x0f))
		return k.Sub(m, F(1)), k.Sub(k.Op("VGETEXPPD", x), k.Op("VGETEXPPD", m))
	}
	tiny := k.Less(x, F(0x1p-1022))
	normal := k.Select(tiny, k.Mul(x, F(0x1p54)), x)
	field := k.Op("VPSRLQ", k.Op("VPADDQ", normal, Bits(1<<51)), Imm(52))
	m := k.Op("VPSUBQ", k.Op("VPADDQ", normal, F(1)), k.Op("VPSLLQ", field, Imm(52)))
	e = k.Sub(k.Sub(k.Or(field, F(0x1p52)), F(0x1p52+1023)), k.And(tiny.Register, F(54)))
	e = k.Select(k.Less(x, F(math.Inf(1))), e, x)
	e = k.Select(k.Equal(x, F(0)), F(math.Inf(-1)), e)
	return k.Sub(m, F(1)), k.Or(e, k.Less(x, F(0)).Register) // a true mask is a NaN
}

// Log is the natural logarithm.
func (k *Kernel) Log(x Value) Value { return k.logPlus(x, nil) }

// logPlus is ln(x) + extra, where extra is small or nil. With s = f/(2+f), ln(1+f) = 2 atanh(s) and 2s = f − s·f.
func (k *Kernel) logPlus(x, extra Value) Value {
	f, e := k.splitLog(x)
	s := k.Div(f, k.Add(f, F(2)))
	z := k.Mul(s, s)
	low := k.Mul(e, F(ln2Low))
	if extra != nil {
		low = k.Add(low, extra)
	}
	low = k.FMA(k.FMS(k.Polynomial(z, logSeries), z, f), s, low)
	return k.FMA(e, F(ln2High), k.Add(low, f))
}

// Log1p is ln(1+x).
func (k *Kernel) Log1p(x Value) Value {
	u := k.Add(x, F(1))
	lost := k.Div(k.Sub(x, k.Sub(u, F(1))), u)
	return k.withSignOf(x, k.logPlus(u, k.Max(lost, F(-1)))) // lost is NaN where u is 0 or +Inf
}

// Pow is x^y for x ≥ 0 and 1e-100 ≤ |y| ≤ 1e10. The logarithm is carried in two parts, as e^t magnifies its error.
func (k *Kernel) Pow(x, y Value) Value {
	f, e := k.splitLog(x)
	e = k.Clamp(e, F(-1e200), F(1e200))
	s := k.Div(f, k.Add(f, F(2)))
	twice, z := k.Add(s, s), k.Mul(s, s)
	lost := k.FNMA(s, f, k.Sub(f, twice)) // (2+f) times the rounding error of s
	low := k.FMA(k.Polynomial(z, logSeries), k.Mul(s, z), k.FMA(e, F(ln2Low), k.FNMA(lost, s, lost)))
	high, carry := k.twoSum(k.Mul(e, F(ln2High)), twice)
	high, low = k.twoSum(high, k.Add(low, carry))
	t := k.Mul(high, y)
	rest := k.FMA(low, y, k.FMS(high, y, t))
	return k.expOfSum(t, k.Clamp(rest, F(-1e-9), F(1e-9))) // rest is larger only where the result is 0 or +Inf
}

// twoSum returns a + b and its rounding error, for |a| ≥ |b| or a = 0.
func (k *Kernel) twoSum(a, b Value) (sum, lost Value) {
	sum = k.Add(a, b)
	return sum, k.Sub(b, k.Sub(sum, a))
}

// TrigLimit is the largest argument of [Kernel.Sin] and [Kernel.Cos].
const TrigLimit = 0x1p28

// Sin is the sine, for |x| ≤ TrigLimit.
func (k *Kernel) Sin(x Value) Value {
	size := k.Abs(x)
	biased := k.FMA(size, F(1/math.Pi), F(rounder))
	return k.Xor(k.sinAfter(size, k.Sub(biased, F(rounder)), biased), k.And(x, Bits(SignBit)))
}

// Cos is the cosine, for |x| ≤ TrigLimit. It is (−1)^n sin(x − (n−½)π).
func (k *Kernel) Cos(x Value) Value {
	biased := k.Add(k.FMA(x, F(1/math.Pi), F(0.5)), F(rounder))
	return k.sinAfter(x, k.Sub(k.Sub(biased, F(rounder)), F(0.5)), biased)
}

// sinAfter is sin(x − turns·π), negated where the lowest bit of parity is set.
func (k *Kernel) sinAfter(x, turns, parity Value) Value {
	const first, second = 0x1.921fb54442d18p1, 0x1.1a62633145c07p-53
	for _, part := range []float64{first, second, math.Pi - first - second} {
		x = k.FNMA(turns, F(part), x)
	}
	z := k.Mul(x, x)
	sine := k.Clamp(k.FMA(k.Polynomial(z, sinSeries), k.Mul(x, z), x), F(-1), F(1))
	return k.Xor(sine, k.Op("VPSLLQ", parity, Imm(63)))
}
