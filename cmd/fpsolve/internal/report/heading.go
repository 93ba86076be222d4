package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle/optimize"
)

var symbols = []struct{ flag, symbol string }{
	{"dim", "d"}, {"drift", "b"}, {"interaction", "k"}, {"lambda", "λ"}, {"sigma2", "σ²"}, {"alpha", "α"}, {"beta", "β"},
	{"eta", "η"}, {"H", "H"}, {"K", "K"},
	{"mass", "ρ"}, {"center", "c"}, {"objective", "F"}, {"program", "F"}, {"shift", "shift"}, {"gamma", "γ"}, {"initial", "f₀"},
}

// printHeading says what is being solved, and spells out an equation that is not the paper's.
func (s Subject) printHeading(page *table.Page, prefix string) {
	page.Title("%s%s", prefix, s.describe())
	if s.hasOwnVelocity() || s.uses("radial") || s.noiseMatters() {
		page.Line("%s", s.equation())
	}
}

// describe says in one line what is being solved.
func (s Subject) describe() string {
	var parts []string
	for _, named := range symbols {
		if value := s.shown(named.flag); value != "" {
			parts = append(parts, named.symbol+" = "+value+s.aside(named.flag))
		}
	}
	for _, constant := range s.Texts("param") {
		parts = append(parts, strings.Replace(constant, "=", " = ", 1))
	}
	name := cmp.Or(s.Text("model"), s.Text("method"))
	if s.hasOwnVelocity() && !s.hasPreset() {
		name = "Fokker–Planck"
	}
	return strings.TrimSpace(name+" "+s.place()) + s.walls() + ": " + strings.Join(parts, ", ")
}

func (s Subject) place() string {
	if s.uses("radial") {
		return s.space()
	}
	switch walls := s.Numbers("domain"); {
	case len(walls) == 2:
		return fmt.Sprintf("on [%s, %s]", bound(walls[0]), bound(walls[1]))
	case walls != nil:
		return "in a box"
	case s.Formula("domain") != "":
		return "on " + s.domainFormula()
	case slices.Contains(s.varied, "domain") || slices.Contains(s.varied, "initial"):
		return "between walls"
	}
	return "on the whole line"
}

// space is the place of a radial problem.
func (s Subject) space() string {
	dimensions := "in d dimensions"
	if s.Has("radial") {
		dimensions = fmt.Sprintf("in %d dimensions", s.Integer("radial"))
	}
	if radii := s.Numbers("domain"); len(radii) == 2 {
		return fmt.Sprintf("%s, on the radii [%s, %s]", dimensions, bound(radii[0]), bound(radii[1]))
	}
	if s.Formula("domain") != "" {
		return dimensions + ", on the radii " + s.domainFormula()
	}
	return dimensions
}

// domainFormula writes walls that depend on the constants of a sweep.
func (s Subject) domainFormula() string { return "[" + strings.Trim(s.Formula("domain"), "[]") + "]" }

// walls names those that do not just reflect.
func (s Subject) walls() string {
	kinds := strings.Split(s.Text("walls"), ",")
	left, right := fp.Wall(kinds[0]), fp.Wall(kinds[len(kinds)-1])
	switch {
	case left == fp.Periodic:
		return ", periodic"
	case right == fp.Absorb && s.uses("radial") && (left != fp.Absorb || slices.Index(s.Numbers("domain"), 0) == 0):
		return ", absorbing outer wall"
	case left == fp.Absorb && right == fp.Absorb:
		return ", absorbing walls"
	case left == fp.Absorb:
		return ", absorbing left wall"
	case right == fp.Absorb:
		return ", absorbing right wall"
	}
	return ""
}

func bound(x float64) string {
	if !check.IsFinite(x) {
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(x), "+"))
	}
	return table.Exact(x)
}

// aside returns what the heading adds to a flag's value.
func (s Subject) aside(flag string) string {
	switch {
	case flag == "mass" && s.criticalMass > 0 && check.IsFinite(s.criticalMass):
		return " (critical mass " + table.Digits(s.criticalMass, 6) + ")"
	case flag == "initial" && s.Reading != "":
		return " (read as " + s.Reading + ")"
	}
	return ""
}

// shown returns a flag's value as the heading has it, or "" if it has no part in the run.
func (s Subject) shown(flag string) string {
	const longest = 60
	schedule := optimize.Schedule(s.Text("gamma-schedule"))
	switch {
	case settings.IsFormulaName(flag) && s.Has(flag) && settings.UsesSetting(s.Values, flag):
	case !s.Has(flag),
		flag == "eta" && (s.Text("model") != string(fp.KQ) || s.hasOwnVelocity() && !s.hasPreset()),
		(flag == "alpha" || flag == "beta") && s.isPlainLinear(),
		flag == "center" && (s.uses("radial") || s.hasOwnVelocity() && s.Number(flag) == 0),
		flag == "shift" && s.Number(flag) == 0,
		s.Text("method") == string(optimize.CBS) && !slices.Contains([]string{"dim", "objective", "program", "shift"}, flag),
		s.Text("method") == string(optimize.CBO) && (flag == "alpha" || flag == "beta" || flag == "mass"):
		return ""
	case flag == "gamma" && schedule == optimize.Geometric:
		return fmt.Sprintf("%s × %s^iteration", table.Exact(s.Number(flag)), table.Exact(s.Number("gamma-growth")))
	case flag == "gamma" && schedule == optimize.ESS:
		return "set for an effective share of " + table.Exact(s.Number("effective-share"))
	}
	if number, ok := s.Get(flag).(float64); ok {
		return table.Exact(number)
	}
	text := []rune(fmt.Sprint(s.Get(flag)))
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}
