// Package analysis finds what the coefficients of a model do, before any mesh exists: their breakpoints in x and in t,
// symmetry, and the singular points with their local power laws. The result is a list of epochs in time.
package analysis

import (
	"math"
	"sort"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/interaction"
	"fpsolve/internal/solver/model"
)

// Analysis is what is known of a model in advance.
type Analysis struct {
	Epochs []*Epoch // in the order of time; the first starts at 0

	// LeapsFrom is the consensus point at time 0 if it leaves that at once, and otherwise NaN.
	LeapsFrom float64
	// NeglectedMotion bounds the path of a consensus point that the epochs hold still.
	NeglectedMotion float64

	poleInTime float64 // the power of the strongest one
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
	Seen       feature.Map // what [Analysis.Resample] has found before
}

// Analyze returns an error for a drift with a pole, and for coefficients that are invalid where it needs them.
func Analyze(m *model.Model, o Options) (*Analysis, error) {
	base, faint, err := unclassified(m, o.Seen)
	if err != nil {
		return nil, err
	}
	a := &Analysis{LeapsFrom: math.NaN()}
	if a.poleInTime, err = poleInTime(base); err != nil {
		return nil, err
	}
	if !o.Coupled && symmetric(base) {
		useSymmetry(base, o)
	}
	if a.Epochs, err = classify(*base); err != nil {
		return nil, err
	}
	if base.Weight != nil {
		if err := a.simplifyConsensus(base, faint, o); err != nil {
			return nil, err
		}
	}
	if first := a.Epochs[0]; o.Reduce && canContract(first) {
		first.Contraction = m.LinearRate()
	}
	return a, nil
}

// EpochAt returns the epoch that holds the time t.
func (a *Analysis) EpochAt(t float64) *Epoch {
	next := sort.Search(len(a.Epochs), func(k int) bool { return a.Epochs[k].From > t })
	return a.Epochs[max(next-1, 0)]
}

// unclassified returns an epoch without singular points. faint says that its consensus point rests on a tail near underflow.
func unclassified(m *model.Model, seen feature.Map) (e *Epoch, faint bool, err error) {
	d := m.Domain
	e = &Epoch{Model: m, Region: Region{Domain: d}, Center: d.Clamp(m.FixedCenter)}
	if m.Interaction != nil {
		e.Kernel, err = interaction.New(m.Interaction, d.Left, d.Right, m.KernelKnown)
		if err != nil {
			return nil, false, err
		}
	}
	if m.Objective != nil {
		e.Weight = newWeight(m)
		e.Center, faint, err = initialConsensus(e)
	}
	e.Features = findFeatures(e, seen)
	if err == nil && e.Features.Crowded {
		err = &check.Error{Name: "time", Value: m.Final, Want: "takes in more jumps or oscillations of the coefficients than the steps can follow"}
	}
	return e, faint, err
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
