package optimize

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	gonum "gonum.org/v1/gonum/optimize"
)

const (
	// gonumProgress is the least gain that gonum's default converger counts as progress.
	gonumProgress = 1e-10
	// quietIterations without such a gain are reported as one major iteration, at the latest.
	quietIterations = 100
	// blindEvaluations without a finite value end a run.
	blindEvaluations = 5000
)

// GonumMethod is one run as a Method for gonum's optimize.Minimize. The initial point is its first particle, and
// gonum's Settings.Concurrent says how many particles are evaluated at once. The zero value is ready to use.
//
// Gonum looks at its Runtime only in a major iteration, and its default converger gives up after 100 of them without
// progress, which a swarm often needs. So a major iteration here is an iteration that improves the best value, or else
// as many as add a tenth to the evaluations, at most 100. A run whose first 5000 values are all NaN or +Inf ends with
// [ErrNoValue].
type GonumMethod struct {
	Settings *Settings    // nil is DefaultSettings; Runs, Threads and Observer are not used
	Bounds   [][2]float64 // as in Problem, but nil is no bounds, with a start within ±3 of the initial point

	stop Stop
	err  error
}

var _ interface {
	gonum.Method
	gonum.Statuser
} = (*GonumMethod)(nil)

// Uses asks for the function only.
func (*GonumMethod) Uses(gonum.Available) (gonum.Available, error) { return gonum.Available{}, nil }

// Init prepares a run, which uses all the tasks on offer.
func (m *GonumMethod) Init(_, tasks int) int {
	m.stop, m.err = "", nil
	return tasks
}

// Status says why the swarm stopped, or which of its settings is invalid.
func (m *GonumMethod) Status() (gonum.Status, error) {
	if m.err != nil {
		return gonum.Failure, m.err
	}
	return map[Stop]gonum.Status{
		StopVariance: gonum.MethodConverge, StopIterations: gonum.IterationLimit, StopTime: gonum.RuntimeLimit,
		StopEvaluations: gonum.FunctionEvaluationLimit, StopUnbounded: gonum.FunctionNegativeInfinity,
	}[m.stop], nil
}

// Run is called by gonum.
func (m *GonumMethod) Run(operations chan<- gonum.Task, results <-chan gonum.Task, tasks []gonum.Task) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	link := &gonumLink{operations: operations, results: results, tasks: tasks, cancel: cancel, initial: slices.Clone(tasks[0].X)}
	link.reported.Value = math.Inf(1)
	p, s := m.describe(link.initial, link.evaluate)
	if m.err = s.Validate(p); m.err != nil {
		link.finish(Run{Value: math.Inf(1)})
		return
	}
	r := newSearch(newSearcher(p, s.WithDefaults()), 0)
	r.afterIteration = func() { link.afterIteration(r) }
	_ = r.run(ctx) // the link fails only when gonum has stopped, and gonum knows why
	if m.stop = r.Stop; r.X == nil {
		m.err = ErrNoValue
	}
	link.finish(r.result())
}

func (m *GonumMethod) describe(initial []float64, objective Objective) (Problem, Settings) {
	p, s := Problem{Dim: len(initial), Objective: objective, Bounds: m.Bounds}, *cmp.Or(m.Settings, new(DefaultSettings()))
	s.Start = append([][]float64{initial}, s.Start...)
	if m.Bounds == nil {
		s.Boundary = Open
		for _, x := range initial {
			p.Bounds = append(p.Bounds, [2]float64{x - standardSide/2, x + standardSide/2})
		}
	}
	return p, s
}

// gonumLink speaks gonum's protocol of tasks.
type gonumLink struct {
	operations chan<- gonum.Task
	results    <-chan gonum.Task
	tasks      []gonum.Task
	cancel     context.CancelFunc
	initial    []float64

	stopped  bool   // gonum has called a halt, and closed results
	reported Sample // in the last major iteration
}

var errGonumStopped = errors.New("gonum has stopped")

// evaluate is the swarm's Objective. It keeps all tasks busy.
func (l *gonumLink) evaluate(dst []float64, columns [][]float64) error {
	next := 0
	send := func(task gonum.Task) {
		if next < len(dst) && !l.stopped {
			task.ID, task.Op = next, gonum.FuncEvaluation
			gather(task.X, columns, next)
			l.operations <- task
			next++
		}
	}
	for _, task := range l.tasks {
		send(task)
	}
	for range dst {
		task := l.receive(dst)
		if l.stopped {
			return errGonumStopped
		}
		send(task)
	}
	return nil
}

// receive takes one task back and stores its value, if it has one. After a halt it takes all that are left.
func (l *gonumLink) receive(values []float64) gonum.Task {
	for task := range l.results {
		switch task.Op {
		case gonum.FuncEvaluation:
			values[task.ID] = task.F
		case gonum.PostIteration:
			l.stopped = true
			l.cancel()
		}
		if !l.stopped {
			return task
		}
	}
	return gonum.Task{}
}

func (l *gonumLink) afterIteration(r *search) {
	if r.X == nil && r.Evaluations >= blindEvaluations {
		r.Stop = StopEvaluations
		return
	}
	gained := r.Value < l.reported.Value-gonumProgress
	if gained || r.Iterations >= l.reported.Iterations+quietIterations || r.Evaluations-l.reported.Evaluations >= r.Evaluations/10 {
		// Once gonum's converger has seen +Inf, it counts nothing as progress.
		l.report(r.result(), min(r.Value, math.MaxFloat64))
	}
}

func (l *gonumLink) report(r Run, value float64) {
	task := l.tasks[0]
	task.Op, task.F = gonum.MajorIteration, value
	copy(task.X, l.initial)
	copy(task.X, r.X)
	l.reported = Sample{Iterations: r.Iterations, Evaluations: r.Evaluations, Value: value}
	l.operations <- task
	l.receive(nil)
}

// finish hands over the best point and closes down in the order that gonum requires.
func (l *gonumLink) finish(r Run) {
	if r.Value != l.reported.Value {
		l.report(r, r.Value)
	}
	if !l.stopped {
		task := l.tasks[0]
		task.Op = gonum.MethodDone
		l.operations <- task
		l.receive(nil)
	}
	close(l.operations)
}
