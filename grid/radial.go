package grid

import "math"

// Sphere is the area of the sphere of radius r in d ≥ 2 dimensions. For a smaller d, which stands for a line, it is 1.
func Sphere(d int, r float64) float64 {
	if d < 2 {
		return 1
	}
	half := float64(d) / 2
	return 2 * math.Pow(math.Pi, half) / math.Gamma(half) * math.Pow(r, float64(d-1))
}

// Radial takes d for a density in the given number of dimensions that depends on the radius alone, and returns the
// distribution of that radius. A point mass keeps its mass, which lies on a sphere or at the origin.
func (d Density) Radial(dimensions int) Density {
	flat := d.restrict
	d.restrict = func(left, right float64) (shape, error) {
		restrict := flat
		if restrict == nil {
			restrict = Uniform(left, right).restrict
		}
		s, err := restrict(left, right)
		if err != nil {
			return nil, err
		}
		return Func(func(r float64) float64 { return s.at(r) * Sphere(dimensions, r) }).restrict(left, right)
	}
	return d
}
