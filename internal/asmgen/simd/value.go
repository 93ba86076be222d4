package simd

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Value is a vector register, a whole vector in memory, or a constant from [F], [F32], [Bits] or [Bits32].
type Value = operand.Op

// constant is the same in every lane. The pool holds 32 bytes of it: AVX2 reads them all, AVX-512 broadcasts.
type constant struct{ operand.Mem }

var pool []uint64

const poolName = "constants"

// Bits is a constant with the given bits in every 64-bit lane.
func Bits(bits uint64) Value {
	if !slices.Contains(pool, bits) {
		pool = append(pool, bits)
	}
	return constant{operand.NewDataAddr(operand.NewStaticSymbol(poolName), 32*slices.Index(pool, bits))}
}

// Bits32 is a constant with the given bits in every 32-bit lane.
func Bits32(bits uint32) Value { return Bits(uint64(bits)<<32 | uint64(bits)) }

// F is a float64 constant.
func F(x float64) Value { return Bits(math.Float64bits(x)) }

// F32 is a float32 constant.
func F32(x float32) Value { return Bits32(math.Float32bits(x)) }

func writePool() {
	ctx.StaticGlobal(poolName)
	ctx.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, bits := range pool {
		for range 4 {
			ctx.AppendDatum(operand.U64(bits))
		}
	}
}

// Vector returns a new register of the kernel's width.
func (k *Kernel) Vector() reg.VecVirtual {
	if k.Wide {
		return k.ZMM()
	}
	return k.YMM()
}

// Half returns a new register of half the kernel's width, which holds an int32 or a float32 for each lane.
func (k *Kernel) Half() reg.VecVirtual {
	if k.Wide {
		return k.YMM()
	}
	return k.XMM()
}

// Copy returns a new register that holds v. Use it for an accumulator, or to keep a constant out of memory.
func (k *Kernel) Copy(v Value) reg.VecVirtual {
	dst := k.Vector()
	k.Set(dst, v)
	return dst
}

// Set overwrites dst, which is a register or a whole vector in memory.
func (k *Kernel) Set(dst, v Value) {
	if operand.IsMem(dst) {
		k.VMOVUPD(k.inRegister(v), dst)
		return
	}
	switch v := v.(type) {
	case constant:
		k.VBROADCASTSD(v.Mem, dst)
	case operand.Mem:
		k.VMOVUPD(v, dst)
	default:
		k.VMOVAPD(v, dst)
	}
}

func (k *Kernel) inRegister(v Value) Value {
	if operand.IsRegister(v) {
		return v
	}
	return k.Copy(v)
}

// Op returns the result of an instruction that overwrites its destination. The sources are in Intel's order, an
// immediate last; constants and memory are allowed anywhere.
func (k *Kernel) Op(opcode string, sources ...Value) reg.VecVirtual {
	dst := k.Vector()
	k.emit(opcode, dst, false, sources)
	return dst
}

// Into is [Kernel.Op] with a destination of the caller's choice.
func (k *Kernel) Into(dst reg.Register, opcode string, sources ...Value) {
	k.emit(opcode, dst, false, sources)
}

// Update is [Kernel.Into] for an instruction that also reads its destination.
func (k *Kernel) Update(dst reg.Register, opcode string, sources ...Value) {
	k.emit(opcode, dst, true, sources)
}

func (k *Kernel) emit(opcode string, dst reg.Register, readsDst bool, sources []Value) {
	inst := &ir.Instruction{Opcode: opcode, Operands: []Value{dst}, Outputs: []Value{dst}}
	if readsDst {
		inst.Inputs = []Value{dst}
	}
	last := len(sources) - 1 // the one source that may be in memory
	if _, immediate := sources[last].(operand.U8); immediate {
		last--
	}
	for i, v := range sources {
		if c, ok := v.(constant); ok && i == last {
			if v = c.Mem; k.Wide {
				inst.Suffixes = []string{"BCST"}
			}
		} else if i < last {
			v = k.inRegister(v)
		}
		inst.Operands = append(inst.Operands, v)
		if i <= last {
			inst.Inputs = append(inst.Inputs, v)
		}
	}
	slices.Reverse(inst.Operands)
	k.Instruction(inst)
}

// Imm is an immediate operand.
func Imm(n uint8) Value { return operand.U8(n) }
