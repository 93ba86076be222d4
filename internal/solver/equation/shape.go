package equation

import "math"

// Shape is f/g as a function of the distance from the centre: a product of powers of the distances from its poles.
type Shape []Pole

// Pole is a point near which the shape is the distance to the power −Cusp.
type Pole struct{ At, Cusp float64 }

// Shape returns that about the given centre; it is empty where f is g.
func (e *Equation) Shape(center float64) (s Shape) {
	for _, p := range []Pole{{0, e.Core.Cusp}, {e.Left - center, e.Walls[0].Cusp}, {e.Right - center, e.Walls[1].Cusp}} {
		if p.Cusp != 0 {
			s = append(s, p)
		}
	}
	return s
}

// At is the shape at y.
func (s Shape) At(y float64) float64 {
	v := 1.0
	for _, p := range s {
		v *= math.Pow(math.Abs(y-p.At), -p.Cusp)
	}
	return v
}

// Between is the integral of the shape from a to b. That of the nearest pole's power is exact, and serves as the
// variable in which the others are smooth.
func (s Shape) Between(a, b float64) float64 {
	if len(s) == 0 || a == b {
		return b - a
	}
	nearest, middle := 0, (a+b)/2
	for k, p := range s {
		if math.Abs(middle-p.At) < math.Abs(middle-s[nearest].At) {
			nearest = k
		}
	}
	p := s[nearest]
	if a < p.At && p.At < b {
		return s.Between(a, p.At) + s.Between(p.At, b)
	}
	power, far := 1-p.Cusp, max(math.Abs(a-p.At), math.Abs(b-p.At))
	share := -math.Expm1(power * math.Log1p(-min((b-a)/far, 1))) // of the integral from the pole to the far end
	integral := math.Pow(far, power) * share / power
	if len(s) == 1 {
		return integral
	}
	mean := 0.0
	for _, node := range gauss {
		y := p.At + math.Copysign(far*math.Exp(math.Log1p(-share*node.at)/power), middle-p.At)
		mean += node.weight * s[:nearest].At(y) * s[nearest+1:].At(y)
	}
	return integral * mean
}

// gauss is the rule with four nodes on [0, 1].
var gauss = [4]struct{ at, weight float64 }{
	{0.06943184420297371, 0.17392742256872693}, {0.33000947820757187, 0.32607257743127307},
	{0.66999052179242813, 0.32607257743127307}, {0.93056815579702629, 0.17392742256872693},
}
