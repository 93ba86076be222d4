package fv

import (
	"math"

	"fpsolve/internal/vec"
)

// block is the number of cells worked on at once, so that the scratch arrays stay in the first cache.
const block = 256

type scratch [8][block + 8]float64

// geometry holds what the flux needs of the mesh and the coefficients. Face j lies between the cells j−1 and j. Its
// inner cell is the one nearer the centre: the right one for j < split, and the left one from there on.
type geometry struct {
	perVolume []float64 // the density at a cell's node over the cell's mass
	// The nonlinearity is u = β (factor·f)^α. Where K = H^(2α) the factor is H², so that neither part overflows.
	factor []float64
	split  int

	conductance []float64 // D H² at the outer node over the distance between the nodes
	noiseRatio  []float64 // H² at the inner node over H² at the outer one
	peclet      []float64 // ∫ λ y / (D H²) between the nodes
	loss        []float64 // 1 − e^(−α·peclet)

	// With the face's mean coefficients, the nonlinear drift is gain·u times the linear one, where u is that
	// of the outer node, and innerGain·u times, with that of the inner one.
	gain, innerGain []float64

	// The linear and the nonlinear drift at the outer node, over the mean linear drift.
	outerLinear, outerGain []float64
}

func newGeometry(cells int) geometry {
	g := geometry{}
	allocate(cells, &g.perVolume, &g.factor)
	allocate(cells+1, &g.conductance, &g.noiseRatio, &g.peclet, &g.gain, &g.innerGain, &g.loss, &g.outerLinear, &g.outerGain)
	return g
}

// volumeShape is |node|^q ∫|y|^(−q) dy from a to b. With q = 2η it makes a cell's mass exact where H² f is constant.
func volumeShape(a, b, node, q float64) float64 {
	t := (b - a) / node
	if q == 0 || math.Abs(t) < 0.01 { // the difference of primitives would cancel
		return (b - a) * (1 + q*(q+1)*t*t/24*(1+(q+2)*(q+3)*t*t/80))
	}
	primitive := func(y float64) float64 { return math.Copysign(math.Pow(math.Abs(y), 1-q), y) / (1 - q) }
	return math.Pow(math.Abs(node), q) * (primitive(b) - primitive(a))
}

// shapePower is the power of |y| that H² is divided by to leave a smooth function.
func (l *line) shapePower() float64 {
	if l.Core.Sticky {
		return 0
	}
	return 2 * l.Core.Eta
}

// sampleCoefficients fills the scratch rows 0 to 3 with x, y, H² and K at the nodes of the cells from first to end.
func (l *line) sampleCoefficients(first, end int) (y, h2, k []float64, err error) {
	if err := l.interrupted(); err != nil {
		return nil, nil, nil, err
	}
	n := end - first
	x, y, h2, k := l.work[0][:n], l.work[1][:n], l.work[2][:n], l.work[3][:n]
	for i := range y {
		y[i] = l.node(first + i)
		x[i] = l.center + y[i]
	}
	return y, h2, k, l.Coefficients(h2, k, x, y)
}

// updateGeometry recomputes the geometry for the present centre.
func (l *line) updateGeometry() error {
	for i, volume := range l.volumes {
		l.perVolume[i] = 1 / (volume * l.stretch[side(i >= l.mid)])
	}
	l.split = l.mid
	if l.mid > 0 && l.mid < l.cells() && l.node(l.mid) < -l.node(l.mid-1) {
		l.split++
	}
	for first := 1; first < l.cells(); first += block {
		if err := l.updateFaces(first, min(first+block, l.cells())); err != nil {
			return err
		}
	}
	return nil
}

func side(right bool) int {
	if right {
		return 1
	}
	return 0
}

func (l *line) updateFaces(first, end int) error {
	y, noise, k, err := l.sampleCoefficients(first-1, end)
	if err != nil {
		return err
	}
	factor := l.factor[first-1 : end]
	for i := range y {
		y[i], factor[i] = math.Abs(y[i]), 1
		if l.PowerLaws && l.Core.Kappa > 0 {
			factor[i], k[i] = noise[i], 1
		}
		// Without noise the flux is the limit of a vanishing one.
		noise[i] = max(l.Diffusion*noise[i], 1e-40*l.Lambda*y[i]*y[i], 1e-300)
	}
	if l.Core.Sticky {
		l.stickyFaces(first, y, noise)
	} else {
		l.noisyFaces(first, y, noise)
	}

	n := end - first
	rootK, ratioPower, loss := l.work[4][:n+1], l.work[5][:n], l.work[6][:n]
	vec.Sqrt(rootK, k)
	for i := range n {
		j := first + i
		in, out := l.pair(j, i)
		l.gain[j] *= rootK[in] * rootK[out]
		l.outerGain[j] *= k[out]
		ratioPower[i] = l.noiseRatio[j] * (factor[out] / factor[in])
		if l.Alpha == 0 { // the drift is linear
			l.peclet[j] *= 1 + l.Beta*l.gain[j]
			l.outerLinear[j] = (l.outerLinear[j] + l.Beta*l.outerGain[j]) / (1 + l.Beta*l.gain[j])
		}
		l.peclet[j] = max(l.peclet[j], 1e-130) // the weights are 0/0 without any drift
		loss[i] = -l.Alpha * l.peclet[j]
	}
	vec.Expm1(loss, loss)
	vec.Pow(ratioPower, ratioPower, l.Alpha/2)
	for i := range n {
		j := first + i
		r := min(max(ratioPower[i], 1e-30), 1e30)
		l.innerGain[j] = l.gain[j] * r
		l.loss[j] = -loss[i]
		l.gain[j] /= r
	}
	if l.Core.Sticky {
		l.closeCenter(first, end)
	}
	return nil
}

// noisyFaces sets the linear part of the faces between nodes at the distances y, where D H² is noise. The flux is
// written for g = H² f, and the potential is integrated exactly for the power law of H².
func (l *line) noisyFaces(first int, y, noise []float64) {
	q := l.shapePower()
	power, root := l.work[0][:len(y)], l.work[4][:len(y)]
	vec.Pow(power, y, q)
	for i := range root {
		root[i] = power[i] / noise[i]
		power[i] = l.drift * y[i] * y[i] / ((2 - q) * power[i])
	}
	vec.Sqrt(root, root)
	for i := range len(y) - 1 {
		j := first + i
		in, out := l.pair(j, i)
		l.peclet[j] = (power[out] - power[in]) * root[in] * root[out]
		l.conductance[j] = noise[out] / (l.node(j) - l.node(j-1))
		l.noiseRatio[j], l.gain[j] = noise[in]/noise[out], l.Lambda/l.drift
		l.outerLinear[j] = l.drift * y[out] / (l.conductance[j] * max(l.peclet[j], 1e-30))
		if j == l.mid && !l.resting {
			if l.outerLinear[j] = 1; l.Weight != nil && l.edges[j] == 0 || y[out]-y[in] < 1e-9*y[in] {
				l.peclet[j] = 0 // so that a condensate does not hop between the two cells
			}
		}
		l.outerGain[j] = l.outerLinear[j] * l.gain[j]
	}
}

// stickyFaces is noisyFaces where the noise vanishes at the centre like |y|^q with q ≥ 1. There f is smooth and H² f is
// not, so the flux is written for H² f / |y|^q, and the derivative of |y|^q adds to the linear drift.
func (l *line) stickyFaces(first int, y, noise []float64) {
	q, n := l.Core.stickyPower, len(y)-1
	smooth, root, face, facePower, span := l.work[0][:n+1], l.work[4][:n+1], l.work[5][:n], l.work[6][:n], l.work[7][:n]
	vec.Pow(smooth, y, q)
	for i := range smooth {
		smooth[i] = noise[i] / smooth[i]
	}
	vec.Sqrt(root, smooth)
	for i := range n {
		in, out := l.pair(first+i, i)
		face[i], span[i] = math.Abs(l.edge(first+i)), y[out]/y[in]
		if face[i] == 0 { // the centre, which closeCenter shuts
			face[i], span[i] = y[in], 2
		}
	}
	vec.Pow(facePower, face, q)
	vec.Log(span, span)
	for i := range n {
		j := first + i
		in, out := l.pair(j, i)
		pull := l.drift * face[i] * face[i] / (facePower[i] * root[in] * root[out])
		drift := smooth[out] * facePower[i] / face[i] * (pull + q)
		l.peclet[j] = max(span[i], 1e-9) * (pull + q)
		l.conductance[j] = drift / l.peclet[j]
		l.noiseRatio[j], l.gain[j] = smooth[in]/smooth[out], pull/(pull+q)*(l.Lambda/l.drift)
		l.outerGain[j] = l.Lambda * y[out] / drift
		l.outerLinear[j] = (l.drift*y[out] + q*noise[out]/y[out]) / drift
	}
}

// pair returns the inner and the outer cell of face j, in a numbering where its left cell is i.
func (g *geometry) pair(j, i int) (in, out int) {
	if j < g.split {
		return i + 1, i
	}
	return i, i + 1
}

// closeCenter keeps the noise from moving mass out of the innermost cells, or across the centre.
func (l *line) closeCenter(first, end int) {
	for j := max(first, l.mid-1); j < min(end, l.mid+2); j++ {
		if in, _ := l.pair(j, j-1); l.innermost(in) {
			l.noiseRatio[j] = 0
		}
		if l.edges[j] == 0 {
			l.conductance[j] = 0
		}
	}
}
