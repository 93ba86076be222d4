package webpage

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// equationOf returns the equation that a result's settings describe, and under it what its symbols stand for.
func equationOf(r *stored.Result) []string {
	varied := r.Varied()
	text := func(name string) string {
		if slices.Contains(varied, name) {
			return "each of the sweep's"
		}
		return stored.Text(r.Settings, name)
	}
	switch r.Command {
	case "reproduce":
		return nil
	case "optimize":
		return dynamicsOf(text("method"), cmp.Or(text("objective"), text("program")))
	}
	values := settings.NewReader(settings.SolveFlags()).Values
	_ = stored.Give(values, r.Settings) // the page lists the settings as they are
	for _, spec := range values.Specs() {
		if r.Settings.Get(spec.Name) == nil { // the run did not use its default, as λ beside a drift
			values.Set(spec.Name, nil)
		}
	}
	lines := []string{report.Equation(values, varied)}
	define := func(symbol, formula string) {
		if formula != "" {
			lines = append(lines, symbol+" = "+formula)
		}
	}
	define("b", text("drift"))
	define("k", text("interaction"))
	h, k := text("H"), text("K")
	switch model := text("model"); {
	case model == "cbo":
		h = "|y|"
	case model == "kq" && r.Settings.Get("eta") != 0.0:
		h, k = "|y|^η", "H^(2α)"
	}
	define("H", h)
	if r.Settings.Get("beta") != 0.0 {
		define("K", k)
	}
	if r.Settings.Get("radial") == nil && !slices.Contains(varied, "radial") {
		define("y", "x − c")
	}
	if text("objective") != "" {
		lines = append(lines, "c = ∫ x e^(−γF) f / ∫ e^(−γF) f", "F = "+text("objective"))
		if shift := stored.Number(r.Settings, "shift"); math.Abs(shift) > 0 {
			lines[len(lines)-1] += fmt.Sprintf(", shifted by %v", shift)
		}
		define("γ", stored.Text(r.Settings, "gamma")) // a number is among the settings
	}
	return lines
}

// dynamicsOf returns what an optimiser's particles follow, where that is the paper's system.
func dynamicsOf(method, objective string) []string {
	const superlinear = " (1 + β f^α)"
	drift, known := map[string]string{"slcbo": superlinear, "full": superlinear, "cbo": ""}[method]
	if !known {
		return []string{"F = " + objective}
	}
	return []string{"dX = −λ (X − c)" + drift + " dt + σ (X − c) dB", "c = Σ X e^(−γF) / Σ e^(−γF)", "F = " + objective}
}
