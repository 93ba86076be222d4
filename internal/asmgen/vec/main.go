// Command vec generates the kernels of internal/vec.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"

	"fpsolve/internal/asmgen/simd"
)

//go:generate go run .

type function func(*simd.Kernel, simd.Value) simd.Value

func main() {
	plain("exp", (*simd.Kernel).Exp)
	plain("expm1", (*simd.Kernel).Expm1)
	plain("log", (*simd.Kernel).Log)
	plain("log1p", (*simd.Kernel).Log1p)
	plain("sqrt", (*simd.Kernel).Sqrt)
	plain("powHalf", func(k *simd.Kernel, x simd.Value) simd.Value { return k.Sqrt(k.Add(powerBase(k, x), simd.F(0))) })
	periodic("sin", (*simd.Kernel).Sin)
	periodic("cos", (*simd.Kernel).Cos)
	simd.Emit("pow", "func(dst, src []float64, exponent float64, baseMask, signMask uint64)", pow)
	simd.Emit("powWhole", "func(dst, src []float64, exponent int)", powWhole)
	simd.Write("../../vec")
}

func transform(k *simd.Kernel, f func(simd.Value) simd.Value) {
	dst, src := k.Base("dst"), k.Base("src")
	k.Each(k.Len("src"), func() { k.Put(dst, f(k.Read(src))) })
}

func plain(name string, f function) {
	simd.Emit(name, "func(dst, src []float64)", func(k *simd.Kernel) {
		k.Interleave = 2
		transform(k, func(x simd.Value) simd.Value { return f(k, x) })
	})
}

// periodic copies arguments that are too large for f, and returns a positive number if there were any.
func periodic(name string, f function) {
	simd.Emit(name, "func(dst, src []float64) (skipped float64)", func(k *simd.Kernel) {
		k.Interleave = 2
		largest := k.Copy(simd.F(0))
		transform(k, func(x simd.Value) simd.Value {
			size := k.Abs(x)
			k.Into(largest, "VMAXPD", size, largest)
			return k.Select(k.Less(simd.F(simd.TrigLimit), size), x, f(k, x))
		})
		k.Result(0, k.Reduce("VMAXPD", k.Sub(largest, simd.F(simd.TrigLimit))))
	})
}

// powerBase turns −Inf, the one negative number with fractional powers, into +Inf.
func powerBase(k *simd.Kernel, x simd.Value) simd.Value {
	return k.Select(k.Equal(x, simd.F(math.Inf(-1))), simd.F(math.Inf(1)), x)
}

func pow(k *simd.Kernel) {
	k.Interleave = 2
	exponent, baseMask, signMask := k.Scalar("exponent"), k.Scalar("baseMask"), k.Scalar("signMask")
	transform(k, func(x simd.Value) simd.Value {
		return k.Or(k.Pow(powerBase(k, k.And(x, baseMask)), exponent), k.And(x, signMask))
	})
}

// powWhole multiplies out an exponent of 2 or more.
func powWhole(k *simd.Kernel) {
	exponent := k.Load(k.Param("exponent"), k.GP64())
	transform(k, func(x simd.Value) simd.Value {
		product, left, again := k.Copy(x), k.GP64(), k.NewLabel("multiply")
		k.LEAQ(operand.Mem{Base: exponent, Disp: -1}, left)
		k.Label(again)
		k.Into(product, "VMULPD", product, x)
		k.DECQ(left)
		k.JNE(operand.LabelRef(again))
		return product
	})
}
