package kernel

import "math"

func combine(past *[Orders][]float64, i int, factors *[Orders]float64) float64 {
	return past[0][i]*factors[0] + past[1][i]*factors[1] + past[2][i]*factors[2] + past[3][i]*factors[3] + past[4][i]*factors[4]
}

// predict sets trial to a positive first guess of a step, and remembered to the part of the step's increment that
// comes from the past. It returns the least mass + remembered, if that is negative.
func predict(trial, remembered, mass, lost []float64, past *[Orders][]float64, guess, remember *[Orders]float64) (least float64) {
	for i := range trial {
		remembered[i] = lost[i] + combine(past, i, remember)
		least = min(least, mass[i]+remembered[i])
		trial[i] = max(mass[i]+combine(past, i, guess), mass[i]/2)
	}
	return least
}

// source sets dst to what each cell's equation lacks at trial, fluxes aside.
func source(dst, mass, trial, remembered []float64) {
	for i := range dst {
		dst[i] = (mass[i] - trial[i]) + remembered[i]
	}
}

// measure returns the weighted size of a Newton correction; the largest weighted change of flux in a cell that changes
// by more than the share linear; the highest new density in a cell that more than doubles; and the least corrected mass, if that is negative.
func measure(change, mass, weights, perVolume, fromRight, fromLeft []float64, linear float64) (size, steering, surge, least float64) {
	for i, c := range change {
		weighted := math.Abs(c) * weights[i]
		if size += weighted; math.Abs(c) > linear*mass[i] {
			steering = max(steering, weighted*(fromRight[i]+fromLeft[i]))
		}
		if least = min(least, mass[i]+c); c > mass[i] {
			surge = max(surge, (mass[i]+c)*perVolume[i])
		}
	}
	return size, steering, surge, least
}

// add adds change to sum, and leaves the rounding error in change.
func add(sum, change []float64) {
	for i, before := range sum {
		sum[i] += change[i]
		change[i] -= sum[i] - before
	}
}

// miss is the weighted distance of a solved step from its prediction.
func miss(trial, mass, weights []float64, past *[Orders][]float64, guess *[Orders]float64) (size float64) {
	for i := range trial {
		size += weights[i] * math.Abs(mass[i]-trial[i]+combine(past, i, guess))
	}
	return size
}

// push records the step from mass + lost to trial + rounding in the past differences, and returns the weighted sizes
// of the new ones.
func push(trial, mass, rounding, lost, weights []float64, past *[Orders][]float64, rescale *[Orders]float64) (
	second, third, fourth, fifth, sixth float64) {
	var sizes [Orders]float64
	for i := range trial {
		difference := (trial[i] - mass[i]) + (rounding[i] - lost[i])
		for j := range sizes {
			past[j][i], difference = difference, difference-rescale[j]*past[j][i]
			sizes[j] += weights[i] * math.Abs(difference)
		}
	}
	return sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
}
