package analysis

import (
	"math"

	"fpsolve/grid"
)

// Shape holds the powers with which f is known to be infinite at the centre or at a wall, as a function of the distance
// from the centre. The solver writes f = shape·g, so that g is bounded there.
type Shape []Pole

// Pole is a point near which the shape is the distance to the power −Cusp. At the origin of a radial problem it also holds
// the measure: a sphere's area is Unit times its radius to the power Spheres.
// On its left the power is greater by Skew.
type Pole struct{ At, Cusp, Skew, Spheres, Unit float64 }

// toward returns it with the one power that it has on the side of y.
func (p Pole) toward(y float64) Pole {
	if y < p.At {
		p.Cusp += p.Skew
	}
	return p
}

// Shape returns that about the given centre; it is empty where f is g, on a line.
func (e *Epoch) Shape(center float64) (s Shape) {
	d := e.Model.Domain
	poles := []Pole{{At: 0, Cusp: e.Central.Cusp, Skew: e.Central.Cusps()[0] - e.Central.Cusp}, {At: d.Left - center, Cusp: e.Walls[0].Cusp}, {At: d.Right - center, Cusp: e.Walls[1].Cusp}}
	if d.Radial > 0 {
		origin := Pole{At: -center, Spheres: float64(d.Radial - 1), Unit: grid.Sphere(d.Radial, 1)}
		for k, p := range poles {
			if p.At == origin.At {
				origin.Cusp += p.Cusp
				poles[k].Cusp = 0
			}
		}
		s = append(s, origin)
	}
	for _, p := range poles {
		if p.Cusp != 0 || p.Skew != 0 {
			s = append(s, p)
		}
	}
	return s
}

// At is the shape at y.
func (s Shape) At(y float64) float64 {
	v := 1.0
	for _, p := range s {
		v *= math.Pow(math.Abs(y-p.At), -p.toward(y).Cusp)
	}
	return v
}

// weight is the shape at y times the measure's density.
func (s Shape) weight(y float64) float64 {
	v := 1.0
	for _, p := range s {
		v *= p.toward(y).times(math.Abs(y-p.At), 0)
	}
	return v
}

// times is the pole's part of the weight at the distance r, times r to a further power.
func (p Pole) times(r, power float64) float64 {
	if p.Spheres == 0 {
		return math.Pow(r, power-p.Cusp)
	}
	return p.Unit * math.Pow(r, power+p.Spheres-p.Cusp)
}

// Between is the integral of the shape from a to b, in the measure. That of the nearest pole's power is exact, and serves as
// the variable in which the others are smooth.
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
	p := s[nearest].toward(middle)
	if a < p.At && p.At < b {
		return s.Between(a, p.At) + s.Between(p.At, b)
	}
	power, far := 1+p.Spheres-p.Cusp, max(math.Abs(a-p.At), math.Abs(b-p.At))
	share := -math.Expm1(power * math.Log1p(-min((b-a)/far, 1))) // of the integral from the pole to the far end
	integral := p.times(far, 1) * share / power
	if len(s) == 1 {
		return integral
	}
	mean := 0.0
	for _, node := range gauss {
		y := p.At + math.Copysign(far*math.Exp(math.Log1p(-share*node.at)/power), middle-p.At)
		mean += node.weight * s[:nearest].weight(y) * s[nearest+1:].weight(y)
	}
	return integral * mean
}

// gauss is the rule with four nodes on [0, 1].
var gauss = [4]struct{ at, weight float64 }{
	{0.06943184420297371, 0.17392742256872693}, {0.33000947820757187, 0.32607257743127307},
	{0.66999052179242813, 0.32607257743127307}, {0.93056815579702629, 0.17392742256872693},
}
