package grid

import (
	"math"
	"slices"
)

// pieces is [newPieces] in a space.
func (s space) pieces(edges []float64, curves []parabola, left, right float64) shape {
	inside := newPieces(edges, curves, left, right)
	if s.isLine() {
		return inside
	}
	return s.shellsOf(inside, func() float64 {
		far := max(right, edges[len(edges)-1])
		whole := s.shellsOf(newPieces(edges, curves, 0, far), nil)
		return whole.between(0, left) + whole.between(right, far)
	})
}

// shellsOf integrates the parabolas against the area of the sphere, exactly.
func (s space) shellsOf(p *pieces, beyond func() float64) *shells {
	sh := &shells{space: s, density: p, beyond: beyond}
	sh.mass = func(a, b float64) (mass float64) {
		for i := p.find(p.edges, a); i < len(p.curves) && p.edges[i] < b; i++ {
			if from, to := max(a, p.edges[i]), min(b, p.edges[i+1]); from < to {
				c, w := p.curves[i].part(p.local(i, from), p.local(i, to)), s.moments(from/to)
				mass += s.weigh(to, (c[0]*w[0]+c[1]*w[1]+c[2]*w[2])*(to-from))
			}
		}
		return mass
	}
	sh.steps = func() []float64 { // a jump may matter for its height or for its mass
		last := len(p.curves)
		scale := p.below[last] / sh.mass(p.edges[0], p.edges[last])
		return p.jumpsBy(func(r, size float64) float64 { return max(size, s.weigh(r, size)*scale) })
	}
	sh.tabulate(func() []float64 { return p.edges })
	return sh
}

// moments returns the integrals over [0, 1] of the three Bernstein parabolas times (q + (1−q)u)^power. In the Bernstein
// basis that weight has the coefficients q^(power−k), so all terms are positive.
func (s space) moments(q float64) (w [3]float64) {
	n := float64(s.power)
	for k := 0.0; k <= n; k++ {
		w[0], w[1], w[2] = w[0]*q+(n-k+1)*(n-k+2), w[1]*q+2*(k+1)*(n-k+1), w[2]*q+(k+1)*(k+2)
	}
	scale := 1 / ((n + 1) * (n + 2) * (n + 3))
	return [3]float64{w[0] * scale, w[1] * scale, w[2] * scale}
}

// reconstruct is [reconstruct] for averages over shells.
func (s space) reconstruct(edges, f []float64) []parabola {
	mean, variance := make([]float64, len(f)), make([]float64, len(f)) // of the radius in each shell
	for i := range f {
		w, width := s.moments(edges[i]/edges[i+1]), edges[i+1]-edges[i]
		inward, squared := (w[0]+w[1]/2)/(w[0]+w[1]+w[2]), w[0]/(w[0]+w[1]+w[2])
		mean[i], variance[i] = edges[i+1]-inward*width, (squared-inward*inward)*width*width
	}
	curves := make([]parabola, len(f))
	for i := range f {
		curves[i] = parabola{f[i], f[i], f[i]}
		first := min(max(i-1, 0), len(f)-3)
		if first < 0 || f[first] == f[first+1] || f[first+1] == f[first+2] {
			continue
		}
		// The parabola is f[i] + slope·u + bend·(u² − variance[i]), with u = r − mean[i].
		var chord, lever []float64
		for j := first; j < first+3; j++ {
			if u := mean[j] - mean[i]; j != i {
				chord, lever = append(chord, (f[j]-f[i])/u), append(lever, u+(variance[j]-variance[i])/u)
			}
		}
		bend := (chord[1] - chord[0]) / (lever[1] - lever[0])
		slope := chord[0] - bend*lever[0]
		blossom := func(u, v float64) float64 { return f[i] + slope*(u+v)/2 + bend*(u*v-variance[i]) }
		a, b := edges[i]-mean[i], edges[i+1]-mean[i]
		fitted := parabola{blossom(a, a), blossom(a, b), blossom(b, b)}.nonnegative(f[i])
		w := s.moments(edges[i] / edges[i+1])
		if kept := f[i] * (w[0] + w[1] + w[2]) / (fitted[0]*w[0] + fitted[1]*w[1] + fitted[2]*w[2]); kept > 0.5 && kept < 2 {
			curves[i] = parabola{fitted[0] * kept, fitted[1] * kept, fitted[2] * kept} // the mean is rounded in a thin shell
		}
	}
	return curves
}

// withRadius returns the shells whose radius has the density p, but which are even within the radius core.
func (s space) withRadius(p *pieces, core float64) *shells {
	left, right := p.edges[0], p.edges[len(p.curves)]
	first, _ := slices.BinarySearch(p.edges, min(math.Nextafter(core, right), right))
	edges := append([]float64{left}, p.edges[first:]...)
	f := make([]float64, len(edges)-1)
	for i := range f {
		a, b := edges[i], edges[i+1]
		w := s.moments(a / b)
		f[i] = s.scale(b, p.between(a, b)/((w[0]+w[1]+w[2])*(b-a)), -1)
	}
	curves := append([]parabola{{f[0], f[0], f[0]}}, s.reconstruct(edges[1:], f[1:])...)
	return s.shellsOf(newPieces(edges, curves, left, right), p.beyond)
}
