package driver

import (
	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/observe"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/semidiscrete"
	"fpsolve/internal/solver/tracking"
)

// component is the parts that a run has for one model.
type component struct {
	job      *Job
	analysis *analysis.Analysis
	analysed *analysis.Epoch // the present one; the equation has another while its centre follows a sink

	equation    *semidiscrete.Equation
	condensates *condensate.Detector
	norm        *adapt.Norm
	controller  adapt.Controller
	observer    *observe.Observer
	transfer    *profile.Transfer
	trace       Trace

	follower    *adapt.Adaptive // the controller, if the centre may follow a sink
	followAfter int             // the step before which it takes up none
	watch       tracking.Watch
	growth      growthWatch
	dartingWork float64        // spent while its consensus point darted through a tail
	history     *adapt.History // nil unless the run is a pilot
}

// buffers is the part of a component that the next run can use again.
type buffers struct {
	equation semidiscrete.Equation
	observer observe.Observer
	transfer profile.Transfer
}

// newComponent returns one without a controller.
func newComponent(job *Job, a *analysis.Analysis, b *buffers) *component {
	c := &component{job: job, analysis: a, analysed: a.Epochs[0], equation: &b.equation, observer: &b.observer, transfer: &b.transfer}
	c.trace = Trace{Samples: make([]observe.Sample, 0, len(job.Times)), Checks: make([]observe.Sample, 0, len(job.Checks)), Occupied: a.Epochs[0].Model.Initial.Bulk()}
	c.condensates = condensate.NewDetector(job.measureTol(), job.Times[1], job.Fixed != nil)
	c.setEpoch(c.analysed, 0)
	c.observer.Start(c.equation, c.condensates, observe.Options{Observables: job.Observables, Tol: job.measureTol(), FreeEnergy: !job.Rough})
	c.norm = adapt.NewNorm(c.equation, c.condensates, &adapt.Goal{
		Tol: job.Tol, FirstSample: job.Times[1], Blur: a.NoiseBy(job.Times[1]),
		Finest: c.observer.Finest(job.Points), Pointwise: len(job.Points) > 0, Coupled: job.Couple != nil, Observables: job.scaledObservables(),
	})
	return c
}

// chooseController takes the pilot with the given number, if there are any.
func (c *component) chooseController(pilots []*adapt.History, number int) {
	if c.job.Fixed == nil {
		c.follower = adapt.NewAdaptive(c.norm)
		c.controller = c.follower
		return
	}
	fixed := &adapt.Fixed{Equation: c.equation, Cells: c.job.Fixed.Cells}
	if pilots != nil {
		fixed.Pilot = pilots[number]
	}
	c.controller = fixed
}

// setEpoch changes the equation's at the time t. It still needs a grid.
func (c *component) setEpoch(e *analysis.Epoch, t float64) {
	center := c.equation.Center
	c.equation.SetEpoch(e, semidiscrete.Options{HighOrder: c.job.Fixed == nil, Tol: 1e-3 * c.job.measureTol()})
	if t > 0 && e.Weight != nil { // it keeps its speed and its objective
		c.equation.Center = center
	}
	c.condensates.SetEpoch(e, t)
	c.transfer.Merge = e.GradientFlow() && !e.CenterMoves() // the potential would pull it there, too fast for Newton's method
}

// start returns the initial unknowns, on a grid that may be about a moving sink.
func (c *component) start() ([]float64, error) {
	unknowns, err := c.controller.Start()
	if err != nil {
		return nil, err
	}
	c.history.Add(&c.equation.Grid)
	if c.follower == nil {
		return unknowns, nil
	}
	if e := tracking.Choose(c.scene(unknowns, 0), c.analysed, c.job.Times[1]); e != c.equation.Epoch {
		c.setEpoch(e, 0)
		return c.controller.Start()
	}
	return unknowns, nil
}

// resume makes the centre's constraint consistent on a new grid, and sets the weights. last is the length of the last step.
func (c *component) resume(unknowns, weights []float64, t, last float64) error {
	const fadingSteps = 3
	q := c.equation
	if q.Center != nil {
		if err := q.Center.Initialize(unknowns, t, max(fadingSteps*last, 1e-6*c.condensates.Earliest)); err != nil {
			return err
		}
	}
	if _, err := q.Rate(q.Point(unknowns, t)); err != nil {
		return err
	}
	c.norm.Update(weights, unknowns, t)
	c.norm.RelaxForSteps()
	c.trace.Cells = max(c.trace.Cells, q.Grid.Cells.Cells()*int(q.Epoch.Region.Copies()))
	return nil
}

// setRelaxationTime makes that of a moving centre a share of the tolerance of the time in which the density changes.
func (c *component) setRelaxationTime(t float64) {
	center := c.equation.Center
	if center == nil {
		return
	}
	center.RelaxationTime = c.job.Tol * min(max(t, c.condensates.Earliest), 1/c.equation.Epoch.Rate)
	if center.Consensus != nil {
		center.RelaxationTime *= center.Consensus.RegularShare
	}
	center.RelaxationTime += c.norm.Drag()
}

func (c *component) scene(unknowns []float64, t float64) tracking.Scene {
	return tracking.Scene{Equation: c.equation, Condensates: c.condensates, Unknowns: unknowns, T: t}
}
