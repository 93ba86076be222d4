// Package settings declares the flags, and turns their values into the library's checked arguments.
package settings

import (
	"fmt"

	"fpsolve/cmd/fpsolve/internal/inputs"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/internal/formula"
)

// Reader reads the values of one command's flags. It writes back the values that a run really uses.
type Reader struct {
	*option.Values
	Inputs   *inputs.Store
	Warnings []string
	Reading  string // how a data file in --initial was understood

	constants []formula.Named // of --param
	names     []formula.Named // those, and what the coefficients and observables may use of the problem
}

// NewReader returns a reader of the given flags' defaults.
func NewReader(flags []option.Spec) *Reader {
	return &Reader{Values: option.New(flags), Inputs: inputs.NewStore()}
}

// Warnf adds a warning.
func (r *Reader) Warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// unused drops a flag that has no effect, and tells a user who gave it.
func (r *Reader) unused(name, why string) {
	if r.Given(name) {
		r.Warnf("--%s has no effect %s", name, why)
	}
	r.Set(name, nil)
}

// Used returns every value that the run used.
func (r *Reader) Used() record.Object {
	settings := record.Object{}
	for _, spec := range r.Specs() {
		if value := r.Get(spec.Name); value != nil && spec.Role != option.Output {
			settings = settings.With(spec.Name, value)
		}
	}
	return settings
}

// CaseFile returns the case file of the result. It points to the copies of the data files that lie beside it.
func (r *Reader) CaseFile(command string) []byte {
	recorded := r.For(r.Specs())
	for _, spec := range r.Specs() {
		if spec.Path && r.Has(spec.Name) {
			recorded.Set(spec.Name, r.Inputs.CopyName(r.Text(spec.Name)))
		}
	}
	return recorded.CaseFile(command)
}
