// Package simd emits one description of a kernel twice: for AVX2 with FMA, and for AVX-512 (F, DQ and VL).
//
// A generator is a main package that calls [Emit] for each kernel and then [Write]. Values are immutable: every
// operation returns a new virtual register, and takes its operands in mathematical order.
package simd

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var ctx = build.NewContext()

// Kernel builds one function for one instruction set. Its Context emits any instruction that has no method here.
type Kernel struct {
	*build.Context
	Wide  bool // AVX-512
	Lanes int  // float64 values in a register
	// Interleave, if 2 or 4, makes the AVX-512 loops of Each and Whole work on so many vectors at once.
	// Their bodies must then meet the conditions of [Kernel.Together].
	Interleave int
	cursor     cursor
	labels     int
}

// Emit adds the functions nameAVX2 and nameAVX512, both with the given Go signature and body.
func Emit(name, signature string, body func(*Kernel)) {
	for _, k := range []*Kernel{{Context: ctx, Lanes: 4}, {Context: ctx, Lanes: 8, Wide: true}} {
		k.Function(name + k.pick("AVX2", "AVX512"))
		k.Attributes(attr.NOSPLIT)
		k.Pragma("noescape")
		k.SignatureExpr(signature)
		body(k)
		k.VZEROUPPER()
		k.RET()
	}
}

func (k *Kernel) pick(narrow, wide string) string {
	if k.Wide {
		return wide
	}
	return narrow
}

// NewLabel returns a label that is unique in the function.
func (k *Kernel) NewLabel(stem string) string {
	k.labels++
	return fmt.Sprint(stem, k.labels)
}

// Write puts the kernels in kernels_amd64.s and their declarations in kernels_amd64.go, in the package in dir.
func Write(dir string) {
	if err := write(dir); err != nil {
		log.Fatal(err)
	}
}

func write(dir string) error {
	ctx.ConstraintExpr("!purego")
	writePool()
	file, err := ctx.Result()
	if err != nil {
		return err
	}
	if err := pass.Concat(pass.Compile, pass.FunctionPass(tidy)).Execute(file); err != nil {
		return err
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	config := printer.Config{Name: "internal/asmgen", Pkg: filepath.Base(dir)}
	for extension, newPrinter := range map[string]printer.Builder{".s": printer.NewGoAsm, ".go": printer.NewStubs} {
		text, err := newPrinter(config).Print(file)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, "kernels_amd64"+extension), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

var wideOnlyRegister = regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`)

// tidy drops copies of a register to itself, and refuses registers that the instruction set lacks.
func tidy(fn *ir.Function) error {
	fn.ISA = nil // avo knows the requirements of only some of the instructions; the name has them
	for _, i := range fn.Instructions() {
		if strings.HasSuffix(fn.Name, "AVX2") && slices.ContainsFunc(i.Operands, func(op operand.Op) bool { return wideOnlyRegister.MatchString(op.Asm()) }) {
			return fmt.Errorf("%s: %s needs more than 16 registers", fn.Name, i.Opcode)
		}
	}
	fn.Nodes = slices.DeleteFunc(fn.Nodes, func(n ir.Node) bool {
		i, ok := n.(*ir.Instruction)
		return ok && i.Opcode == "VMOVAPD" && i.Operands[0].Asm() == i.Operands[1].Asm()
	})
	return nil
}
