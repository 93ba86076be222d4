package settings

import (
	"fmt"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

// formulaFlags are those whose formulas may use the constants of --param.
var formulaFlags = []string{"drift", "interaction", "H", "K", "objective", "initial", "observe", "gamma"}

// sharedNames are those of flags that a constant may have too, as it could before there were such flags.
var sharedNames = []string{"shift", "breaks", "stops"}

// definition is one NAME=VALUE of --param.
type definition struct{ name, value string }

// definitionsOf lists each name once, where it first stands and with the value that it is given last.
func definitionsOf(texts []string) (list []definition) {
	for _, text := range texts {
		for _, item := range option.SplitList(text) {
			name, value, _ := strings.Cut(item, "=")
			d := definition{strings.TrimSpace(name), strings.TrimSpace(value)}
			if i := slices.IndexFunc(list, func(other definition) bool { return other.name == d.name }); i >= 0 {
				list[i] = d
			} else {
				list = append(list, d)
			}
		}
	}
	return list
}

func (d definition) String() string { return d.name + "=" + d.value }

// readConstants evaluates --param. A value may use the constants before it.
func (r *Reader) readConstants() error {
	r.constants = nil
	var recorded []string
	for _, d := range definitionsOf(r.Texts("param")) {
		invalid := &check.Error{Name: "param", Value: option.Quote(strings.TrimSuffix(d.String(), "=")), Want: "must be NAME=VALUE, as in a=2"}
		if d.name == "" || d.value == "" {
			return invalid
		}
		if err := CheckConstantName(d.name); err != nil {
			invalid.Want = err.Error()
			return invalid
		}
		value, err := formula.Constant("param", d.value, r.constants...)
		if invalid.Want = "must have a finite value"; err != nil {
			return err
		} else if !check.IsFinite(value) {
			return invalid
		}
		r.constants, recorded = append(r.constants, formula.Named{Name: d.name, Value: value}), append(recorded, d.String())
		if !r.Mentions(d.name) {
			r.Warnf("--param %s has no effect, since no formula uses it", d.name)
		}
	}
	if recorded != nil {
		r.Set("param", recorded)
	}
	return nil
}

// CheckConstantName refuses a name that formulas or --vary would take for something else. Its error follows "it".
func CheckConstantName(name string) error {
	why := formula.CheckName(name)
	if _, isFlag := option.Find(slices.Concat(SolveFlags(), ParticleFlags()), name); isFlag && !slices.Contains(sharedNames, name) {
		why = "is the name of a flag"
	}
	if why != "" {
		return fmt.Errorf("must give the constant another name, since %s %s", option.Quote(name), why)
	}
	return nil
}

// Mentions reports whether a formula in the flags uses a name.
func (r *Reader) Mentions(name string) bool {
	texts := option.SplitList(strings.Trim(r.Formula("domain"), "[]"))
	for _, flag := range formulaFlags {
		texts = append(texts, formulasIn(r.Values, flag)...)
	}
	for _, d := range definitionsOf(r.Texts("param")) {
		texts = append(texts, d.value)
	}
	return slices.ContainsFunc(texts, func(text string) bool { return formula.Mentions(text, name) })
}

// SetConstant gives a constant its value at one point of a sweep, ahead of those that may use it.
func (r *Reader) SetConstant(name string, value float64) {
	r.DropConstant(name)
	r.Override("param", slices.Insert(r.Texts("param"), 0, definition{name, option.Format(value)}.String()))
}

// DropConstant takes a constant out of --param.
func (r *Reader) DropConstant(name string) {
	var kept []string
	for _, d := range definitionsOf(r.Texts("param")) {
		if d.name != name {
			kept = append(kept, d.String())
		}
	}
	if r.Set("param", nil); kept != nil {
		r.Set("param", kept)
	}
}

// Defines reports whether --param names a constant.
func (r *Reader) Defines(name string) bool {
	return slices.ContainsFunc(definitionsOf(r.Texts("param")), func(d definition) bool { return d.name == name })
}
