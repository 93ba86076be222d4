//go:build !amd64 || purego

package kernel

// Advance moves and counts the particles, and returns the range of their new positions.
func (b *Block) Advance(m *Motion) (low, high float64) { return b.advancePortable(0, m) }

// Weigh sums the Gibbs weights of the particles at x, where the objective has the given values.
func Weigh(x, values []float64, gamma, about float64) Weights {
	return weighPortable(x, values, gamma, about)
}

// Moments sums powers of x − about.
func Moments(x []float64, about float64) (first, second, fourth float64) {
	return momentsPortable(x, about)
}
