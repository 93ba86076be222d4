package fv

// limitOutflow changes the increments so that no cell gives more than it has: a cell that would passes on only its
// own mass, and its neighbour on the side of the heaviest cell gets that much less. The sum is unchanged. It returns
// the weighted mass that was held back, and false if the heaviest cell cannot bear it.
func limitOutflow(masses, increments, weights []float64) (held float64, ok bool) {
	heaviest := 0
	for i, mass := range masses {
		if mass+increments[i] > masses[heaviest]+increments[heaviest] {
			heaviest = i
		}
	}
	hold := func(i, neighbour int) {
		if lack := masses[i] + increments[i]; lack < 0 {
			increments[i] = -masses[i]
			increments[neighbour] += lack
			held = max(held, -lack*weights[i])
		}
	}
	for i := range heaviest {
		hold(i, i+1)
	}
	for i := len(masses) - 1; i > heaviest; i-- {
		hold(i, i-1)
	}
	return held, masses[heaviest]+increments[heaviest] >= 0
}
