package grid

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// normalShells is a Gaussian in the radius. The radius's own density is log-concave, with one mode.
type normalShells struct {
	normal
	power, mode float64
	logArea     float64 // with the Gaussian's factor
}

func (s space) normal(n normal) shape {
	if s.isLine() {
		return n
	}
	g := normalShells{normal: n, power: float64(s.power), logArea: math.Log(s.area * bell(0) / n.sd)}
	reach := math.Hypot(n.mean, 2*math.Sqrt(g.power)*n.sd)
	if g.mode = (n.mean + reach) / 2; n.mean < 0 {
		g.mode = 2 * g.power * n.sd * (n.sd / (reach - n.mean))
	}
	sh := &shells{space: s, density: n, mass: g.mass, steps: n.jumps}
	sh.beyond = func() float64 { return g.mass(0, n.left) + g.mass(n.right, math.Inf(1)) }
	sh.tabulate(g.knots)
	return sh
}

// scale is the distance over which the density changes by a modest factor.
func (g normalShells) scale(r float64) float64 {
	return 1 / (math.Abs(g.power/r-g.standard(r)/g.sd)/4 + math.Sqrt(g.power)/r/2 + 1/g.sd)
}

func (g normalShells) knots() []float64 {
	const perSide = 400
	top := min(max(g.mode, g.left), g.right)
	knots := []float64{g.left, top, g.right}
	for _, sign := range [2]float64{-1, 1} {
		for i, r := 0, top; i < perSide && g.left <= r && r <= g.right; i, r = i+1, r+sign*g.scale(r)/16 {
			knots = append(knots, r)
		}
	}
	slices.Sort(knots)
	return slices.Compact(knots)
}

func (g normalShells) mass(a, b float64) float64 {
	top := min(max(g.mode, a), b)
	return g.fallingFrom(top, a) + g.fallingFrom(top, b)
}

// fallingFrom integrates away from the mode, in panels, until the rest is lost in rounding.
func (g normalShells) fallingFrom(r, end float64) (mass float64) {
	for r != end {
		scale := g.scale(r)
		next := min(max(end, r-scale), r+scale)
		rule := legendre()[0]
		if math.Abs(next-r) > scale/16 {
			rule = legendre()[1]
		}
		panel := 0.0
		for k, node := range rule.nodes {
			offset := node * (next - r)
			z := (r - g.mean + offset) / g.sd
			panel += rule.weights[k] * math.Exp(g.logArea+g.power*math.Log(r+offset)-z*z/2)
		}
		panel *= math.Abs(next - r)
		if mass += panel; !(panel > 1e-18*mass) {
			break
		}
		r = next
	}
	return mass
}

type rule struct{ nodes, weights []float64 }

// legendre holds Gauss's rules on [0, 1], for short panels and for whole ones.
var legendre = sync.OnceValue(func() (rules [2]rule) {
	for i, n := range [2]int{5, 11} {
		rules[i] = rule{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(rules[i].nodes, rules[i].weights, 0, 1)
	}
	return rules
})
