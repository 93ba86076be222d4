package simd

import "github.com/mmcloughlin/avo/operand"

// Named is a kernel that reaches its slices by name at each use, since it has more of them than there are registers.
type Named struct{ *Kernel }

// EmitNamed is [Emit] for such a kernel.
func EmitNamed(name, signature string, body func(Named)) {
	Emit(name, signature, func(k *Kernel) { body(Named{k}) })
}

// Get reads the current vector of a slice.
func (k Named) Get(name string) Value { return k.Read(k.Base(name)) }

// Ahead reads the vector of a slice that starts so many elements after the current one.
func (k Named) Ahead(name string, elements int) Value {
	base := k.Base(name)
	k.cursor.ahead += elements
	defer func() { k.cursor.ahead -= elements }()
	return k.Read(base)
}

// Keep stores the current vector of a slice.
func (k Named) Keep(name string, v Value) { k.Put(k.Base(name), v) }

// Field is the address so many bytes into what a pointer argument points to.
func (k Named) Field(name string, offset int) operand.Mem {
	return operand.Mem{Base: k.Load(k.Param(name), k.GP64()), Disp: offset}
}
