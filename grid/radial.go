package grid

import "math"

// Sphere is the area of the sphere of radius r in d ≥ 2 dimensions. For a smaller d, which stands for a line, it is 1.
func Sphere(d int, r float64) float64 { return newSpace(d).weigh(r, 1) }

// ShellMass is the mass of the density f between the radii a < b in d dimensions; on a line, between those points.
func ShellMass(d int, a, b, f float64) float64 {
	if d < 2 {
		return f * (b - a)
	}
	return newSpace(d).weigh(b, f*b*-math.Expm1(float64(d)*math.Log1p((a-b)/b))/float64(d))
}

// Radial takes d for a density in the given number of dimensions that depends on the radius alone, and returns the
// distribution of that radius; below 2 dimensions, d on a line. The values of [Cells] are then averages over shells,
// and [Samples] are radii. A point mass keeps its mass, which lies on a sphere or at the origin.
func (d Density) Radial(dimensions int) Density {
	d.space = newSpace(dimensions)
	return d
}

// space is where a density lives. The zero value is a line.
type space struct {
	power int     // of the radius in a sphere's area
	area  float64 // of the unit sphere
}

func newSpace(dimensions int) space {
	if dimensions < 2 {
		return space{}
	}
	area := 2 * math.Pi * float64(1+dimensions%2)
	for d := 2 + dimensions%2; d < dimensions && area > 0; d += 2 {
		area *= 2 * math.Pi / float64(d)
	}
	return space{dimensions - 1, area}
}

func (s space) isLine() bool { return s.power == 0 }

// weigh returns f times the area of the sphere of radius r, even where that area alone is beyond float64.
func (s space) weigh(r, f float64) float64 {
	if s.isLine() {
		return f
	}
	return s.scale(r, f, 1)
}

// scale returns f times the sphere's area, or over it for the sign −1.
func (s space) scale(r, f float64, sign int) float64 {
	base, exponent := math.Frexp(r)
	area := s.area
	for n := s.power; n > 0; n, base = n/2, base*base {
		if n%2 == 1 {
			area *= base
		}
	}
	if sign < 0 {
		area = 1 / area
	}
	fraction, own := math.Frexp(f)
	return math.Ldexp(fraction*area, own+sign*exponent*s.power)
}

// spread returns the density of the radius for the density f in space. It is NaN at a negative radius.
func (s space) spread(f func(float64) float64) func(float64) float64 {
	if s.isLine() {
		return f
	}
	return func(r float64) float64 {
		if r < 0 {
			return math.NaN()
		}
		return s.weigh(r, f(r))
	}
}
