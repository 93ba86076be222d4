package fv

// solveTransfers solves x[i] = source[i] + T[i+1] − T[i], where T[j] = moved[j] + fromRight[j]·x[j] − fromLeft[j]·x[j−1]
// between cells and 0 at the walls. x holds the source on entry; ratio is scratch.
//
// The elimination carries the transfer T itself, as inflow + capacity·x, and never subtracts to form a pivot. It runs
// from both walls to the cell meet, which is where a condensate must be. So the sum of x is the sum of the source to
// rounding, even where a flux is 1e20 times a cell's mass, and the processor overlaps two chains of divisions.
func solveTransfers(x, moved, fromRight, fromLeft, ratio []float64, meet int) {
	n := len(x)
	moved, fromRight, fromLeft, ratio = moved[:n], fromRight[:n], fromLeft[:n], ratio[:n]
	capacityL, inflowL, capacityR, inflowR := 1.0, 0.0, 1.0, 0.0
	for lo, hi := 0, n-1; lo < meet || hi > meet; lo, hi = lo+1, hi-1 {
		if lo < meet {
			z, pivot, gain := x[lo]+inflowL, 1/(capacityL+fromLeft[lo+1]), capacityL*fromRight[lo+1]
			x[lo], ratio[lo] = (z+moved[lo+1])*pivot, fromRight[lo+1]*pivot
			inflowL = fromLeft[lo+1]*pivot*z - capacityL*pivot*moved[lo+1]
			capacityL = 1 + gain*pivot
		}
		if hi > meet {
			z, pivot, gain := x[hi]+inflowR, 1/(capacityR+fromRight[hi]), capacityR*fromLeft[hi]
			x[hi], ratio[hi] = (z-moved[hi])*pivot, fromLeft[hi]*pivot
			inflowR = fromRight[hi]*pivot*z + capacityR*pivot*moved[hi]
			capacityR = 1 + gain*pivot
		}
	}
	left := (x[meet] + inflowL + inflowR) / (capacityL + capacityR - 1)
	right := left
	x[meet] = left
	for lo, hi := meet-1, meet+1; lo >= 0 || hi < n; lo, hi = lo-1, hi+1 {
		if lo >= 0 {
			left = x[lo] + ratio[lo]*left
			x[lo] = left
		}
		if hi < n {
			right = x[hi] + ratio[hi]*right
			x[hi] = right
		}
	}
}

// solve solves the line's linearized step for the given source and transfers.
func (l *line) solve(x, moved []float64) {
	meet := l.cells() / 2
	if l.plan.deep {
		meet = max(l.split-1, 0)
	}
	solveTransfers(x, moved, l.fromRight, l.fromLeft, l.upwinding, meet)
}
