// Package kernel has the loops over particles: an affine step with a normal increment, reflection and binning in one
// pass, and the sums for moments and for the consensus point.
//
// The portable code defines the vector kernels that internal/asmgen/particle generates.
package kernel

import (
	"math"

	"fpsolve/particle/internal/bins"
)

const (
	// BlockSize particles go through all stages of a step while they are in the first-level cache.
	BlockSize = 512
	// SlotBytes is the size of a bin's counts, and half that of its move. A particle's slot is its bin times
	// SlotBytes, so that the assembly needs no multiplication.
	SlotBytes = 16
	// Copies of each count are kept, so that a run of particles in one bin does not wait on a single counter.
	Copies = 4
)

// Move takes y = x − c to Stretch·y + Shift, and adds a normal increment with the standard deviation Sigma.
// The shift must be 0 unless the new bins are graded.
type Move struct{ Stretch, Sigma, Shift, _ float64 }

// Motion holds what is the same for all particles in a step. The assembly reads it as an array.
type Motion struct {
	Center      float64
	Base, Slope float64 // the increment is scaled by Base + Slope·|y|
	Mirrors     Mirrors
	Bins        bins.Map
}

// Mirrors are two reflecting walls.
type Mirrors struct {
	period, frequency, phase float64
	twiceLeft, twiceRight    float64
}

// NewMirrors puts them at the ends of an interval.
func NewMirrors(ends [2]float64) Mirrors {
	period := 2 * (ends[1] - ends[0])
	return Mirrors{period, 1 / period, -(ends[0] + ends[1]) / 2 / period, 2 * ends[0], 2 * ends[1]}
}

// reflect folds x into the interval, however far outside it is. It leaves a point inside exactly as it is.
func (w *Mirrors) reflect(x float64) float64 {
	if 2*x >= w.twiceLeft && 2*x <= w.twiceRight {
		return x
	}
	x -= math.RoundToEven(x*w.frequency+w.phase) * w.period
	x = max(x, w.twiceLeft-x)
	return min(x, w.twiceRight-x)
}

// Block is a run of particles with the buffers that a step needs.
type Block struct {
	X       []float64
	Slots   []int32 // set to the new bins
	Lookup  []int32 // the particles' entries in Moves; usually Slots
	Normals []float64
	Moves   []Move
	Counts  []uint32 // increased
}

var (
	identity = []Move{{Stretch: 1}}
	toFirst  [BlockSize]int32
	inOrder  = func() (slots [BlockSize]int32) {
		for i := range slots {
			slots[i] = int32(i * SlotBytes)
		}
		return slots
	}()
)

// Hold has [Block.Advance] only reflect and count the particles. The motion's centre must be 0, or it would round them.
func (b *Block) Hold() { b.Lookup, b.Moves = toFirst[:], identity }

// UseOwnMoves gives each particle the move of its own index.
func (b *Block) UseOwnMoves(moves []Move) { b.Lookup, b.Moves = inOrder[:], moves }

// advancePortable moves and counts the particles from the first on, and returns the range of their new positions.
func (b *Block) advancePortable(first int, m *Motion) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := first; i < len(b.X); i++ {
		move := &b.Moves[b.Lookup[i]/SlotBytes]
		y := b.X[i] - m.Center
		x := m.Mirrors.reflect((m.Base+m.Slope*math.Abs(y))*move.Sigma*b.Normals[i] + (move.Stretch*y + (m.Center + move.Shift)))
		bin := m.Bins.Bin(x)
		b.X[i], b.Slots[i] = x, int32(bin*SlotBytes)
		b.Counts[bin*Copies+i%Copies]++
		if x < low {
			low = x
		}
		if x > high {
			high = x
		}
	}
	return low, high
}
