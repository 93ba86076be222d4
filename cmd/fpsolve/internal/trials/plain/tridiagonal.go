package plain

import "slices"

// solveTridiagonal solves lower[i] u[i−1] + diagonal[i] u[i] + upper[i] u[i+1] = b[i] by the Thomas algorithm, for as many rows
// as b has.
func solveTridiagonal(lower, diagonal, upper, b []float64) []float64 {
	n := len(b)
	u, pivots := slices.Clone(b), slices.Clone(diagonal)
	for i := 1; i < n; i++ {
		factor := lower[i] / pivots[i-1]
		pivots[i] -= factor * upper[i-1]
		u[i] -= factor * u[i-1]
	}
	u[n-1] /= pivots[n-1]
	for i := n - 2; i >= 0; i-- {
		u[i] = (u[i] - upper[i]*u[i+1]) / pivots[i]
	}
	return u
}

// solveCyclic does the same with indices that wrap round, by eliminating all unknowns but the last.
func solveCyclic(lower, diagonal, upper, b []float64) []float64 {
	last := len(b) - 1
	column := make([]float64, last)
	column[0], column[last-1] = lower[0], upper[last-1]
	u, v := solveTridiagonal(lower, diagonal, upper, b[:last]), solveTridiagonal(lower, diagonal, upper, column)
	end := (b[last] - lower[last]*u[last-1] - upper[last]*u[0]) / (diagonal[last] - lower[last]*v[last-1] - upper[last]*v[0])
	for i := range u {
		u[i] -= end * v[i]
	}
	return append(u, end)
}
