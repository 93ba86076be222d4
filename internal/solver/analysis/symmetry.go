package analysis

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

// symmetric reports whether the problem is its own mirror image about the middle of the domain, to rounding.
func symmetric(e *Epoch) bool {
	m, d := e.Model, e.Model.Domain
	confined := m.Objective == nil && m.Drift == nil
	if confined && !d.Same(d.Middle(), e.Center) || d.Radial > 0 || d.Absorbing[0] != d.Absorbing[1] || !initialIsEven(m) {
		return false
	}
	if Sampled(m) && e.Weight == nil && e.Kernel == nil { // samples are no proof, and here symmetry would only save time
		return false
	}
	return confined && m.Powers != nil || functionsAreSymmetric(e) && (e.Kernel == nil || e.Kernel.Odd())
}

// useSymmetry puts the centre in the middle. A consensus point stays there, even where any error would drive it away.
func useSymmetry(e *Epoch, o Options) {
	d := e.Model.Domain
	if e.Weight != nil {
		holdCenter(e, d.Middle(), o.Seen)
	} else if !d.Same(d.Middle(), e.Center) {
		e.Center = d.Middle()
	}
	e.Region.Reduced, e.Region.Plane = o.Reduce, e.Center
}

// functionsAreSymmetric reports whether F, H and K are even, and the drift odd. It looks at each of their features, and at each
// in time, since a short push to one side ends the symmetry.
func functionsAreSymmetric(e *Epoch) bool {
	m, middle := e.Model, e.Model.Domain.Middle()
	centered := *e
	if m.Objective != nil {
		centered.Center, centered.Features.X = middle, e.Weight.Features
		centered.Features.X.Add(e.Features.X)
	}
	everywhere, atFeatures := mirrored(middle, samplePoints(&centered, 2048)), mirrored(middle, samplePoints(&centered, 16))
	if m.Objective != nil {
		m.Objective(everywhere.first, everywhere.x)
		if !even(everywhere.first) {
			return false
		}
	}
	spans := spansOf(m, e.Features.T)
	kinds, _ := distinctSpans(e, spans)
	for _, s := range kinds {
		if slices.ContainsFunc(s.probes, func(t float64) bool { return !everywhere.agree(m, t) }) {
			return false
		}
	}
	return !slices.ContainsFunc(survey.Points(e.Features.T, []feature.Window{{Right: m.Final}}, 0), func(t float64) bool { return !atFeatures.agree(m, t) })
}

// pairs is points and then their mirror images, with room for values there.
type pairs struct {
	middle              float64
	x, y, first, second []float64
}

func mirrored(middle float64, points []float64) *pairs {
	n := len(points)
	p := &pairs{middle, make([]float64, 2*n), make([]float64, 2*n), make([]float64, 2*n), make([]float64, 2*n)}
	for i, x := range points {
		y := (middle + math.Abs(x-middle)) - middle
		p.x[i], p.x[n+i] = middle+y, middle-y
	}
	return p
}

// agree reports whether H and K are even at the time t, and the drift odd.
func (p *pairs) agree(m *model.Model, t float64) bool {
	central := 0.0
	if m.Drift != nil {
		central = m.YAt(p.middle)
	}
	n := len(p.x) / 2
	for i, x := range p.x[:n] {
		p.y[i], p.y[n+i] = central+(x-p.middle), central-(x-p.middle)
	}
	if m.Powers == nil && !(m.Coefficients(p.first, p.second, p.x, p.y, t) == nil && even(p.first) && even(p.second)) {
		return false
	}
	return m.Drift == nil || m.Drift(p.first, p.x, p.y, t) == nil && odd(p.first, p.x[:n], p.middle, m.Domain.Scale())
}

// even compares the values on the right with those on the left, which follow them.
func even(v []float64) bool {
	return slices.EqualFunc(v[:len(v)/2], v[len(v)/2:], func(a, b float64) bool { return alike(a, b, 2e-15) })
}

// odd allows for rounding, also that of the largest value within an ordinary distance of the middle, as terms may cancel.
func odd(v, x []float64, middle, ordinary float64) bool {
	right, left, size := v[:len(v)/2], v[len(v)/2:], 0.0
	for i, value := range right {
		if x[i]-middle <= ordinary {
			size = max(size, math.Abs(value))
		}
	}
	return slices.EqualFunc(right, left, func(a, b float64) bool { return math.Abs(a+b) <= 4e-15*max(size, math.Abs(a)) })
}

func alike(a, b, tol float64) bool {
	return a == b || math.Abs(a-b) <= tol*math.Abs(a) || math.IsNaN(a) && math.IsNaN(b)
}

// initialIsEven compares the point masses, the jumps, and the masses in shells of unequal widths.
func initialIsEven(m *model.Model) bool {
	const shells = 48
	initial, middle, half := m.Initial.Measure, m.Domain.Middle(), m.Domain.Length()/2
	opposite := func(a, b float64) bool { return math.Abs(a+b-2*middle) <= 1e-14*half }
	atoms, jumps := initial.PointMasses(), initial.Jumps()
	for k, atom := range atoms {
		if twin := atoms[len(atoms)-1-k]; !opposite(atom.X, twin.X) || !alike(atom.Mass, twin.Mass, 1e-14) {
			return false
		}
	}
	for k, jump := range jumps {
		if !opposite(jump, jumps[len(jumps)-1-k]) {
			return false
		}
	}
	radii := []float64{1e-15 * min(half, m.Domain.ScaleAt(middle))} // a point mass in the middle belongs to neither side
	for k := range shells {
		radii = append(radii, half*math.Pow(float64(k+1)/shells, math.Phi))
	}
	for _, x := range m.Initial.Quantiles[:len(m.Initial.Quantiles)/2] {
		radii = append(radii, max(math.Abs(x-middle)*(1+1/(100*math.Pi)), radii[0]))
	}
	slices.Sort(radii)
	for k, outer := range radii[1:] {
		inner := radii[k]
		if outer-inner > 1e-3*outer && !alike(initial.Between(middle-outer, middle-inner), initial.Between(middle+inner, middle+outer), 1e-12) {
			return false
		}
	}
	return true
}
