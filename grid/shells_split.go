package grid

import "math"

// splitSteep divides the shells across which f falls too fast for a parabola, although the density of the radius does
// not. In many dimensions that is where the mass is. The parts follow the density of the radius, and keep its mass.
func (s space) splitSteep(edges, f []float64) (newEdges, newF []float64) {
	const gentle, mostParts = 0.2, 32 // the change of ln f across a part
	dimensions := s.power + 1
	ofRadius := make([]float64, len(f))
	for i := range f {
		ofRadius[i] = ShellMass(dimensions, edges[i], edges[i+1], f[i]) / (edges[i+1] - edges[i])
	}
	curves := reconstruct(edges, ofRadius)
	newEdges = []float64{edges[0]}
	for i, curve := range curves {
		a, b, steep := edges[i], edges[i+1], steepness(f, i)
		if !(steep > gentle && steepness(ofRadius, i) < steep/2) {
			newEdges, newF = append(newEdges, b), append(newF, f[i])
			continue
		}
		parts := min(math.Ceil(steep/gentle), mostParts)
		for k := 0.0; k < parts; k++ {
			from, to := newEdges[len(newEdges)-1], b-(b-a)*(1-(k+1)/parts)
			if mass := curve.part(k/parts, (k+1)/parts).mean() * (to - from); from < to {
				// The shell's volume alone can be beyond float64.
				newEdges, newF = append(newEdges, to), append(newF, f[i]*(mass/ShellMass(dimensions, from, to, f[i])))
			}
		}
	}
	return newEdges, newF
}

// steepness is the greater change of the logarithm toward a neighbour. It is NaN or +Inf beside a zero.
func steepness(f []float64, i int) float64 {
	return max(math.Abs(math.Log(f[max(i-1, 0)]/f[i])), math.Abs(math.Log(f[min(i+1, len(f)-1)]/f[i])))
}
