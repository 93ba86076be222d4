package plain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// cells is a problem on equal cells. Its state is their masses, followed by the mass absorbed at each wall.
type cells struct {
	problem        *Problem
	n              int
	width          float64
	edges, x       []float64
	areas, volumes []float64
	kernel         [][]float64 // the velocity that a unit of mass in cell j gives to cell i
	gibbs          []float64   // e^(−γF)
}

func newCells(p *Problem, n int) *cells {
	c := &cells{problem: p, n: n, width: (p.Right - p.Left) / float64(n), edges: floats.Span(make([]float64, n+1), p.Left, p.Right)}
	d, sphere := float64(p.Dimensions), 1.0
	if d > 1 {
		sphere = 2 * math.Pow(math.Pi, d/2) / math.Gamma(d/2)
	}
	for i, edge := range c.edges {
		c.areas = append(c.areas, sphere*math.Pow(edge, d-1))
		if i < n {
			c.x = append(c.x, edge+c.width/2)
			c.volumes = append(c.volumes, sphere*(math.Pow(c.edges[i+1], d)-math.Pow(edge, d))/d)
		}
	}
	for i := 0; i < n && p.Interaction != nil; i++ {
		c.kernel = append(c.kernel, make([]float64, n))
		p.Interaction(c.kernel[i], slices.Repeat(c.x[i:i+1], n), c.x)
	}
	if p.Objective != nil {
		c.gibbs = make([]float64, n)
		p.Objective(c.gibbs, c.x)
		for i, value := range c.gibbs {
			c.gibbs[i] = math.Exp(-p.Gamma * value)
		}
	}
	return c
}

func (c *cells) initialState() []float64 {
	p, state := c.problem, make([]float64, c.n+2)
	for i := range c.n {
		state[i] = p.Initial(c.edges[i], c.edges[i+1], float64(p.Dimensions))
	}
	floats.Scale(p.Mass/floats.Sum(state), state)
	return state
}

func (c *cells) center(masses []float64) float64 {
	if c.gibbs == nil {
		return 0
	}
	weights := floats.MulTo(make([]float64, c.n), c.gibbs, masses)
	return floats.Dot(weights, c.x) / floats.Sum(weights)
}

// coefficients returns the velocity b (1 + β K f^α) and H in each cell.
func (c *cells) coefficients(masses []float64, t float64) (velocity, noise []float64) {
	p, y := c.problem, slices.Clone(c.x)
	floats.AddConst(-c.center(masses), y)
	sample := func(f Field) []float64 {
		values := make([]float64, c.n)
		f(values, c.x, y, t)
		return values
	}
	velocity = sample(p.Drift)
	for i, row := range c.kernel {
		velocity[i] += floats.Dot(row, masses)
	}
	if p.Beta != 0 {
		for i, k := range sample(p.K) {
			velocity[i] *= 1 + p.Beta*k*math.Pow(math.Abs(masses[i])/c.volumes[i], p.Alpha)
		}
	}
	return velocity, sample(p.H)
}

// rates returns those at which a unit of mass leaves each cell through its left face and through its right one. The half cells
// beside a face are resistances in series for g = H^(2−s) f, so that the scheme keeps order 2 where the drift or H jumps.
func (c *cells) rates(masses []float64, t float64) (leftward, rightward []float64) {
	p, n := c.problem, c.n
	velocity, noise := c.coefficients(masses, t)
	g, resistance, peclet := make([]float64, n), make([]float64, n), make([]float64, n) // the last two of a half cell
	for i, h := range noise {
		outer := math.Pow(h, p.Sense)
		g[i], resistance[i], peclet[i] = h*h/outer/c.volumes[i], c.width/(2*p.D*outer), c.width/2*velocity[i]/(p.D*h*h)
	}
	rate := func(i, side int) float64 {
		sign := 2*side - 1
		next, outflow := i+sign, c.areas[i+side]*g[i]
		switch {
		case p.Periodic || 0 <= next && next < n:
			return outflow * (1 + float64(sign)*peclet[i]) / (resistance[i] + resistance[(next+n)%n])
		case p.Absorbing[side]:
			return outflow * (1 + float64(sign)*peclet[i]/2) / resistance[i]
		}
		return 0
	}
	leftward, rightward = make([]float64, n), make([]float64, n)
	for i := range n {
		leftward[i], rightward[i] = rate(i, 0), rate(i, 1)
	}
	return leftward, rightward
}

// eulerStep takes a linearly implicit one up to the time t: the rates are those of the old masses, and act on the new.
func (c *cells) eulerStep(state []float64, t, dt float64) []float64 {
	n := c.n
	leftward, rightward := c.rates(state[:n], t)
	lower, diagonal, upper := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		lower[i], diagonal[i], upper[i] = -dt*rightward[(i+n-1)%n], 1+dt*(leftward[i]+rightward[i]), -dt*leftward[(i+1)%n]
	}
	if c.problem.Periodic {
		return append(solveCyclic(lower, diagonal, upper, state[:n]), 0, 0)
	}
	masses := solveTridiagonal(lower, diagonal, upper, state[:n])
	return append(masses, state[n]+dt*leftward[0]*masses[0], state[n+1]+dt*rightward[n-1]*masses[n-1])
}

// measure returns the results, by the names that the command gives them.
func (c *cells) measure(state []float64) map[string]float64 {
	results := map[string]float64{"center": c.center(state[:c.n]), "absorbed_left": state[c.n], "absorbed_right": state[c.n+1]}
	for i, x := range c.x {
		results["V"] += state[i] * x * x
		results["observed"] += state[i] * c.problem.Observable(x)
	}
	return results
}
