package run

import (
	"math"
	"slices"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/slab"

	"gonum.org/v1/gonum/floats"
)

const (
	tolerated                = 16       // a face's error over its target, above which the mesh is renewed
	rejected                 = 64       // and the steps since the last look are taken again
	finestStep, coarsestStep = 0.25, 64 // the range of factors by which one renewal changes a cell's width
	mostCells                = 20_000
)

// target is the weighted error that a new mesh aims for at each face.
func (t *track) target() float64 {
	if t.chases() {
		return 0.014 * t.run.Tol
	}
	return 0.07 * t.run.Tol
}

// chases reports whether mass must catch up with a moving centre to blow up. It does so behind a shock, and the time then
// depends on the cells there far more than on the steps.
func (t *track) chases() bool { return t.Moving != nil && t.collapses && !t.Trails() }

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
		if worst <= rejected {
			t.noteUnresolved()
		}
		if t.Focused && !t.deep && t.hides(t.state(unknowns, s.Time)) {
			t.deep, worst = true, math.Inf(1)
		}
		if t.Focused || t.Moving != nil || worst > tolerated/2 {
			r.patience = often
		}
		if worst <= rejected && (t.own.Wanders || t.own.Roams) {
			if err := t.lookAround(s.Time); err != nil {
				return err
			}
			if e := t.lead(s.Time); e != t.Equation && r.nextTime < len(r.Times) {
				return t.turnTo(e)
			}
		}
		coarse := worst > tolerated || focused != t.Focused || t.Shrunk() < 0.5 // the weights take the cells as they were laid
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
	_, shift := t.Split(t.unknowns(t.present()))
	return t.Origin + shift
}

func (t *track) hides(s condensate.State) bool {
	for k := range t.gauges {
		if t.gauges[k].Hides(s, t.blownUp()) {
			return true
		}
	}
	return false
}

// peaked is the α·β K f^α above which the nonlinear drift makes a peak that is much narrower than the linear one would.
const peaked = 30

// needsFocus reports whether a site is singular, or about to have such a peak.
func (t *track) needsFocus(unknowns []float64) bool {
	if t.races() {
		return false
	}
	if t.Singular() || t.Follows || t.Focused && t.run.stepper != nil {
		return true
	}
	if !t.Crowds() {
		return false
	}
	p := t.Profile(unknowns)
	return slices.ContainsFunc(t.Sites, func(s *equation.Site) bool {
		reach, densest := math.Inf(1), 0.0
		if t.Moving != nil || t.Wanders || s.Regime == equation.Bounded { // only blow-up at a known place is worth preparing for
			reach = 0.1 * t.spread
		}
		for i, g := range t.Flux.G {
			if g > densest && p.Y(p.Edges[i]) < s.At+reach && p.Y(p.Edges[i+1]) > s.At-reach {
				densest = g
			}
		}
		return t.Alpha*s.Crowding(1, densest) > peaked || s.PointMass() > 0
	})
}

// races reports whether the consensus point moves so fast that nothing gathers at it. A mesh that went along would only
// drag the whole density through its cells.
func (t *track) races() bool {
	if t.Weight == nil || t.Core.Cusp != 0 || !t.Core.Sticky || t.blownUp() || t.run.stepper == nil {
		return false
	}
	rate := t.Rate + t.Diffusion
	if t.Crowds() {
		rate += t.Rate * t.Core.Crowding(t.spread, floats.Max(t.Flux.G))
	}
	if t.Focused {
		rate *= 3
	}
	return math.Abs(t.Moving.Speed) > 0.5*rate*t.spread
}

// least is the width below which no cell at the distance y from the centre is refined.
func (t *track) least(y float64) float64 {
	floor := 1e-13*math.Abs(y) + 1e-130*(t.Right-t.Left) + t.flat + t.blurred
	if floor += t.underflowAt(y); !t.Focused {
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
		if math.IsNaN(t.factors[j]) { // the steps report what overflows
			t.factors[j] = 1
		} else if t.factors[j] > 1 {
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
		t.wishes = append(t.wishes, mesh.Size{At: y, Width: max(min(factor*width, (t.Right-t.Left)/24), t.least(y))})
	}
}
