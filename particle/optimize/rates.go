package optimize

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rates holds the weights of a cloud's particles by rank, and how fast its averages forget. They follow from the
// dimension and the number of particles alone, by the usual rules of CMA-ES.
type rates struct {
	weights   []float64 // positive for the better half, with the sum 1; negative for the rest
	better    int       // the size of that half
	effective float64   // its effective sample size

	drift, stride float64 // of the two averages of the consensus point's moves
	fromDrift     float64 // the share of the covariance that an iteration takes from the drift
	fromParticles float64 // and from the particles
	damping       float64 // of the step size
	normalLength  float64 // the mean length of a standard normal vector
}

func newRates(dim, particles int) rates {
	k := rates{weights: make([]float64, particles), better: particles / 2}
	for i := range k.weights {
		k.weights[i] = math.Log(float64(particles+1) / float64(2*(i+1)))
	}
	better, worse := k.weights[:k.better], k.weights[k.better:]
	d, n := float64(dim), effectiveSize(better)
	k.effective = n
	k.drift = (4 + n/d) / (d + 4 + 2*n/d)
	k.stride = (n + 2) / (d + n + 5)
	k.fromDrift = 2 / ((d+1.3)*(d+1.3) + n)
	k.fromParticles = min(1-k.fromDrift, 2*(n-1.75+1/n)/((d+2)*(d+2)+n))
	k.damping = 1 + k.stride + 2*max(0, math.Sqrt((n-1)/(d+1))-1)
	k.normalLength = math.Sqrt(d) * (1 - 1/(4*d) + 1/(21*d*d))

	// The last bound keeps the covariance positive definite.
	against := min(1+k.fromDrift/k.fromParticles, 1+2*effectiveSize(worse)/(n+2), max(0, 1-k.fromDrift-k.fromParticles)/(d*k.fromParticles))
	floats.Scale(1/floats.Sum(better), better)
	floats.Scale(-against/floats.Sum(worse), worse)
	return k
}

func effectiveSize(weights []float64) float64 {
	sum := floats.Sum(weights)
	return sum * sum / floats.Dot(weights, weights)
}
