package grid

import "math"

// parabola is a quadratic on [0, 1] by its Bernstein coefficients; the first and last are its values at the ends.
type parabola [3]float64

func (p parabola) at(s float64) float64 { return p.blossom(s, s) }

func (p parabola) blossom(s, t float64) float64 {
	return (1-s)*(1-t)*p[0] + (s*(1-t)+t*(1-s))*p[1] + s*t*p[2]
}

// part is the same curve on [s, t], stretched to [0, 1].
func (p parabola) part(s, t float64) parabola { return parabola{p.at(s), p.blossom(s, t), p.at(t)} }

func (p parabola) mean() float64 { return (p[0] + p[1] + p[2]) / 3 }

func (p parabola) max() float64 {
	if p[1] > max(p[0], p[2]) {
		return p.at((p[1] - p[0]) / (2*p[1] - p[0] - p[2]))
	}
	return max(p[0], p[2])
}

// quantile is the point with the given share of the area on its left, by Newton's method within a bracket.
func (p parabola) quantile(share float64) float64 {
	area := share * p.mean()
	s, low, high := share, 0.0, 1.0
	for range 60 {
		miss := s*p.part(0, s).mean() - area
		if math.Abs(miss) <= 1e-12*p.mean() {
			break
		}
		if miss > 0 {
			high = s
		} else {
			low = s
		}
		if s -= miss / p.at(s); !(low < s && s < high) {
			s = (low + high) / 2
		}
	}
	return s
}

// reconstruct returns for each cell a nonnegative parabola with the cell's average. It matches the averages of both
// neighbours unless the cell lies beside a jump, where it is constant.
func reconstruct(edges, f []float64) []parabola {
	curves := make([]parabola, len(f))
	for i, mean := range f {
		curves[i] = parabola{mean, mean, mean}
		if len(f) < 3 {
			continue
		}
		first := min(max(i-1, 0), len(f)-3)
		x, v := edges[first:first+4], f[first:first+3]
		if v[0] == v[1] || v[1] == v[2] {
			continue
		}
		// The derivative of the cubic through the cumulative mass, in Newton's form.
		second := (v[1] - v[0]) / (x[2] - x[0])
		third := ((v[2]-v[1])/(x[3]-x[1]) - second) / (x[3] - x[0])
		value := func(t float64) float64 {
			a, b, c := t-x[0], t-x[1], t-x[2]
			return v[0] + second*(a+b) + third*(a*b+a*c+b*c)
		}
		left, right := value(edges[i]), value(edges[i+1])
		curves[i] = parabola{left, 3*mean - left - right, right}.nonnegative(mean)
	}
	return curves
}

// nonnegative blends p with its positive mean, as little as keeps it nonnegative.
func (p parabola) nonnegative(mean float64) parabola {
	blend := parabola{mean, mean, mean}
	if sum := p[0] + p[2]; sum-sum != 0 { // cells of no width
		return blend
	}
	share := 1.0
	if least := min(p[0], p[1], p[2]); least < 0 {
		share = mean / (mean - least) * (1 - 1e-12)
	}
	for k := range p {
		blend[k] += share * (p[k] - mean)
	}
	return blend
}
