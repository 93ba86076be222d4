package settings

import (
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/formula"
)

// coefficientFlags are those whose formulas may use c, alpha, eta and F.
var coefficientFlags = []string{"drift", "H", "K", "observe"}

// readNames gives c, alpha, eta and F their meanings. The constants of --param come first, so that one named c stays a constant.
func (r *Reader) readNames() error {
	center := formula.Named{Name: "c", Value: r.Number("center")}
	if r.Has("objective") {
		center = formula.MovingCenter("c")
	}
	objective, err := r.objectiveAsFunction()
	r.names = slices.Concat(r.constants, []formula.Named{
		center, {Name: "alpha", Value: r.Number("alpha")}, {Name: "eta", Value: r.Number("eta")}, objective,
	})
	return err
}

func (r *Reader) objectiveAsFunction() (formula.Named, error) {
	switch {
	case r.Has("dim"):
		return formula.Unavailable("F", "F(…) takes one coordinate, and the objective of marginals takes them all"), nil
	case !r.Has("objective"):
		return formula.Unavailable("F", "F(…) is the objective, and there is no --objective"), nil
	}
	text, err := r.objectiveFormula()
	if err != nil {
		return formula.Named{}, err
	}
	f, err := formula.Function("F", "objective", text, r.constants...)
	return f, misspeltObjective(text, err)
}

// IsFormulaName reports whether the formulas may use a flag's value under its name.
func IsFormulaName(flag string) bool { return flag == "alpha" || flag == "eta" }

// UsesSetting reports whether a formula uses the value of such a flag.
func UsesSetting(values *option.Values, name string) bool {
	return slices.ContainsFunc(coefficientFlags, func(flag string) bool {
		return slices.ContainsFunc(formulasIn(values, flag), func(text string) bool { return formula.Mentions(text, name) })
	})
}
