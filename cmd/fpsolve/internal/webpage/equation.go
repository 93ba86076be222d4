package webpage

import (
	"cmp"
	"strings"

	"fpsolve/cmd/fpsolve/internal/stored"
)

// equationOf returns the equation that a result's settings describe, and under it what its symbols stand for.
func equationOf(r *stored.Result) []string {
	text := func(name string) string { return stored.Text(r.Settings, name) }
	switch r.Command {
	case "reproduce":
		return nil
	case "optimize":
		drift := " (1 + β f^α)"
		if text("method") == "cbo" {
			drift = ""
		}
		return []string{"dX = −λ (X − c)" + drift + " dt + σ (X − c) dB", "c = Σ X e^(−γF) / Σ e^(−γF)", "F = " + cmp.Or(text("objective"), text("program"))}
	}
	flux := "−b f (1 + β K f^α) + (σ²/2) " + cmp.Or(map[string]string{"stratonovich": "H ∂/∂x (H f)", "fick": "H² ∂f/∂x"}[text("noise")], "∂/∂x (H² f)")
	coefficients := cmp.Or(map[string]string{"kq": "H = |y|^η,  K = H^(2α)", "cbo": "H = |y|,  K = 1"}[text("model")],
		"H = "+cmp.Or(text("H"), "1")+",  K = "+cmp.Or(text("K"), "1"))
	if r.Settings.Get("beta") == 0.0 {
		flux = strings.Replace(flux, " (1 + β K f^α)", "", 1)
		coefficients = coefficients[:strings.LastIndex(coefficients, ",  K = ")]
	}
	equation, position := "∂f/∂t = ∂/∂x [ "+flux+" ]", "y = x − c"
	if r.Settings.Get("radial") != nil {
		equation, position = "∂f/∂t = x^(1−d) ∂/∂x ( x^(d−1) [ "+flux+" ] )", "x = y is the radius in d dimensions"
	}
	if text("objective") != "" {
		position += ",  c = ∫ x e^(−γF) f / ∫ e^(−γF) f,  F = " + text("objective")
	}
	var velocity []string
	if text("drift") != "" {
		velocity = append(velocity, text("drift"))
	} else if r.Settings.Get("lambda") != nil {
		velocity = append(velocity, "−λ y")
	}
	if text("interaction") != "" {
		velocity = append(velocity, "∫ ("+text("interaction")+") f(z) dz")
	}
	return []string{equation, "b = " + cmp.Or(strings.Join(velocity, " + "), "−λ y"), coefficients, position}
}
