package formula

import "sync"

const (
	maxBlock   = 512     // points a pass: a handful of registers then stay in the first-level cache
	minBlock   = 8       // one vector
	maxScratch = 1 << 20 // numbers in all registers, which shortens the blocks of a huge formula
)

// slot indexes the slices that instructions work on.
type slot int32

// resultSlot stands for the caller's destination. Only the last instruction writes it.
const resultSlot slot = 0

type instruction struct {
	run          func(dst, a, b, c []float64)
	dst, a, b, c slot
}

type input struct {
	slot   slot
	column int
}

// program is a graph laid out as instructions.
type program struct {
	instructions []instruction
	inputs       []input
	constants    map[slot]float64
	registers    []slot // all slots that need memory of their own, constants included
	slots        int
	block        int
	workspaces   sync.Pool
}

// workspace is the memory of one call.
type workspace struct{ slots [][]float64 }

// schedule orders the nodes that root needs, and reuses each register after its last reader.
func (g *graph) schedule(root id) *program {
	order, readers := g.needed(root)
	p := &program{constants: map[slot]float64{}, slots: 1}
	slotOf := make(map[id]slot, len(order))
	var free []slot
	for _, at := range order {
		n := g.nodes[at]
		if n.op == nil {
			slotOf[at] = p.addLeaf(g, at)
			continue
		}
		var operands [3]slot
		for k, operand := range n.operands[:n.op.arity] {
			operands[k] = slotOf[operand]
			if readers[operand]--; readers[operand] == 0 && g.nodes[operand].op != nil {
				free = append(free, operands[k])
			}
		}
		switch {
		case at == root:
			slotOf[at] = resultSlot
		case len(free) > 0:
			slotOf[at], free = free[len(free)-1], free[:len(free)-1]
		default:
			slotOf[at] = p.addRegister()
		}
		p.instructions = append(p.instructions, instruction{n.op.run, slotOf[at], operands[0], operands[1], operands[2]})
	}
	if g.nodes[root].op == nil {
		p.instructions = []instruction{{run: func(dst, a, _, _ []float64) { copy(dst, a) }, a: slotOf[root]}}
	}
	p.block = max(minBlock, min(maxBlock, maxScratch/p.slots)&^(minBlock-1))
	p.workspaces.New = p.newWorkspace
	return p
}

// needed lists the nodes under root, operands first, and counts the readers of each.
func (g *graph) needed(root id) (order []id, readers map[id]int) {
	readers = map[id]int{}
	var visit func(at id)
	visit = func(at id) {
		if readers[at]++; readers[at] > 1 {
			return
		}
		if n := &g.nodes[at]; n.op != nil {
			for _, operand := range n.operands[:n.op.arity] {
				visit(operand)
			}
		}
		order = append(order, at)
	}
	visit(root)
	return order, readers
}

func (p *program) addLeaf(g *graph, at id) slot {
	if v, ok := g.value(at); ok {
		s := p.addRegister()
		p.constants[s] = v
		return s
	}
	p.inputs = append(p.inputs, input{slot(p.slots), int(g.nodes[at].column)})
	p.slots++
	return slot(p.slots - 1)
}

func (p *program) addRegister() slot {
	p.registers = append(p.registers, slot(p.slots))
	p.slots++
	return slot(p.slots - 1)
}

func (p *program) newWorkspace() any {
	w := &workspace{make([][]float64, p.slots)}
	memory := make([]float64, len(p.registers)*p.block)
	for k, s := range p.registers {
		w.slots[s] = memory[k*p.block:][:p.block]
	}
	for s, v := range p.constants {
		for i := range w.slots[s] {
			w.slots[s][i] = v
		}
	}
	return w
}

func (p *program) runOn(dst, x []float64) { p.run(dst, [][]float64{x}) }

// at evaluates a formula in one variable at one point.
func (p *program) at(x float64) float64 {
	point := []float64{x}
	p.runOn(point, point)
	return point[0]
}

func (p *program) run(dst []float64, columns [][]float64) {
	w := p.workspaces.Get().(*workspace)
	s := w.slots
	for start := 0; start < len(dst); start += p.block {
		n := min(p.block, len(dst)-start)
		s[resultSlot] = dst[start:]
		for _, in := range p.inputs {
			s[in.slot] = columns[in.column][start : start+n]
		}
		for _, in := range p.instructions {
			in.run(s[in.dst][:n], s[in.a][:n], s[in.b][:n], s[in.c][:n])
		}
	}
	p.workspaces.Put(w)
}
