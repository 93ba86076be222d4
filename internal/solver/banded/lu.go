package banded

// Reach is the most unknowns on each side of its own that a row of an LU has.
const Reach = 3

// LU is a band matrix that conserves nothing, and then its factors. It is eliminated without pivoting, which suits
// I − dt·J for a dissipative J.
type LU [][2*Reach + 1]float64

// Factor eliminates the rows in place. Entries that belong to no unknown must be 0.
func (m LU) Factor() {
	for i := range m {
		pivot := &m[i]
		pivot[Reach] = 1 / pivot[Reach]
		for k := 1; k <= Reach && i+k < len(m); k++ {
			row := &m[i+k]
			factor := row[Reach-k] * pivot[Reach]
			row[Reach-k] = factor
			for j := 1; j <= Reach; j++ {
				row[Reach-k+j] -= factor * pivot[Reach+j]
			}
		}
	}
}

// Solve replaces the right-hand side by the solution.
func (m LU) Solve(x []float64) {
	for i := range m {
		for k := 1; k <= min(Reach, i); k++ {
			x[i] -= m[i][Reach-k] * x[i-k]
		}
	}
	for i := len(m) - 1; i >= 0; i-- {
		for k := 1; k <= Reach && i+k < len(m); k++ {
			x[i] -= m[i][Reach+k] * x[i+k]
		}
		x[i] *= m[i][Reach]
	}
}
