// Package adapt chooses the norm in which errors are measured, and the meshes that keep them small.
//
// The norm is Σ wᵢ·|δmᵢ|, where the weight wᵢ is what a unit of error in cell i does to the relative errors of the results.
// It is a cheap stand-in for the solution of the adjoint problem: each [Indicator] supplies one way in which an error reaches a
// result. The time steps and the mesh are both chosen in this norm.
package adapt

import (
	"math"

	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/flux"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/slab"
)

// Goal is what a run is asked for.
type Goal struct {
	Tol         float64 // the relative error allowed in a step, and about that in the mesh
	FirstSample float64 // the first time after 0 at which results are wanted
	Blur        float64 // the variance that the noise adds by then
	Finest      float64 // the shortest distance from a singular point that they ask about; +Inf if there is none
	Pointwise   bool    // the density is wanted at points
	Coupled     bool    // the objective changes with other equations
	Observables []Observable
}

// Indicator is one rule for the weights.
type Indicator interface {
	// Weigh changes w, given a view that it does not change.
	Weigh(v *View, w *Weights)
}

// View is what an indicator may read.
type View struct {
	Goal        *Goal
	Epoch       *analysis.Epoch
	Model       *model.Model
	State       semidiscrete.State
	Fitted      bool           // the grid is
	Flux        *flux.Operator // as last evaluated
	Center      *semidiscrete.Center
	Tails       *semidiscrete.Tails
	Logs        []float64 // theirs
	Condensates *condensate.Detector
	Scales      Scales

	refresh func() bool // evaluates Flux at State itself
}

// Weights are those of the cells, with what the indicators have found out on the way.
type Weights struct {
	Cells      []float64
	Logs       []float64 // of the tails' logarithms, for the steps
	TailErrors []float64 // the weighted errors that the mesh causes in those; empty if there are none
	Center     float64   // the weight of an error in a moving centre

	Floors     Floors
	Drag       float64 // a further relaxation time for a centre that has all but stopped
	Collapsing bool    // blow-up is foreseen before the end
	Discounted []bool  // the cells whose errors count less for being narrow
}

// Floors are widths below which finer cells gain nothing. Each is 0 where it does not apply.
type Floors struct {
	Lag       float64 // a centre on which mass collapses is that far behind its target
	Diffusive float64 // the noise at a singular point leaves nothing that counts below it
	Lump      float64 // it takes the place of Wake if the lump there decides the centre's speed
	Wake      float64 // mass that close behind a moving centre is not followed
}

// Norm keeps the weights of one equation.
type Norm struct {
	view       View
	weights    Weights
	equation   *semidiscrete.Equation
	indicators []Indicator
	start      initialScales
}

// NewNorm returns that of an equation which has its first epoch.
func NewNorm(q *semidiscrete.Equation, d *condensate.Detector, goal *Goal) *Norm {
	return &Norm{view: View{Goal: goal, Condensates: d}, equation: q, start: initialScalesOf(q.Epoch, goal)}
}

// indicatorsFor lists those that apply, in the order in which they act.
func indicatorsFor(e *analysis.Epoch, goal *Goal) (list []Indicator) {
	m := e.Model
	add := func(applies bool, indicator Indicator) {
		if applies {
			list = append(list, indicator)
		}
	}
	add(m.Diffusion > 0 && (m.Drift != nil || m.Domain.Absorbs()), barriers{})
	add(m.Superlinear() && len(e.Points) == 1 && e.Points[0].At == 0 && e.Central.Attraction > 0, survivors{})
	add(m.Superlinear() && !e.OnlyLumps(), collapse{})
	add(true, narrowCells{})
	add(len(e.Points) > 0, insideBalls{})
	add(len(goal.Observables) > 0, &rareEvents{})
	add(m.Domain.Radial > 0, radialInterior{})
	add(e.CenterMoves() || e.Held, movingCenter{})
	add(e.Weight != nil, &consensusPoint{followTails: !goal.Coupled})
	add(e.OnlyLumps(), lump{})
	add(e.Tails != nil, &logarithms{})
	return list
}

// Update sets the weights of the unknowns at the time t. The flux must have been evaluated near them.
func (n *Norm) Update(weights, unknowns []float64, t float64) {
	n.UpdatePlain(weights, unknowns, t)
	w, cells := &n.weights, len(n.view.State.Profile.Mass)
	*w = Weights{Cells: weights[:cells], Logs: n.equation.Logs(weights), TailErrors: w.TailErrors[:0], Discounted: slab.Fit(w.Discounted, cells)}
	n.view.refresh = func() bool {
		_, err := n.equation.Rate(n.equation.Point(unknowns, t))
		return err == nil
	}
	for _, indicator := range n.indicators {
		indicator.Weigh(&n.view, w)
	}
	if n.view.Center != nil {
		weights[cells] = w.Center
	}
}

// UpdatePlain counts only the mass, V, the centre and what the walls have absorbed. An error δm at x changes the mass by δm,
// and V by (x − x*)² δm.
func (n *Norm) UpdatePlain(weights, unknowns []float64, t float64) {
	q, v := n.equation, &n.view
	if v.Epoch != q.Epoch {
		n.indicators = indicatorsFor(q.Epoch, v.Goal)
	}
	v.Epoch, v.Model, v.Fitted, v.Flux, v.Center = q.Epoch, q.Epoch.Model, q.Grid.Fitted, &q.Flux, q.Center
	v.Tails, v.Logs = q.Tails, q.Logs(unknowns)
	v.State = q.Describe(unknowns, t)
	v.Scales = scalesOf(v, n.start)
	p, s := v.State.Profile, &v.Scales
	for i := range p.Mass {
		d := p.Y(p.Middle(i)) + s.offset
		weights[i] = s.perMass + (d*d+s.constant)*s.perMoment
	}
	if q.Center != nil {
		q.Center.Length, weights[len(p.Mass)] = 1/s.centerWeight, s.centerWeight
	}
	if q.Tails != nil {
		plainLogWeights(v, q.Logs(weights))
	}
	absorbed := q.Absorbed(weights)
	for k := range absorbed {
		absorbed[k] = v.Epoch.Region.Copies() / v.Model.Mass
	}
}

// RelaxForSteps lowers some of the last weights for the time steps alone, once the mesh has been judged. Mass close behind a
// moving centre settles far faster than a step. A stiff formula damps errors in that.
func (n *Norm) RelaxForSteps() {
	w, cells := &n.weights, n.equation.Grid.Cells
	if radius := relaxedWakes * w.Floors.Wake; radius > 0 {
		for i := range w.Cells {
			w.Cells[i] *= lesser(math.Abs(cells.Middle(i))/radius, 1)
		}
	}
}

// chases reports whether mass must catch up with a moving centre to blow up. It does so behind a shock, and the time then
// depends on the cells there far more than on the steps.
func (n *Norm) chases() bool {
	e := n.equation.Epoch
	return e.CenterMoves() && n.weights.Collapsing
}

// lesser is min without its costly care for NaN and signed zeros.
func lesser(a, b float64) float64 {
	if a > b {
		return b
	}
	return a
}

// Drag is a further relaxation time for the centre, as of the last Update.
func (n *Norm) Drag() float64 { return n.weights.Drag }
