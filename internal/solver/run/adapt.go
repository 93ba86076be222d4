package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/slab"
)

const (
	tolerated                = 16       // a face's error over its target, above which the mesh is renewed
	rejected                 = 64       // and the steps since the last look are taken again
	finestStep, coarsestStep = 0.25, 64 // the range of factors by which one renewal changes a cell's width
	mostCells                = 20_000
)

// target is the weighted error that a new mesh aims for at each face.
func (t *track) target() float64 { return 0.07 * t.run.Tol }

// growth is the most by which a cell is wider than its neighbour.
func growth(tol float64) float64 { return min(0.25*math.Pow(tol/1e-5, 1.0/9), 0.35) }

// adapt renews the weights now and then, and with them any mesh that has become too coarse somewhere or too fine overall.
// If one is far too coarse, the last steps are taken again on the new one.
func (r *run) adapt() error {

	const often, rarely, seldom = 3, 6, 24
	s := r.stepper
	if s.Steps < r.mark.steps+max(r.patience, often) && r.nextTime < len(r.Times) || r.Single != nil && r.Single.Dt > 0 {
		return nil
	}
	r.patience = rarely
	for _, t := range r.tracks {
		unknowns, weights := t.unknowns(s.State), t.unknowns(s.Weights)
		t.weigh(unknowns, weights, s.Time)
		if r.Single != nil {
			t.calm(weights)
			continue
		}
		focused, worst := t.needsFocus(unknowns), t.measure(weights)
		t.calm(weights)
		if t.Focused && t.gauge.Hides(t.state(unknowns, s.Time)) && !t.deep {
			t.deep, worst = true, math.Inf(1)
		}
		if t.Focused || t.Moving != nil || worst > tolerated/2 {
			r.patience = often
		}
		coarse := worst > tolerated || focused != t.Focused
		if !coarse && s.Steps < t.reviewed+seldom || r.nextTime == len(r.Times) && worst <= rejected {
			continue
		}
		t.reviewed = s.Steps
		if worst > rejected {
			t.wish(unknowns, finestStep*finestStep, 1)
			r.goBack()
			return t.renew(t.Focused)
		}
		t.wish(unknowns, finestStep, coarsestStep)
		if coarse || t.maker.Count(t.layout(t.center(), focused, r.Tol)) < 0.75*float64(t.Cells.Cells()) {
			if err := t.renew(focused); err != nil {
				return err
			}
		}
	}
	r.setMark()
	return nil
}

// center is the present one.
func (t *track) center() float64 {
	_, shift := t.Split(t.unknowns(t.run.stepper.State))
	return t.Origin + shift
}

// needsFocus reports whether the centre is singular, or the nonlinear drift is about to make a peak there that is much
// narrower than the linear one would.
func (t *track) needsFocus(unknowns []float64) bool {
	const peaked = 30
	if t.Core.Singular() || t.Focused && t.run.stepper != nil {
		return true
	}
	if !t.Nonlinear() {
		return false
	}
	p, reach, densest := t.Profile(unknowns), math.Inf(1), 0.0
	if t.Moving != nil || t.Core.Regime == equation.Bounded { // only blow-up at a known place is worth preparing for
		reach = 0.1 * t.spread
	}
	for i, g := range t.Flux.G {
		if g > densest && p.Y(p.Edges[i]) < reach && p.Y(p.Edges[i+1]) > -reach {
			densest = g
		}
	}
	return t.Alpha*t.Crowding(1, densest) > peaked || t.PointMassAtCenter() > 0
}

// least is the width below which no cell at the distance y from the centre is refined.
func (t *track) least(y float64) float64 {
	floor := 1e-13*math.Abs(y) + 1e-130*(t.Right-t.Left) + t.flat + t.blurred
	if !t.Focused {
		floor += 1e-13 * (t.Right - t.Left)
	}
	if t.Trails() || t.Core.Regime == equation.Bounded {
		return floor + t.restless
	}
	return floor + t.restless*math.Sqrt(t.run.Tol) // a condensate is measured against the trail that is left
}

// measure sets factors to each face's weighted error over its target, and returns the worst that refining can mend.
func (t *track) measure(weights []float64) (worst float64) {
	c := t.Cells
	t.factors = slab.Fit(t.factors, len(c.Edges))
	clear(t.factors)
	perTarget := 0.5 / t.target()
	for j := 1; j < len(c.Widths); j++ {
		ratio := t.Flux.Error(j) * (c.Capacity[j-1]*weights[j-1] + c.Capacity[j]*weights[j]) * perTarget
		if t.factors[j] = ratio; ratio > worst && c.Widths[j] > 4*t.least(c.Edges[j]) {
			worst = ratio
		}
	}
	return worst
}

// wish turns the measured errors into the widths that would meet the target, at distances from the centre.
func (t *track) wish(unknowns []float64, finest, coarsest float64) {
	p, n := t.Profile(unknowns), t.Cells.Cells()
	for j := 1; j < n; j++ {
		order := 8.0
		if t.factors[j] > 1 {
			if order = t.Flux.Order(j) + 1; t.fading[j] {
				order += 2
			}
		}
		t.factors[j] = min(max(math.Exp(-math.Log(t.factors[j])/order), finest), coarsest)
	}
	t.factors[0], t.factors[n] = coarsest, coarsest
	// An error passes through 0 here and there, smoothing widens the finest cells, and fronts move: so a wish holds for
	// some cells around.
	reach := int(0.5/growth(t.run.Tol)) + 2
	t.wishes = t.wishes[:0]
	for j, at := range p.Edges {
		factor := slices.Min(t.factors[max(j-reach, 0) : min(j+reach, n)+1])
		y, width := p.Y(at), (p.Y(p.Edges[min(j+1, n)])-p.Y(p.Edges[max(j-1, 0)]))/float64(min(j+1, n)-max(j-1, 0))
		t.wishes = append(t.wishes, mesh.Wish{At: y, Width: max(min(factor*width, (t.Right-t.Left)/24), t.least(y))})
	}
}

// layout adds to the wishes what is known for certain about a mesh with the given origin.
func (t *track) layout(origin float64, focused bool, tol float64) mesh.Layout {
	left, right := t.Span(origin)
	l := mesh.Layout{Breaks: []float64{left, right}, Wishes: t.wishes, Growth: growth(tol)}
	// Across a break the flux has a low order, and its error shifts mass from one whole side to the other.
	add := func(y, width float64) {
		if left < y && y < right {
			l.Breaks = append(l.Breaks, y)
		}
		if left <= y && y <= right && width > 0 {
			l.Wishes = append(l.Wishes, mesh.Wish{At: y, Width: max(width, 1e-12*math.Abs(y))})
		}
	}
	if focused {
		width := t.Blur(1/t.Lambda) * math.Cbrt(tol)
		if t.Core.Cusp != 0 {
			width = t.Blur(1/t.Lambda) * math.Pow(tol, 0.75)
		}
		if t.Core.Cusp > 0 && t.Moving != nil { // the centre drags the capacity of those cells along
			width = min(width, t.Blur(1/t.Lambda)*max(math.Pow(30*tol, 1/(1-t.Core.Cusp)), 1e-100))
		}
		if left == 0 || right == 0 {
			width = 0
		}
		add(0, width)
		if t.deep {
			add(0, t.gauge.Radius(t.run.stepper.Time)/8)
		}
	}
	for side, y := range [2]float64{left, right} {
		if t.Walls[side].Cusp != 0 && y != 0 { // much of the mass lies within the last cell
			add(y, math.Abs(y)*math.Pow(tol, 0.75))
		}
	}
	for _, x := range t.Breaks {
		if y := x - origin; (t.Weight == nil || !focused) && !(focused && math.Abs(y) < 1e-6*(right-left)) {
			add(y, (right-left)*tol)
		}
	}
	slices.Sort(l.Breaks)
	l.Breaks = slices.Compact(l.Breaks)
	t.wishes = l.Wishes
	return l
}
