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
	base, err := unclassified(m, o)
	if err != nil {
		return nil, err
	}
	a := new(Analysis)
	if a.poleInTime, err = poleInTime(base); err != nil {
		return nil, err
	}
	if !o.Coupled && symmetric(base) {
		useSymmetry(base, o)
	}
	if base.Weight != nil && !o.Coupled {
		if a.NeglectedMotion, err = holdIfStill(base, o); err != nil {
			return nil, err
		}
	}
	if a.Epochs, err = classify(*base); err != nil {
		return nil, err
	}
	if base.Weight != nil && !o.Coupled {
		if err := planTails(a.Epochs, o); err != nil {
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

// unclassified returns an epoch without singular points.
func unclassified(m *model.Model, o Options) (e *Epoch, err error) {
	d := m.Domain
	e = &Epoch{Model: m, Region: Region{Domain: d}, Center: d.Clamp(m.FixedCenter), StartCenter: math.NaN()}
	if m.Interaction != nil {
		e.Kernel, err = interaction.New(m.Interaction, d.Left, d.Right, m.KernelKnown)
		if err != nil {
			return nil, err
		}
	}
	if m.Objective != nil {
		if e.Weight, err = newWeight(m); err != nil {
			return nil, err
		}
		err = startConsensus(e, o)
	}
	e.Features = findFeatures(e, o.Seen)
	if err == nil && e.Features.Crowded {
		err = &check.Error{Name: "time", Value: m.Final, Want: "takes in more jumps or oscillations of the coefficients than the steps can follow"}
	}
	return e, err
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
