package flux

import (
	"math"

	"fpsolve/internal/vec"
)

// kernels are the loops over cells and faces. The portable ones in this package define those generated for AVX2 and
// AVX-512. Each runs over the length of its first slice. A slice of cells starts with the leftmost that a face reads.
type kernels struct {
	density        func(g, mass, perCapacity []float64, limit float64)
	byMass         func(dst, g, perCapacity []float64, limit float64)
	power          func(u, g []float64, alpha, limit float64)
	balancedPeclet func(w, byOut, byIn, u, side, linear, nonlinear, decay, gain []float64, alpha, perAlpha float64)
	flatPeclet     func(w, byOut, byIn, u, side, linear, nonlinear []float64, alpha float64)
	twoPoint       func(flux, byLeft, byRight, g, conductance, side, w, wByOut, wByIn []float64)
	recenter       func(dst, flux, u, conductance, side, linear, nonlinear, perCapacity []float64, alpha, dt float64)
	smoothness     func(dst, g []float64)
	roughness      func(bias, blending, g, smoothness, reach2, reach3, reach4 []float64)
	stencil        func(first, second, v, reach2, reach3, reach4 []float64)
	faceValue      func(value, first, perFirst []float64)
	blend          func(flux, wave, damping, blending, bias, value, u, second, capacitySecond, diffusion, linear, nonlinear, conductance []float64, alpha float64)
	jacobian       func(a0, a1, a2, a3, a4, a5, a6, a7, byLeft, byRight, blending, wave, damping, perFirst, capacitySecond, diffusion, perCapacity, reach2, reach3, reach4 []float64)
}

var portable = kernels{density, byMass, power, balancedPeclet, flatPeclet, twoPoint, recenter, smoothness, roughness, stencil, faceValue, blend, jacobian}

func active() *kernels { return &byPath[vec.Active()] }

const tiny = 1e-300

// density sets g to the mean in each cell, up to a limit at which the flux has long ceased to feel it.
func density(g, mass, perCapacity []float64, limit float64) {
	for i := range g {
		g[i] = min(mass[i]*perCapacity[i], limit)
	}
}

// byMass sets the derivative of that g by the mass.
func byMass(dst, g, perCapacity []float64, limit float64) {
	for i := range dst {
		if dst[i] = perCapacity[i]; g[i] >= limit {
			dst[i] = 0
		}
	}
}

// power sets u to g^α, for g between 0 and the limit.
func power(u, g []float64, alpha, limit float64) {
	for i := range u {
		u[i] = math.Exp(alpha * math.Log(min(max(g[i], 0), limit)))
	}
}
