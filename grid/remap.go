package grid

import "sort"

// Remap returns the masses in the cells between the edges to, of the density that has the given masses between the
// edges from. Both lists increase and have the same ends. Mass is kept and stays nonnegative.
func Remap(from, masses, to []float64) ([]float64, error) {
	if err := checkTable(from, masses, len(from)-1); err != nil {
		return nil, err
	}
	if len(to) < 2 || !sort.Float64sAreSorted(to) {
		return nil, invalid(nil, "cannot be moved to a mesh without increasing edges")
	}
	f := make([]float64, len(masses))
	for i, mass := range masses {
		if width := from[i+1] - from[i]; width > 0 {
			f[i] = mass / width
		}
	}
	moved := make([]float64, len(to)-1)
	target := 0
	for i, curve := range reconstruct(from, f) {
		start, width := from[i], from[i+1]-from[i]
		left, done := masses[i], 0.0
		for ; target < len(moved)-1 && to[target+1] < from[i+1]; target++ {
			if upTo := (to[target+1] - start) / width; upTo > done {
				part := min(curve.part(done, upTo).mean()*(upTo-done)*width, left)
				moved[target] += part
				left, done = left-part, upTo
			}
		}
		moved[target] += left
	}
	return moved, nil
}
