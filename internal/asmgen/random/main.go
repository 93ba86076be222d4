// Command random generates the kernels of internal/random. They follow its portable code operation by operation.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

const lanes = 16

func main() {
	simd.Emit("normals", "func(state *[4][16]uint32, dst []float64)", func(k *simd.Kernel) {
		for first := 0; first < lanes; first += 2 * k.Lanes {
			normals(k, first)
		}
	})
	simd.Write("../../random")
}

// normals fills the share of dst that belongs to one register of generators, from the lane first on.
// The length of dst is a positive multiple of 2·lanes.
func normals(k *simd.Kernel, first int) {
	state := operand.Mem{Base: k.Load(k.Param("state"), k.GP64()), Disp: 4 * first}
	g := generator{Kernel: k}
	for i := range g.s {
		g.s[i] = k.Copy(state.Offset(4 * lanes * i))
	}
	dst, left := k.Base("dst"), k.Len("dst")
	if k.Wide {
		g.fill(dst, left, first, 2)
	}
	g.fill(dst, left, first, 1)
	for i, word := range g.s {
		k.Set(state.Offset(4*lanes*i), word)
	}
}

type generator struct {
	*simd.Kernel
	s [4]reg.VecVirtual
}

// fill makes the given number of batches at a time, for as long as dst has room for them.
func (g generator) fill(dst, left reg.Register, first, batches int) {
	loop, done := g.NewLabel("loop"), g.NewLabel("done")
	g.Label(loop)
	g.CMPQ(left, operand.U32(2*lanes*batches))
	g.JL(operand.LabelRef(done))
	bits := make([]simd.Value, 2*batches)
	for i := range bits {
		bits[i] = g.next()
	}
	g.Together(batches, func(i int) {
		radius := g.radius(bits[2*i])
		cos, sin := g.direction(bits[2*i+1])
		out := operand.Mem{Base: dst, Disp: 8 * (first + 2*lanes*i)}
		g.widen(out, g.mul(radius, cos))
		g.widen(out.Offset(8*lanes), g.mul(radius, sin))
	})
	g.ADDQ(operand.U32(16*lanes*batches), dst)
	g.SUBQ(operand.U32(2*lanes*batches), left)
	g.JMP(operand.LabelRef(loop))
	g.Label(done)
}

func (g generator) add(a, b simd.Value) simd.Value     { return g.Op("VADDPS", a, b) }
func (g generator) mul(a, b simd.Value) reg.VecVirtual { return g.Op("VMULPS", a, b) }

func (g generator) rotate(v simd.Value, n uint8) simd.Value {
	if g.Wide {
		return g.Op("VPROLD", v, simd.Imm(n))
	}
	return g.Or(g.Op("VPSLLD", v, simd.Imm(n)), g.Op("VPSRLD", v, simd.Imm(32-n)))
}

func (g generator) next() simd.Value {
	s := g.s
	out := g.Op("VPADDD", g.rotate(g.Op("VPADDD", s[0], s[3]), 7), s[0])
	shifted := g.Op("VPSLLD", s[1], simd.Imm(9))
	for _, pair := range [][2]int{{2, 0}, {3, 1}, {1, 2}, {0, 3}} {
		g.Into(s[pair[0]], "VXORPD", s[pair[0]], s[pair[1]])
	}
	g.Into(s[2], "VXORPD", s[2], shifted)
	g.Set(s[3], g.rotate(s[3], 11))
	return out
}

// series evaluates a polynomial from its highest coefficient down, without fusing.
func (g generator) series(z simd.Value, c ...float32) simd.Value {
	sum := simd.F32(c[0])
	for _, next := range c[1:] {
		sum = g.add(g.mul(z, sum), simd.F32(next))
	}
	return sum
}

func (g generator) radius(bits simd.Value) simd.Value {
	u := g.Op("VCVTDQ2PS", g.Or(g.Op("VPSRLD", bits, simd.Imm(1)), simd.Bits32(1)))
	shifted := g.Op("VPSUBD", u, simd.F32(0x1p31/math.Sqrt2))
	exponent := g.Op("VCVTDQ2PS", g.Op("VPSRAD", shifted, simd.Imm(23)))
	m := g.Op("VPADDD", g.And(shifted, simd.Bits32(1<<23-1)), simd.F32(1/math.Sqrt2))
	s := g.Op("VDIVPS", g.add(m, simd.F32(-1)), g.add(m, simd.F32(1)))
	fraction := g.mul(s, g.series(g.mul(s, s), -4./7, -4./5, -4./3, -4))
	return g.Op("VSQRTPS", g.add(g.mul(exponent, simd.F32(-2*math.Ln2)), fraction))
}

func (g generator) direction(bits simd.Value) (cos, sin simd.Value) {
	angle := g.mul(g.Op("VCVTDQ2PS", bits), simd.F32(math.Pi*0x1p-32))
	z := g.mul(angle, angle)
	sin = g.mul(angle, g.series(z, -1./39916800, 1./362880, -1./5040, 1./120, -1./6, 1))
	cos = g.series(z, 1./479001600, -1./3628800, 1./40320, -1./720, 1./24, -1./2, 1)
	return g.Xor(cos, g.Op("VPSLLD", bits, simd.Imm(31))), sin
}

// widen stores a register of float32 values as float64 values.
func (g generator) widen(dst operand.Mem, v reg.VecVirtual) {
	low, high := v.AsX(), g.Half()
	if g.Wide {
		low = v.AsY()
		g.VEXTRACTF32X8(simd.Imm(1), v, high)
	} else {
		g.VEXTRACTF128(simd.Imm(1), v, high)
	}
	g.Set(dst, g.Op("VCVTPS2PD", low))
	g.Set(dst.Offset(8*g.Lanes), g.Op("VCVTPS2PD", high))
}
