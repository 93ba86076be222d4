// Package analysis finds what the coefficients of a model do, before any mesh exists: their breakpoints in x and in t,
// symmetry, and the singular points with their local power laws. The result is a list of epochs in time.
package analysis

import (
	"math"
	"slices"
	"sort"

	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/model"
)

// Analysis is what is known of a model in advance.
type Analysis struct {
	Stops  []Stop
	Epochs []*Epoch // in the order of time; the first starts at 0

	// LeapsFrom is the consensus point at time 0 if it leaves that at once, and otherwise NaN.
	LeapsFrom float64
	// NeglectedMotion bounds the path of a consensus point that the epochs hold still.
	NeglectedMotion float64
}

// Options say which simplifications the analysis may make.
type Options struct {
	// Reduce allows solving a symmetric problem on one half, and a mesh that contracts with the drift.
	Reduce bool
	// Coupled says that the objective changes with other equations, so that nothing can be concluded from it.
	Coupled     bool
	Tol         float64 // the relative error allowed in the results
	FirstSample float64 // the first time after 0 at which they are wanted
	// LeastPoint returns that of the objective, which need not be the model's Minimizer.
	LeastPoint func() (float64, error)
}

// Analyze returns an error for a drift with a pole, and for coefficients that are invalid where it needs them.
func Analyze(m *model.Model, o Options) (*Analysis, error) {
	first, faint, err := unclassified(m)
	if err != nil {
		return nil, err
	}
	a := &Analysis{Stops: findStops(m, first.Center), LeapsFrom: math.NaN()}
	if !o.Coupled && symmetric(first, a.Stops) {
		useSymmetry(first, o.Reduce)
	}
	if err := classify(first, a.Stops); err != nil {
		return nil, err
	}
	if first.Weight != nil {
		if err := a.simplifyConsensus(first, faint, o); err != nil {
			return nil, err
		}
	}
	if o.Reduce && canContract(first) {
		first.Contraction = m.LinearRate()
	}
	a.Epochs = epochs(first, a.Stops)
	return a, nil
}

// EpochAt returns the epoch that holds the time t.
func (a *Analysis) EpochAt(t float64) *Epoch {
	next := sort.Search(len(a.Epochs), func(k int) bool { return a.Epochs[k].From > t })
	return a.Epochs[max(next-1, 0)]
}

// unclassified returns an epoch without singular points. faint says that its consensus point rests on a tail near underflow.
func unclassified(m *model.Model) (e *Epoch, faint bool, err error) {
	d := m.Domain
	e = &Epoch{Model: m, Region: Region{Domain: d}, Center: d.Clamp(m.FixedCenter)}
	if m.Interaction != nil {
		e.Kernel, err = interaction.New(m.Interaction, d.Left, d.Right, m.KernelKnown)
		if err != nil {
			return nil, false, err
		}
	}
	if m.Objective != nil {
		e.Weight = consensus.NewWeight(m.Objective, m.Gamma, d.Left, d.Right)
		e.Center, faint, err = initialConsensus(e)
	}
	return e, faint, err
}

// classify sets an epoch's rate, breakpoints and singular points. It may move a fixed centre to a sink.
func classify(e *Epoch, stops []Stop) error {
	m := e.Model
	if m.Drift == nil && m.Powers != nil {
		e.Rate = m.Lambda
		e.Central = newSingularPoint(e, 0, powerLaw{2 * m.Powers.Eta, 1}, powerLaw{m.Powers.Kappa, 1}, powerLaw{1, m.Lambda})
		e.Points = []*SingularPoint{e.Central}
		return nil
	}
	times := probeTimes(m, stops)
	e.Rate = driftRate(e, times)
	e.Breaks, e.MovingBreaks = findBreaks(e, times)
	if err := checkPoles(e, times[0]); err != nil {
		return err
	}
	findSingularPoints(e, times, len(stops) > 0)
	for _, p := range e.Points {
		p.Arrival = arrivalTime(e, p)
	}
	for side := range e.Walls {
		e.Walls[side] = measureWall(e, side, times[0])
	}
	snapBreaks(e)
	return nil
}

// epochs starts a new one at each discontinuity in time that changes a power law of the drift at a singular point.
func epochs(first *Epoch, stops []Stop) []*Epoch {
	all := []*Epoch{first}
	if first.Model.Drift == nil || first.Kernel != nil || first.CenterMoves() {
		return all
	}
	for _, stop := range stops {
		if !stop.Discontinuous {
			continue
		}
		if next, changed := remeasured(all[len(all)-1], After(stop.T)); changed {
			all = append(all, next)
		}
	}
	return all
}

// remeasured returns an epoch from the time t on, and reports whether any singular point differs from that before.
func remeasured(before *Epoch, t float64) (next *Epoch, changed bool) {
	e := *before
	e.From, e.Points = t, slices.Clone(before.Points)
	for k, old := range before.Points {
		p := measurePoint(&e, old.At, t+1e-4*e.Model.Final, nil)
		if p.Eta != old.Eta || p.Kappa != old.Kappa || p.Degenerate != old.Degenerate { // the shape is made for those
			continue
		}
		changed = changed || p.Power != old.Power || p.Regime != old.Regime
		e.Points[k] = p
		if old == before.Central {
			e.Central = p
		}
	}
	return &e, changed
}

// canContract reports whether a mesh may shrink with the drift −λy. Without noise that drift only rescales the density, so
// that such a mesh keeps jumps and point masses in their cells, and has only the nonlinear drift left to follow.
func canContract(e *Epoch) bool {
	const longest = 200 // λt, at which the cells are still far above underflow
	m := e.Model
	closed := m.Domain.Radial == 0 && !m.Domain.Periodic && !m.Domain.Absorbs()
	onlyDrift := m.Diffusion == 0 && m.Drift == nil && m.Powers != nil && m.Beta >= 0 && e.Weight == nil
	return closed && onlyDrift && m.LinearRate()*m.Final < longest
}
