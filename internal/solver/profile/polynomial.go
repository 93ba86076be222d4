package profile

import "sync"

// width is the number of cells that a polynomial is fitted to.
const width = 9

// polynomial is a density over the index of the cells, in the variable s that runs from −½ to ½ across one of them.
type polynomial [width]float64

func (p *polynomial) at(s float64) float64 {
	square := s * s
	return p[0] + square*(p[2]+square*(p[4]+square*(p[6]+square*p[8]))) + s*(p[1]+square*(p[3]+square*(p[5]+square*p[7])))
}

func (p *polynomial) primitive(s float64) float64 {
	square := s * s
	odd := p[0] + square*(p[2]*(1.0/3)+square*(p[4]*0.2+square*(p[6]*(1.0/7)+square*p[8]*(1.0/9))))
	return s*odd + square*(p[1]*0.5+square*(p[3]*0.25+square*(p[5]*(1.0/6)+square*p[7]*0.125)))
}

// upTo is the integral from the cell's left edge.
func (p *polynomial) upTo(s float64) float64 { return p.primitive(s) - p.primitive(-0.5) }

// invert returns the s up to which a positive p has the given share of its integral over the cell.
func (p *polynomial) invert(share, whole float64) float64 {
	s, target := share-0.5, share*whole+p.primitive(-0.5)
	for range 8 {
		step := (p.primitive(s) - target) / p.at(s)
		if s = min(max(s-step, -0.5), 0.5); step*step < 1e-14 {
			break
		}
	}
	return s
}

// basis[o][k] has the integral 1 over cell k of the stencil and 0 over the others, in the variable of its cell o. It is
// the derivative of the polynomial through a unit step in the running sum.
var basis = sync.OnceValue(func() *[width][width]polynomial {
	var b [width][width]polynomial
	for o := range width {
		var step [width + 1]float64
		for edge := width; edge > 0; edge-- {
			lagrange := [width + 1]float64{1}
			for other := range width + 1 {
				if other == edge {
					continue
				}
				root, scale := float64(other-o)-0.5, 1/float64(edge-other)
				for d := width; d > 0; d-- {
					lagrange[d] = (lagrange[d-1] - root*lagrange[d]) * scale
				}
				lagrange[0] *= -root * scale
			}
			for d := 1; d <= width; d++ {
				step[d] += lagrange[d]
				b[o][edge-1][d-1] = float64(d) * step[d]
			}
		}
	}
	return &b
})

// fit returns the polynomial in cell o whose integrals over nine cells are v.
func fit(v []float64, o int) (p polynomial) {
	v0, v1, v2, v3, v4, v5, v6, v7, v8 := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]
	b := &basis()[o]
	for d := range p {
		p[d] = (v0*b[0][d] + v1*b[1][d] + v2*b[2][d]) + (v3*b[3][d] + v4*b[4][d] + v5*b[5][d]) + (v6*b[6][d] + v7*b[7][d] + v8*b[8][d])
	}
	return p
}

// sharesUpTo returns the weights of nine cells' masses in the mass between the left edge of cell o and s.
func sharesUpTo(o int, s float64) (weights [width]float64) {
	// Lagrange's polynomial of an edge is the product of the distances from the others, times this.
	scales := [width + 1]float64{-1.0 / 362880, 1.0 / 40320, -1.0 / 10080, 1.0 / 4320, -1.0 / 2880, 1.0 / 2880, -1.0 / 4320, 1.0 / 10080, -1.0 / 40320, 1.0 / 362880}
	var lagrange [width + 1]float64
	at, product := float64(o)+0.5+s, 1.0
	for edge := range lagrange {
		lagrange[edge], product = product*scales[edge], product*(at-float64(edge))
	}
	product = 1
	for edge := width; edge >= 0; edge-- {
		lagrange[edge], product = lagrange[edge]*product, product*(at-float64(edge))
	}
	sum := 0.0
	for k := range o {
		sum -= lagrange[k]
		weights[k] = sum
	}
	sum = 0
	for k := width - 1; k >= o; k-- {
		sum += lagrange[k+1]
		weights[k] = sum
	}
	return weights
}

func dot(v []float64, w *[width]float64) float64 {
	_ = v[width-1]
	return (v[0]*w[0] + v[1]*w[1] + v[2]*w[2]) + (v[3]*w[3] + v[4]*w[4] + v[5]*w[5]) + (v[6]*w[6] + v[7]*w[7] + v[8]*w[8])
}

// correlate sets dst[i] to the nine values from v[i] on, times the weights.
func correlate(dst, v []float64, weights *[width]float64) {
	for i := range dst {
		dst[i] = dot(v[i:], weights)
	}
}
