// Package random fills slices with pseudo-random numbers, bit for bit the same on every path of package vec.
//
// A stream is 16 interleaved xoshiro128++ generators (Blackman and Vigna). Normal numbers come from the Box–Muller
// transform in single precision, and reach 6.5 standard deviations.
package random

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

const lanes = 16

// Batch is the number of normals made at a time. A call discards what is left of its last batch.
const Batch = 2 * lanes

// Stream is one sequence of random numbers. It may be copied, but not shared between goroutines.
type Stream struct {
	state [4][lanes]uint32
}

// New returns the stream with the given index among those of a seed. The pair is the key of a ChaCha8 generator
// that fills the state, so that neighbouring seeds and indices give unrelated streams.
func New(seed, index uint64) Stream {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], index)
	var source rand.ChaCha8
	source.Seed(key)
	var s Stream
	for lane := range lanes {
		low, high := source.Uint64(), source.Uint64()|1 // the state must not be zero
		s.state[0][lane], s.state[1][lane] = uint32(low), uint32(low>>32)
		s.state[2][lane], s.state[3][lane] = uint32(high), uint32(high>>32)
	}
	return s
}

func (s *Stream) next(lane int) uint32 {
	a, b, c, d := s.state[0][lane], s.state[1][lane], s.state[2][lane], s.state[3][lane]
	s.state[0][lane], s.state[1][lane] = a^d^b, b^c^a
	s.state[2][lane], s.state[3][lane] = c^a^b<<9, bits.RotateLeft32(d^b, 11)
	return bits.RotateLeft32(a+d, 7) + a
}

// Uniforms fills dst with numbers that are uniform on (0, 1), with 52 random bits each.
func (s *Stream) Uniforms(dst []float64) {
	for i := range dst {
		lane := i % lanes
		word := uint64(s.next(lane))<<32 | uint64(s.next(lane))
		dst[i] = float64(int64(word>>11|1)) * 0x1p-53
	}
}

// Normals fills dst with standard normal numbers.
func (s *Stream) Normals(dst []float64) {
	whole := len(dst) &^ (Batch - 1)
	if whole > 0 {
		s.normals(dst[:whole])
	}
	if whole < len(dst) {
		var last [Batch]float64
		s.normals(last[:])
		copy(dst[whole:], last[:])
	}
}
