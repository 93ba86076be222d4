package plan

import (
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

// isConstant reports whether a varied name is that of a constant in the formulas, and not of a flag.
func (p *plan) isConstant(name string) bool {
	_, found := option.Find(p.constants, name)
	return found
}

// variedConstants describes, as flags, the names in --vary that a formula uses. They need no --param.
func (p *plan) variedConstants() (specs []option.Spec, err error) {
	var varied []string // the values of all axes, some of which may be formulas
	for _, axis := range p.Texts("vary") {
		_, list, _ := strings.Cut(axis, "=")
		varied = append(varied, option.SplitList(strings.NewReplacer("[", "", "]", "").Replace(list))...)
	}
	for _, axis := range p.Texts("vary") {
		name, _, _ := strings.Cut(axis, "=")
		name = strings.TrimSpace(name)
		invalid := &check.Error{Name: "vary", Value: option.Quote(axis)}
		used := p.Mentions(name) || slices.ContainsFunc(varied, func(text string) bool { return formula.Mentions(text, name) })
		switch err := settings.CheckConstantName(name); {
		case !used && err == nil && p.Defines(name):
			invalid.Want = "must name a constant that a formula uses"
		case !used || formula.CheckName(name) != "" || settings.IsFormulaName(name):
			continue // a flag, or a mistake that the grid reports
		case err != nil:
			invalid.Want = err.Error()
		case p.of.Layout.HasColumn(name):
			invalid.Want = "must give the constant another name, since " + name + " is a column of the results"
		default:
			specs = append(specs, option.Spec{Name: name})
			continue
		}
		return nil, invalid
	}
	return specs, nil
}
