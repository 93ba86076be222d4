// Package driver takes models from their initial data to the final time once, at one level of accuracy, and records what it
// is asked for.
package driver

import (
	"math"
	"slices"

	"fpsolve/internal/feature"
	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/stiff"
)

// Job is one run of models that take the same time steps.
type Job struct {
	Models  []*analysis.Analysis
	Tol     float64    // the relative error allowed in a step, and about that in the mesh
	Fixed   *FixedMesh // nil lets the meshes follow the solution
	Rough   bool       // the run only serves for comparison, and leaves out the free energy
	MaxWork float64    // the most Result.Work; 0 is no limit

	Times          []float64 // of the samples; increasing, from 0 to the final time
	Snapshots      []float64 // some of Times
	Checks         []float64 // further increasing times, at which only the centre, V and the condensate are taken
	Observables    []observe.Observable
	ObservedScales []float64 // the least that the errors of the first few are relative to, if that is known
	Points         []float64 // where the density will be asked for

	Couple   Coupling // it may be nil
	Progress func(cells int, t float64)
	Busy     func() // called once, when the run has proved more than trifling; it may be nil
}

// FixedMesh asks for the two-point flux on one mesh throughout.
type FixedMesh struct {
	Cells   int
	Uniform bool    // otherwise the mesh is graded as a rough run finds it best
	Dt      float64 // if not 0, a fixed step
}

func (j *Job) fixedSteps() bool { return j.Fixed != nil && j.Fixed.Dt > 0 }

func (j *Job) final() float64 { return j.Times[len(j.Times)-1] }

// measureTol is the relative error allowed in measuring a result.
func (j *Job) measureTol() float64 {
	if j.Fixed != nil {
		return adapt.FixedTol(j.Fixed.Cells)
	}
	return j.Tol
}

// stepTol is the error allowed in a step. Most of those are damped, unlike the mesh's. A collapse in d dimensions
// compresses d times as fast, and adds up as many more.
func (j *Job) stepTol() float64 {
	e := j.Models[0].Epochs[0]
	if d := e.Model.Domain.Radial; d > 0 && e.Condenses() && j.Fixed == nil {
		return 2 * j.Tol / float64(d)
	}
	return 2 * j.Tol
}

// stepShare is the part of a time scale that a step may take. It shrinks with the tolerance as steps of order 5 do, so that no
// two runs pass a feature alike.
func (j *Job) stepShare() float64 { return min(math.Pow(j.Tol/1e-5, 1.0/6), 1.5) }

// schedule returns the stops and the limits on the steps that make those resolve the coefficients of all models.
func (j *Job) schedule() (stops []stiff.Stop, limits []stiff.Limit) {
	var all feature.Set
	for _, a := range j.Models {
		all.Add(a.Epochs[0].Features.T)
	}
	for _, t := range all.Breaks {
		end, resume := analysis.Around(t)
		if n := len(stops) - 1; n >= 0 && end <= stops[n].Resume {
			stops[n].Resume = resume
		} else {
			stops = append(stops, stiff.Stop{T: end, Resume: resume})
		}
	}
	for _, s := range all.Scales {
		limits = append(limits, stiff.Limit{From: s.From, To: s.To, Step: j.stepShare() * s.Length})
	}
	return stops, limits
}

// sampleBeforeDiscontinuities moves the job's times ahead of any discontinuity that falls on one.
func (j *Job) sampleBeforeDiscontinuities() {
	if !slices.ContainsFunc(j.Models, func(a *analysis.Analysis) bool { return a.Epochs[0].Model.Varies }) {
		return
	}
	for _, times := range [...]*[]float64{&j.Times, &j.Snapshots, &j.Checks} {
		*times = slices.Clone(*times)
		for k, t := range *times {
			(*times)[k] = analysis.Before(t)
		}
	}
}

func (j *Job) scaledObservables() (scaled []adapt.Observable) {
	for k, scale := range j.ObservedScales {
		scaled = append(scaled, adapt.Observable{Values: j.Observables[k], Scale: scale})
	}
	return scaled
}
