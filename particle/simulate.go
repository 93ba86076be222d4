package particle

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/panics"
)

// scheme advances a swarm.
type scheme interface {
	// start lays out the bins for a swarm that has just been drawn.
	start() error
	// advance takes one step from t, to until at the latest, and returns the new time.
	advance(t, until float64) (float64, error)
	// lead is the time by which the noise and the walls are ahead of the step.
	lead() float64
	// doubts calls warn for each reason to distrust the present state. A format's first verb is for the time.
	doubts(warn func(format string, values ...any))
}

// Simulate runs the particle system of p up to its final time.
//
// Invalid input gives a nil result and an [*fp.InputError]. When the run fails or ctx ends, the rows computed so far
// are returned with an error that names the time; if ctx ends before the first row, the result is nil. A panic in one
// of the caller's functions is raised on the caller's goroutine.
func Simulate(ctx context.Context, p fp.Problem, s Settings) (*Result, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := s.Validate(p.Time); err != nil {
		return nil, err
	}
	if feature := beyondPaper(&p); s.Scheme == Paper && feature != "" {
		return nil, &fp.InputError{Name: "scheme", Value: Paper, Want: "has no step for " + feature + "; use the stable scheme"}
	}
	density, err := p.InitialMeasure()
	if err != nil {
		return nil, err
	}
	r := run{Settings: s.WithDefaults(), result: Result{Series: []Row{}}}
	r.Snapshots = slices.Sorted(slices.Values(append([]float64{0, p.Time}, s.Snapshots...)))
	if err := r.findMinimizer(p); err != nil {
		return nil, err
	}
	r.warnOfInput(p, density)
	r.swarm = newSwarm(ctx, p, r.Settings)
	defer r.swarm.pool.close()
	r.swarm.structure = newStructure(&p, density)
	r.resolution = newResolution(r.swarm, len(s.Observables) > 0)
	if err = r.swarm.scatter(density, r.Settings); err == nil {
		err = panics.Guard(ctx, func() error { return r.throughRows(fp.RowTimes(p.Time, s.Times, s.Snapshots)) })
	}
	if input := (*fp.InputError)(nil); len(r.result.Series) == 0 && errors.As(err, &input) {
		return nil, input
	}
	if err != nil {
		err = fmt.Errorf("the swarm stopped at t = %.6g: %w", r.t, err)
	}
	if len(r.result.Series) == 0 && ctx.Err() != nil {
		return nil, err
	}
	return &r.result, err
}

// run is one simulation under way.
type run struct {
	Settings
	swarm      *swarm
	scheme     scheme
	t          float64
	outflow    outflow
	resolution *resolution
	result     Result
	warned     map[string]bool
}

func (r *run) findMinimizer(p fp.Problem) error {
	x, unique, err := p.FindMinimizer()
	if r.result.Minimizer = x; err == nil && !unique {
		r.warn("the objective has more than one minimiser; V is taken about %.6g", x)
	}
	return err
}

func (r *run) throughRows(times []float64) error {
	if r.Scheme == Paper {
		r.scheme = newPaperScheme(r.swarm, r.Settings)
	} else {
		r.scheme = newStableScheme(r.swarm, r.Settings)
	}
	if err := r.scheme.start(); err != nil {
		return err
	}
	stepsPerReport := max(1, 1_000_000/(r.Particles+r.Bins))
	for _, until := range times {
		for r.t < until {
			if r.swarm.inside == 0 {
				r.outflow.note(max(r.t, (1-outflowWindow)*until), until, r.swarm.absorbed)
				r.t = until
				break
			}
			r.outflow.note(r.t+r.scheme.lead(), until, r.swarm.absorbed)
			end, err := r.scheme.advance(r.t, until)
			if err != nil {
				return err
			}
			r.resolution.inspect(r.t, end, r.result.Steps)
			r.t = min(end, until)
			r.result.Steps++
			if r.Observer != nil && (r.result.Steps%stepsPerReport == 0 || end == times[len(times)-1]) {
				r.Observer(Progress{T: r.t, Steps: r.result.Steps})
			}
		}
		if err := r.record(); err != nil {
			return err
		}
	}
	return nil
}
