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
	split     int

	// The density at the outer node that is in equilibrium with f at the inner one is
	// f·decay·(1 + saturation·u)^(−1/α), where u = β f^α.
	decay, decayPower, saturation []float64 // decayPower is decay^α

	conductance []float64 // D H² at the outer node over the distance between the nodes
	peclet      []float64 // ∫ λ y / (D H²) between the nodes
	gain        []float64 // the nonlinear drift over the linear one, for u = 1
	// The linear and the nonlinear drift at the outer node, over the mean linear drift.
	outerLinear, outerGain []float64
}

func newGeometry(cells int) geometry {
	g := geometry{perVolume: make([]float64, cells)}
	for _, faces := range []*[]float64{
		&g.decay, &g.decayPower, &g.saturation, &g.conductance, &g.peclet, &g.gain, &g.outerLinear, &g.outerGain,
	} {
		*faces = make([]float64, cells+1)
	}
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
	if l.mid > 0 && l.mid < l.cells() && l.nodes[l.mid] < -l.nodes[l.mid-1] {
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
	n, q := end-first, l.shapePower()
	power, rootK := l.work[0][:n+1], l.work[4][:n+1]
	for i := range y {
		power[i] = math.Abs(y[i])
		// Without noise the flux is the limit of a vanishing one.
		noise[i] = max(l.Diffusion*noise[i], 1e-40*l.Lambda*y[i]*y[i])
	}
	if l.Core.Sticky {
		vec.Log(power, power)
	} else {
		vec.Pow(power, power, q)
	}
	vec.Sqrt(rootK, k)

	ratio, ratioPower, loss := l.work[5][:n], l.work[6][:n], l.work[7][:n]
	for i := range n {
		j := first + i
		in, out := l.pair(j, i)
		yIn, yOut := math.Abs(y[in]), math.Abs(y[out])
		mean := math.Sqrt(noise[in]) * math.Sqrt(noise[out])
		var peclet float64
		switch {
		case l.edges[j] == 0 && (l.Core.Sticky || l.Weight != nil || yOut-yIn < 1e-9*yIn):
		case l.Core.Sticky:
			peclet = l.Lambda * (power[out] - power[in]) * (yIn / mean * yOut)
		default:
			peclet = l.Lambda * (yOut*yOut/power[out] - yIn*yIn/power[in]) / (2 - q) * math.Sqrt(power[in]*power[out]) / mean
		}
		l.conductance[j] = noise[out] / (y[i+1] - y[i])
		l.outerLinear[j] = 1
		if l.edges[j] != 0 && peclet > 0 {
			l.outerLinear[j] = l.Lambda * yOut / (l.conductance[j] * peclet)
		}
		l.outerGain[j] = l.outerLinear[j] * k[out]
		l.gain[j] = rootK[in] * rootK[out]
		if l.Alpha == 0 { // the drift is linear
			peclet *= 1 + l.Beta*l.gain[j]
			l.outerLinear[j] *= (1 + l.Beta*k[out]) / (1 + l.Beta*l.gain[j])
		}
		l.peclet[j], l.decay[j], loss[i] = peclet, -peclet, -l.Alpha*peclet
		ratio[i] = noise[in] / noise[out]
	}
	vec.Exp(l.decay[first:end], l.decay[first:end])
	vec.Exp(l.decayPower[first:end], loss)
	vec.Expm1(loss, loss)
	vec.Pow(ratioPower, ratio, l.Alpha/2)
	for i := range n {
		j := first + i
		r := min(max(ratioPower[i], 1e-30), 1e30)
		l.decay[j] *= ratio[i]
		l.decayPower[j] *= r * r
		l.saturation[j] = -loss[i] * l.gain[j] * r
		l.gain[j] /= r
	}
	if l.Core.Sticky {
		l.closeCenter(first, end)
	}
	return nil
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
			l.decay[j], l.decayPower[j] = 0, 0
		}
		if l.edges[j] == 0 {
			l.conductance[j] = 0
		}
	}
}
