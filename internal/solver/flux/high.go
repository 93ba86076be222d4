package flux

import "math"

// A face's stencil has up to four cells on each side. reach2, reach3 and reach4 are 1 where it has that many, and 0
// where a break is nearer. Differences are central, and taken in the index of the cells.

// oddDifferences returns δ, δ³, δ⁵ and δ⁷ at the middle of v[0] to v[7].
func oddDifferences(v []float64) (d1, d3, d5, d7 float64) {
	a, b, c, d := v[4]-v[3], v[5]-v[2], v[6]-v[1], v[7]-v[0]
	return a, b - 3*a, c - 5*b + 10*a, d - 7*c + 21*b - 35*a
}

// stencil sets the first and the second derivative of the running sum of v, to order 8.
func stencil(first, second, v, reach2, reach3, reach4 []float64) {
	for j := range first {
		v := v[j : j+8]
		a, b, c, d := v[4]+v[3], v[5]+v[2], v[6]+v[1], v[7]+v[0]
		first[j] = a/2 - reach2[j]*(b-a)/12 + reach3[j]*(c-3*b+2*a)/60 - reach4[j]*(d-5*c+9*b-5*a)/280
		d1, d3, d5, d7 := oddDifferences(v)
		second[j] = d1 - reach2[j]*d3/12 + reach3[j]*d5/90 - reach4[j]*d7/560
	}
}

func faceValue(value, first, perFirst []float64) {
	for j := range value {
		value[j] = first[j] * perFirst[j]
	}
}

// smoothness sets r + 1/r − 2 for the ratio r of neighbouring g. Near underflow it is large whatever the ratio.
func smoothness(dst, g []float64) {
	for j := range dst {
		left, right, rise := 1/(g[j]+tiny), 1/(g[j+1]+tiny), g[j+1]-g[j]
		dst[j] = min((rise*left)*(rise*right)+1e-290*(left+right), 1e30)
	}
}

// roughness sets bias, the difference between the upwind-biased value at a face and the central one, which measures the
// error of both. It also sets blending, the share of the flux of high order. As a cell empties, that vanishes faster than
// its mass, which keeps the sign.
func roughness(bias, blending, g, smoothness, reach2, reach3, reach4 []float64) {
	for j := range bias {
		c := smoothness[j : j+7]
		_, d3, d5, d7 := oddDifferences(g[j : j+8])
		bias[j] = (reach3[j]-reach2[j])*d3/12 + (reach3[j]-reach4[j])*d5/60 - reach4[j]*d7/280
		q := c[3] + reach2[j]*(c[2]+c[4]) + reach3[j]*(c[1]+c[5]) + reach4[j]*(c[0]+c[6])
		steep := (q * q / (24 * 24)) * (q * q / (24 * 24))
		blending[j] = reach2[j] / (1 + steep*steep)
	}
}

// blend moves the two-point flux toward that of high order. The latter is central where diffusion rules, and biased
// upwind where the drift does. It keeps the speed of waves and the weight of the bias for the Jacobian.
func blend(flux, wave, damping, blending, bias, value, u, second, capacitySecond, diffusion, linear, nonlinear, conductance []float64, alpha float64) {
	for j := range flux {
		nonlinearDrift := nonlinear[j] * u[j]
		wave[j] = linear[j] + (1+alpha)*nonlinearDrift
		speed := math.Abs(wave[j])
		damping[j] = speed * (speed / (speed + 4*conductance[j]))
		high := (linear[j]+nonlinearDrift)*value[j] + diffusion[j]*(second[j]-value[j]*capacitySecond[j]) + damping[j]*bias[j]
		if blending[j] > 1e-100 { // below that, high may have overflowed
			flux[j] += blending[j] * (high - flux[j])
		}
	}
}

// jacobian sets the derivatives of the blended flux by the masses of its eight cells, with blending held fixed.
func jacobian(a0, a1, a2, a3, a4, a5, a6, a7, byLeft, byRight, blending, wave, damping, perFirst, capacitySecond, diffusion, perCapacity,
	reach2, reach3, reach4 []float64) {
	for j := range a0 {
		r2, r3, r4, per := reach2[j], reach3[j], reach4[j], perCapacity[j:j+8]
		first := blending[j] * (wave[j] - diffusion[j]*capacitySecond[j]) * perFirst[j]
		second, bias := blending[j]*diffusion[j], blending[j]*damping[j]
		// The cells k places from the face, by their weights in the first derivative, the second, and bias.
		pair := func(k int, inFirst, inSecond, inBias float64) (left, right float64) {
			return first*inFirst - second*inSecond - bias*inBias*per[4-k], first*inFirst + second*inSecond + bias*inBias*per[3+k]
		}
		a0[j], a7[j] = pair(4, -r4/280, -r4/560, -r4/280)
		a1[j], a6[j] = pair(3, r3/60+r4/56, r3/90+r4/80, r3/60+r4/120)
		a2[j], a5[j] = pair(2, -r2/12-r3/20-r4*9/280, -r2/12-r3/18-r4*3/80, -r2/12+r4/120)
		a3[j], a4[j] = pair(1, 0.5+r2/12+r3/30+r4/56, 1+r2/4+r3/9+r4/16, r2/4-r3/12-r4/24)
		a3[j] += (1 - blending[j]) * byLeft[j] * per[3]
		a4[j] += (1 - blending[j]) * byRight[j] * per[4]
	}
}
