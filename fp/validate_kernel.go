package fp

import (
	"fmt"
	"math"

	"fpsolve/internal/feature"
)

// validateKernel refuses a kernel that grows like 1/|x − z| or faster, whose integral no mesh can settle. Weaker
// singularities are integrable, and allowed. The growth must go on down to rounding, as that of a narrow kernel does not.
func (p Problem) validateKernel() error {
	const places = 8
	w := p.window().Near(p.window().Origin())
	for i := 0; p.Interaction != nil && i < 2*places; i++ {
		x, side := w.Left+(float64(i/2)+1/math.Pi)/places*w.Length(), float64(1-i%2*2)
		unit := side * max(w.Length(), math.Abs(x))
		k, z := make([]float64, 3), []float64{x + 0x1p-28*unit, x + 0x1p-38*unit, x + 0x1p-48*unit}
		p.Interaction(k, []float64{x, x, x}, z)
		for j := range k {
			k[j] = math.Abs(k[j] * (z[j] - x))
		}
		if k[0] > 0 && k[1] > 0.99*k[0] && k[2] > 0.99*k[1] {
			return &InputError{Name: "interaction", Want: fmt.Sprintf("grows like 1/|x−z| or faster at x = z = %.6g, so it has no integral", x)}
		}
	}
	return nil
}

func (p Problem) window() feature.Window {
	return feature.Window{Left: p.Domain[0], Right: p.Domain[1]}
}
