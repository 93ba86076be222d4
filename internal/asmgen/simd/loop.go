package simd

import (
	"slices"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// cursor is the place that [Kernel.Each] has reached.
type cursor struct {
	index reg.GPVirtual
	ahead int          // elements beyond index
	tail  reg.Register // the lanes that exist in the last, short vector; nil before it
}

// Base loads the address of a slice argument's first element.
func (k *Kernel) Base(name string) reg.Register { return k.Load(k.Param(name).Base(), k.GP64()) }

// Len loads the length of a slice argument.
func (k *Kernel) Len(name string) reg.Register { return k.Load(k.Param(name).Len(), k.GP64()) }

// Scalar returns a register with a 64-bit argument in every lane.
func (k *Kernel) Scalar(name string) Value { return k.Broadcast(k.address(k.Param(name))) }

// Broadcast returns a register with the 64 bits at an address in every lane.
func (k *Kernel) Broadcast(m operand.Mem) Value {
	dst := k.Vector()
	k.VBROADCASTSD(m, dst)
	return dst
}

// Result stores the low lane of an XMM register as the i-th result.
func (k *Kernel) Result(i int, x reg.Register) { k.VMOVSD(x, k.address(k.ReturnIndex(i))) }

func (k *Kernel) address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// Each runs body on the elements 0 to n−1, a vector at a time. The body is emitted twice: for whole vectors, and
// for a last short one, in which [Kernel.Read] and [Kernel.Put] are masked.
func (k *Kernel) Each(n reg.Register, body func()) {
	index := k.Whole(n, body)
	done := k.NewLabel("done")
	left := k.GP64()
	k.MOVQ(n, left)
	k.SUBQ(index, left)
	k.JE(operand.LabelRef(done))
	k.cursor = cursor{index: index, tail: k.firstLanes(left)}
	body()
	k.cursor = cursor{}
	k.Label(done)
}

// Whole is [Kernel.Each] without the last short vector. It returns the number of elements done.
func (k *Kernel) Whole(n reg.Register, body func()) reg.GPVirtual {
	index := k.GP64()
	k.XORL(index.As32(), index.As32())
	if k.Wide && k.Interleave > 1 {
		k.groups(index, n, k.Interleave, body)
	}
	k.groups(index, n, 1, body)
	return index
}

// groups advances index over all whole groups of vectors.
func (k *Kernel) groups(index reg.GPVirtual, n reg.Register, vectors int, body func()) {
	loop, done, end := k.NewLabel("loop"), k.NewLabel("rest"), k.GP64()
	k.MOVQ(n, end)
	k.ANDQ(operand.I8(-vectors*k.Lanes), end)
	k.CMPQ(index, end)
	k.JGE(operand.LabelRef(done))
	k.Label(loop)
	k.Together(vectors, func(i int) {
		k.cursor = cursor{index: index, ahead: i * k.Lanes}
		body()
	})
	k.ADDQ(operand.U8(vectors*k.Lanes), index)
	k.CMPQ(index, end)
	k.JL(operand.LabelRef(loop))
	k.Label(done)
}

// Together emits part(0) to part(count−1) with their instructions taken in turns. A long chain of dependent
// instructions fills the processor's queues before it sees the next chain; this puts several chains side by side.
// The parts must not branch or use the flags, and may share only accumulators that one instruction updates.
func (k *Kernel) Together(count int, part func(i int)) {
	file, _ := k.Context.Result() // Write reports the errors
	functions := file.Functions()
	fn := functions[len(functions)-1]
	start, parts, longest := len(fn.Nodes), make([][]ir.Node, count), 0
	for i := range parts {
		part(i)
		parts[i], fn.Nodes = slices.Clone(fn.Nodes[start:]), fn.Nodes[:start]
		longest = max(longest, len(parts[i]))
	}
	for turn := range longest {
		for _, nodes := range parts {
			if turn < len(nodes) {
				fn.AddNode(nodes[turn])
			}
		}
	}
}

func (k *Kernel) firstLanes(count reg.GPVirtual) reg.Register {
	if k.Wide {
		bits, mask := k.GP32(), k.K()
		k.XORL(bits, bits)
		k.BTSL(count.As32(), bits)
		k.DECL(bits)
		k.KMOVB(bits, mask)
		return mask
	}
	lanes, counts, scalar := k.YMM(), k.YMM(), k.XMM()
	k.VPMOVZXBQ(Bits32(0x03020100).(constant).Mem, lanes)
	k.VMOVQ(count, scalar)
	k.VPBROADCASTQ(scalar, counts)
	return k.Op("VPCMPGTQ", counts, lanes)
}

// At is the address of the current element in an array whose elements have the given size in bytes.
func (k *Kernel) At(base reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: base, Index: k.cursor.index, Scale: size, Disp: k.cursor.ahead * int(size)}
}

// Read loads the current vector of a float64 array. Lanes past its end are 0.
func (k *Kernel) Read(base reg.Register) Value {
	dst := k.Vector()
	switch tail := k.cursor.tail; {
	case tail == nil:
		k.VMOVUPD(k.At(base, 8), dst)
	case k.Wide:
		k.VMOVUPD_Z(k.At(base, 8), tail, dst)
	default:
		k.VMASKMOVPD(k.At(base, 8), tail, dst)
	}
	return dst
}

// Put stores the current vector of a float64 array.
func (k *Kernel) Put(base reg.Register, v Value) {
	switch tail := k.cursor.tail; {
	case tail == nil:
		k.VMOVUPD(k.inRegister(v), k.At(base, 8))
	case k.Wide:
		k.VMOVUPD(k.inRegister(v), tail, k.At(base, 8))
	default:
		k.VMASKMOVPD(k.inRegister(v), tail, k.At(base, 8))
	}
}

// Existing is v with neutral in the lanes past the end of the arrays, ready to be accumulated.
func (k *Kernel) Existing(v, neutral Value) Value {
	if k.cursor.tail == nil {
		return v
	}
	return k.Select(Mask{k.cursor.tail}, v, neutral)
}
