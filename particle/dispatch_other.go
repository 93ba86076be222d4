//go:build !amd64 || purego

package particle

func (b *block) advance(m *motion) (low, high float64) { return b.advancePortable(0, m) }

func weigh(x, values []float64, gamma, about float64) weights {
	return weighPortable(x, values, gamma, about)
}

func moments(x []float64, about float64) (first, second, fourth float64) {
	return momentsPortable(x, about)
}
