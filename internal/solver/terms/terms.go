// Package terms evaluates the coefficients of the flux of g = f/shape, with their singular powers taken exactly.
package terms

import (
	"math"
	"sort"

	"fpsolve/grid"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/slab"
	"fpsolve/internal/vec"
)

// Terms are the parts of that flux at some points:
//
//	J = Advection·Shape·(1 + Enhancement·g^α)·g + Noise·(Smooth·g′ + (θ·Smooth′ + Slope·Smooth)·g)
//
// Noise is D times the powers with which H²·shape vanishes, and Slope what they add to the drift. Smooth is the rest of
// H², and θ is 1 less the model's Convention. In a radial problem Shape and Noise hold the area of the sphere. The zero
// value is ready.
type Terms struct {
	Advection, Enhancement []float64 // −b without the interaction's part, and β K shape^α
	Noise, Slope, Smooth   []float64
	Shape                  []float64

	distance, power, x, y []float64
	storage               slab.Slab
}

// Place is where and when terms are taken.
type Place struct {
	Center, T  float64
	SinkOffset float64 // how far a sink that the centre follows is ahead of it; the drift is moved back by that much
}

// Evaluate sets the terms at the increasing distances y from the centre, which lie between the walls.
func (t *Terms) Evaluate(e *analysis.Epoch, y []float64, p Place) error {
	if err := t.evaluateFunctions(e, y, p); err != nil {
		return err
	}
	m, c := e.Model, e.Central
	for i := range y {
		t.Noise[i], t.Slope[i], t.Shape[i], t.Enhancement[i] = m.Diffusion, 0, 1, m.Beta*t.Enhancement[i]
	}
	t.addPole(m, y, 0, 2*c.Eta, c.Cusp, c.Kappa)
	if c.Skew != 0 {
		t.addPole(m, leftOfCenter(y), 0, c.Skew, c.Cusps()[0]-c.Cusp, 0)
	}
	for side, wall := range m.Domain.Walls() {
		if w := e.Walls[side]; w.Noise != 0 || w.Cusp != 0 {
			t.addPole(m, y, wall-p.Center, w.Noise, w.Cusp, 0)
		}
	}
	if m.Domain.Radial > 0 {
		t.addSpheres(m.Domain.Radial, y, p.Center)
	}
	return nil
}

// Local is [model.Model.At] for a point that may be closer to the centre than x can tell. It overwrites the terms.
func (t *Terms) Local(e *analysis.Epoch, y float64, p Place) (model.Local, error) {
	if err := t.evaluateFunctions(e, []float64{y}, p); err != nil {
		return model.Local{}, err
	}
	r, c := math.Abs(y), e.Central
	h2 := t.Smooth[0] * math.Pow(r, 2*c.Eta)
	if y < 0 {
		h2 *= math.Pow(r, c.Skew)
	}
	for side, wall := range e.Model.Domain.Walls() {
		h2 *= math.Pow(math.Abs(y-(wall-p.Center)), e.Walls[side].Noise)
	}
	return model.Local{H2: h2, K: t.Enhancement[0] * math.Pow(r, c.Kappa), Advection: t.Advection[0]}, nil
}

// evaluateFunctions sets Advection, and sets Smooth and Enhancement to H² and K over their powers at the centre and the walls.
func (t *Terms) evaluateFunctions(e *analysis.Epoch, y []float64, p Place) error {
	if len(t.Advection) != len(y) {
		t.storage.Cut(len(y), &t.Advection, &t.Enhancement, &t.Noise, &t.Slope, &t.Smooth, &t.Shape, &t.distance, &t.power, &t.x, &t.y)
	}
	if err := t.setSmoothFactors(e, y, p); err != nil {
		return err
	}
	return t.setAdvection(e, y, p)
}

func (t *Terms) setSmoothFactors(e *analysis.Epoch, y []float64, p Place) error {
	m, c := e.Model, e.Central
	if m.Powers != nil {
		for i := range y {
			t.Smooth[i], t.Enhancement[i] = 1, 1
		}
		return nil
	}
	t.setArguments(e, y, p.Center, c.LawWithin, c.Singular())
	err := m.Coefficients(t.Smooth, t.Enhancement, t.x, t.y, p.T)
	t.scale(t.Smooth, -2*c.Eta)
	t.scale(t.Enhancement, -c.Kappa)
	if c.Skew != 0 {
		t.scale(t.Smooth[:len(leftOfCenter(y))], -c.Skew)
	}
	for side, wall := range m.Domain.Walls() {
		if power := e.Walls[side].Noise; power != 0 {
			for i, x := range t.x {
				t.distance[i] = math.Abs(x - wall)
			}
			t.scale(t.Smooth, -power)
		}
	}
	return err
}

func (t *Terms) setAdvection(e *analysis.Epoch, y []float64, p Place) error {
	m, c := e.Model, e.Central
	if m.Drift == nil {
		for i, y := range y {
			t.Advection[i] = m.Lambda * y
		}
		return nil
	}
	vanishes := c.DriftLawWithin > 0 && c.Power > 0
	t.setArguments(e, y, p.Center+p.SinkOffset, c.DriftLawWithin, vanishes)
	err := m.Drift(t.Advection, t.x, t.y, p.T)
	for i, y := range y {
		t.Advection[i] = -t.Advection[i]
		if vanishes && math.Abs(y) != t.distance[i] {
			t.Advection[i] *= math.Pow(math.Abs(y)/t.distance[i], c.Power)
		}
	}
	for side, wall := range m.Domain.Walls() {
		if w := e.Walls[side]; w.Singular() && w.Drift != 0 {
			t.extendDrift(y, wall, wall-p.Center, w.Drift)
		}
	}
	return err
}

// extendDrift follows its power law from the arguments to the true distances from a wall, which lies at the distance at.
func (t *Terms) extendDrift(y []float64, wall, at, power float64) {
	for i, x := range t.x {
		if share := math.Abs((y[i] - at) / (x - wall)); math.Abs(share-1) > 1e-14 {
			t.Advection[i] *= math.Pow(share, power)
		}
	}
}

// setArguments sets those of the model's functions, no closer to the centre than nearest, and their distances from it.
// With rounded those are the distances that a formula in x sees.
func (t *Terms) setArguments(e *analysis.Epoch, y []float64, center, nearest float64, rounded bool) {
	d, central := e.Model.Domain, e.Model.YAt(center)
	rounded = rounded && nearest > 1e-20*d.Scale()
	for i, y := range y {
		y = math.Copysign(max(math.Abs(y), nearest), y)
		if rounded {
			y = (center + y) - center
		}
		t.distance[i], t.x[i], t.y[i] = math.Abs(y), d.Clamp(center+y), y+central
	}
	for side, wall := range d.Walls() {
		if e.Walls[side].Singular() {
			t.keepFromWall(wall, float64(1-2*side), center-central)
		}
	}
}

// keepFromWall moves the arguments in from a singular wall, to where a formula in x still has half its digits. y is x less origin.
func (t *Terms) keepFromWall(wall, inward, origin float64) {
	nearest := wall + inward*max(analysis.HalfDigits*math.Abs(wall), 1e-120)
	for i, x := range t.x {
		if (x-nearest)*inward < 0 {
			t.x[i], t.y[i] = nearest, nearest-origin
		}
	}
}

// addPole brings in a point near which H², the shape and K go like the distance to the powers noise, −cusp and kappa.
// A point on the pole itself stands for the short way between its neighbours' middles.
func (t *Terms) addPole(m *model.Model, y []float64, at, noise, cusp, kappa float64) {
	if noise == 0 && kappa == 0 && cusp == 0 {
		return
	}
	slope := noise*(1-m.Convention) - cusp
	for i, point := range y {
		t.distance[i] = math.Abs(point - at)
		if point != at {
			t.Slope[i] += slope / (point - at)
		} else if cusp != 0 || kappa < 0 || noise < 1 {
			t.distance[i] = max((y[min(i+1, len(y)-1)]-y[max(i-1, 0)])/8, 1e-100)
		}
	}
	t.scale(t.Noise[:len(y)], noise-cusp)
	t.scale(t.Shape[:len(y)], -cusp)
	t.scale(t.Enhancement[:len(y)], kappa-cusp*m.Alpha)
}

func leftOfCenter(y []float64) []float64 { return y[:sort.SearchFloat64s(y, 0)] }

func (t *Terms) addSpheres(dimension int, y []float64, center float64) {
	for i, y := range y {
		t.distance[i] = center + y
	}
	vec.Pow(t.power, t.distance, float64(dimension-1))
	unit := grid.Sphere(dimension, 1)
	for i, power := range t.power {
		t.Noise[i] *= unit * power
		t.Shape[i] *= unit * power
	}
}

// scale multiplies by the distances to a power.
func (t *Terms) scale(values []float64, power float64) {
	if math.Abs(power) < 1e-12 {
		return
	}
	vec.Pow(t.power, t.distance, power)
	for i, factor := range t.power[:len(values)] {
		values[i] *= factor
	}
}

// Potential sets dst to ∫ λ y·shape dy from the centre, without a sphere's area. It is that of a gradient flow.
func Potential(dst []float64, e *analysis.Epoch, y []float64) {
	power, strength := 2-e.Central.Cusp, e.Model.LinearRate()
	for i, y := range y {
		dst[i] = math.Abs(y)
	}
	vec.Pow(dst, dst[:len(y)], power)
	for i := range y {
		dst[i] *= strength / power
	}
}
