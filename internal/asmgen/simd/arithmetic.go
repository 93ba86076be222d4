package simd

import (
	"github.com/mmcloughlin/avo/reg"
)

// SignBit is the sign of a float64.
const SignBit = 1 << 63

func (k *Kernel) Add(a, b Value) Value { return k.Op("VADDPD", a, b) }
func (k *Kernel) Sub(a, b Value) Value { return k.Op("VSUBPD", a, b) }
func (k *Kernel) Mul(a, b Value) Value { return k.Op("VMULPD", a, b) }
func (k *Kernel) Div(a, b Value) Value { return k.Op("VDIVPD", a, b) }
func (k *Kernel) And(a, b Value) Value { return k.Op("VANDPD", a, b) }
func (k *Kernel) Or(a, b Value) Value  { return k.Op("VORPD", a, b) }
func (k *Kernel) Xor(a, b Value) Value { return k.Op("VXORPD", a, b) }
func (k *Kernel) Sqrt(a Value) Value   { return k.Op("VSQRTPD", a) }
func (k *Kernel) Abs(a Value) Value    { return k.And(a, Bits(SignBit-1)) }

// Min is b where either is NaN.
func (k *Kernel) Min(a, b Value) Value { return k.Op("VMINPD", a, b) }

// Max is b where either is NaN.
func (k *Kernel) Max(a, b Value) Value { return k.Op("VMAXPD", a, b) }

// Clamp limits x to [low, high] and keeps NaN.
func (k *Kernel) Clamp(x, low, high Value) Value { return k.Min(high, k.Max(low, x)) }

// FMA is a·b + c, rounded once.
func (k *Kernel) FMA(a, b, c Value) Value { return k.fused("VFMADD", a, b, c) }

// FMS is a·b − c, rounded once.
func (k *Kernel) FMS(a, b, c Value) Value { return k.fused("VFMSUB", a, b, c) }

// FNMA is c − a·b, rounded once.
func (k *Kernel) FNMA(a, b, c Value) Value { return k.fused("VFNMADD", a, b, c) }

func (k *Kernel) fused(stem string, a, b, c Value) Value {
	if _, ok := b.(constant); ok {
		dst := k.Copy(c)
		k.Update(dst, stem+"231PD", a, b)
		return dst
	}
	dst := k.Copy(a)
	k.Update(dst, stem+"213PD", b, c)
	return dst
}

// Polynomial is c[0] + c[1]·x + …. Even and odd terms are summed apart, which halves the latency.
func (k *Kernel) Polynomial(x Value, c []float64) Value {
	square := k.Mul(x, x)
	var sums [2]reg.VecVirtual
	for i := len(c) - 1; i >= 0; i-- {
		if sums[i%2] == nil {
			sums[i%2] = k.Copy(F(c[i]))
		} else {
			k.Update(sums[i%2], "VFMADD213PD", square, F(c[i]))
		}
	}
	k.Update(sums[0], "VFMADD231PD", sums[1], x)
	return sums[0]
}

// Mask is the result of a comparison: an opmask on AVX-512 and a vector on AVX2.
type Mask struct{ reg.Register }

func (k *Kernel) Equal(a, b Value) Mask     { return k.compare(a, b, 0x00) }
func (k *Kernel) Less(a, b Value) Mask      { return k.compare(a, b, 0x11) }
func (k *Kernel) LessEqual(a, b Value) Mask { return k.compare(a, b, 0x12) }

func (k *Kernel) compare(a, b Value, predicate uint8) Mask {
	var dst reg.Register = k.YMM()
	if k.Wide {
		dst = k.K()
	}
	k.Into(dst, "VCMPPD", a, b, Imm(predicate))
	return Mask{dst}
}

// Select is yes in the lanes of m, and no in the others.
func (k *Kernel) Select(m Mask, yes, no Value) Value {
	dst := k.Vector()
	if k.Wide {
		k.VBLENDMPD(k.inRegister(yes), k.inRegister(no), m.Register, dst)
	} else {
		k.VBLENDVPD(m.Register, k.inRegister(yes), k.inRegister(no), dst)
	}
	return dst
}

// TestAny sets the zero flag when m has no lane; follow it with JE or JNE.
func (k *Kernel) TestAny(m Mask) {
	if k.Wide {
		k.KORTESTB(m.Register, m.Register)
	} else {
		k.VTESTPD(m.Register, m.Register)
	}
}

// Reduce folds the lanes of v with an instruction such as VADDPD or VMINPD, into the low lane of an XMM register.
func (k *Kernel) Reduce(opcode string, v Value) reg.Register {
	all := k.Copy(v)
	if k.Wide {
		k.Into(all, opcode, all, k.Op("VSHUFF64X2", all, all, Imm(0x4e)))
	}
	other := k.XMM()
	k.VEXTRACTF128(Imm(1), all.AsY(), other)
	result := k.XMM()
	k.Into(result, opcode, all.AsX(), other)
	k.VPERMILPD(Imm(1), result, other)
	k.Into(result, opcode, result, other)
	return result
}

// Round is the nearest integer, the even one at a tie.
func (k *Kernel) Round(v Value) Value { return k.Op(k.pick("VROUNDPD", "VRNDSCALEPD"), v, Imm(8)) }

// Truncate converts each lane to an int32, toward zero, in a register from [Kernel.Half].
func (k *Kernel) Truncate(v Value) reg.VecVirtual {
	dst := k.Half()
	k.Into(dst, k.pick("VCVTTPD2DQY", "VCVTTPD2DQ"), v)
	return dst
}
