// Package job describes a command's work, once its settings are checked.
package job

import (
	"context"

	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/memory"
	"fpsolve/cmd/fpsolve/internal/progress"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
)

// Job is work that is ready to run.
type Job struct {
	// Run does the work. With an error it may still return what was computed.
	Run func(context.Context, Env) (*report.Report, error)
	// Resume, if not nil, takes up what is in --out, and refuses it if it cannot. It is called before Run.
	Resume func(Env) error
	Memory memory.Need
}

// Env is how a job shows that it is at work.
type Env struct {
	Console console.Console
	Bar     *progress.Bar // nil unless on a terminal
}

// NewForecast returns one for a swarm's run that starts now. It is nil and idle without a console, as at a point of a sweep.
func (e Env) NewForecast() *progress.Forecast {
	if e.Console.Stderr == nil {
		return nil
	}
	return progress.NewForecast(func(left string) {
		e.Bar.Clear()
		e.Console.Warn("at its present pace this run will take about " + left + "; fewer particles, bins or runs, or a shorter time, would shorten it")
	})
}

// Follow returns an observer of the share of some work that is done, for the bar and for a forecast.
func (e Env) Follow(label string) func(share float64) {
	forecast := e.NewForecast()
	return func(share float64) {
		forecast.Update(share)
		e.Bar.Update(label, share)
	}
}

// Prepare checks a command's settings and returns its work. Its errors are bad input.
type Prepare func(*settings.Reader) (Job, error)
