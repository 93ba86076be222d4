package particle

import "math"

// This file is the portable path, and the definition of the kernels that internal/asmgen/particle generates.

const (
	// slotBytes is the size of a bin's counts, and half that of its move. A particle's slot is its bin times
	// slotBytes, so that the assembly needs no multiplication.
	slotBytes = 16
	// copies of each count are kept, so that a run of particles in one bin does not wait on a single counter.
	copies = 4
)

// move takes y = x − c to keep·y + shift, and adds a normal kick of the given size.
// The shift must be 0 unless the new bins are graded.
type move struct{ keep, kick, shift, _ float64 }

// motion holds what is the same for all particles in a step. The assembly reads it as an array.
type motion struct {
	center      float64
	base, slope float64 // the noise is scaled by base + slope·|y|
	walls
	binning
}

type walls struct {
	period, frequency, phase float64
	twiceLeft, twiceRight    float64
}

func newWalls(domain [2]float64) walls {
	period := 2 * (domain[1] - domain[0])
	return walls{period, 1 / period, -(domain[0] + domain[1]) / 2 / period, 2 * domain[0], 2 * domain[1]}
}

// reflect folds x into the domain, however far outside it is. It leaves a point inside exactly as it is.
func (w *walls) reflect(x float64) float64 {
	if 2*x >= w.twiceLeft && 2*x <= w.twiceRight {
		return x
	}
	x -= math.RoundToEven(x*w.frequency+w.phase) * w.period
	x = max(x, w.twiceLeft-x)
	return min(x, w.twiceRight-x)
}

// block is a run of particles with the buffers that a step needs.
type block struct {
	x      []float64
	slots  []int32 // set to the new bins
	lookup []int32 // the particles' entries in moves; usually slots
	noise  []float64
	moves  []move
	counts []uint32 // increased
}

// advancePortable moves and counts the particles from the first on, and returns the range of their new positions.
func (b *block) advancePortable(first int, m *motion) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := first; i < len(b.x); i++ {
		move := &b.moves[b.lookup[i]/slotBytes]
		y := b.x[i] - m.center
		x := m.reflect((m.base+m.slope*math.Abs(y))*move.kick*b.noise[i] + (move.keep*y + (m.center + move.shift)))
		bin := m.bin(x)
		b.x[i], b.slots[i] = x, int32(bin*slotBytes)
		b.counts[bin*copies+i%copies]++
		if x < low {
			low = x
		}
		if x > high {
			high = x
		}
	}
	return low, high
}

// weights holds sums over w = e^(−γ(F − least)), where least is the least F of the same particles.
type weights struct {
	least, sum, moment, squares float64 // Σw, Σw·(x − about), Σw²
}

// negligible is the exponent below which a weight is 0, long before its square is a slow denormal number.
const negligible = -300

func weighPortable(x, values []float64, gamma, about float64) weights {
	w := weights{least: math.Inf(1)}
	for _, v := range values {
		if v < w.least {
			w.least = max(v, -math.MaxFloat64)
		}
	}
	for i, v := range values {
		if exponent := gamma * (w.least - max(v, -math.MaxFloat64)); exponent > negligible { // not for NaN or +Inf
			weight := math.Exp(exponent)
			w.sum += weight
			w.moment += weight * (x[i] - about)
			w.squares += weight * weight
		}
	}
	return w
}

// merge adds the sums over other particles.
func (w *weights) merge(other weights, gamma float64) {
	if other.least < w.least {
		*w, other = other, *w
	}
	if exponent := gamma * (w.least - other.least); other.sum > 0 && exponent > negligible {
		factor := math.Exp(exponent)
		w.sum += factor * other.sum
		w.moment += factor * other.moment
		w.squares += factor * factor * other.squares
	}
}

// momentsPortable sums powers of x − about.
func momentsPortable(x []float64, about float64) (first, second, fourth float64) {
	for _, v := range x {
		d := v - about
		first += d
		second += d * d
		fourth += d * d * (d * d)
	}
	return first, second, fourth
}
