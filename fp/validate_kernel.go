package fp

import (
	"fmt"
	"math"
)

// validateKernel refuses a kernel that grows like 1/|x − z| or faster, whose integral no mesh can settle. Weaker
// singularities are integrable, and allowed.
func (p Problem) validateKernel() error {
	const places, far, near = 8, 0x1p-28, 0x1p-38
	length := p.Domain[1] - p.Domain[0]
	for i := 0; p.Interaction != nil && i < 2*places; i++ {
		x, side := p.Domain[0]+(float64(i/2)+1/math.Pi)/places*length, float64(1-i%2*2)
		k, z := make([]float64, 2), []float64{x + side*far*length, x + side*near*length}
		p.Interaction(k, []float64{x, x}, z)
		if outer, inner := math.Abs(k[0]*(z[0]-x)), math.Abs(k[1]*(z[1]-x)); outer > 0 && inner > 0.99*outer {
			return &InputError{Name: "interaction", Want: fmt.Sprintf("grows like 1/|x−z| or faster at x = z = %.6g, so it has no integral", x)}
		}
	}
	return nil
}
