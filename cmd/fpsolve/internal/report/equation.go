package report

import (
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
)

// uses reports whether a flag has a value, or one at each point of a sweep.
func (s Subject) uses(flag string) bool { return s.Has(flag) || slices.Contains(s.varied, flag) }

func (s Subject) hasOwnVelocity() bool { return s.uses("drift") || s.uses("interaction") }

// hasPreset reports whether the model's name stands for an H that is not 1.
func (s Subject) hasPreset() bool {
	hasEta := s.Text("model") != string(fp.Custom) && (s.Number("eta") != 0 || slices.Contains(s.varied, "eta"))
	return s.Text("model") == string(fp.CBO) || hasEta || slices.Contains(s.varied, "model")
}

func (s Subject) hasH() bool { return s.uses("H") || s.hasPreset() }

func (s Subject) noiseMatters() bool {
	return s.hasH() && s.Has("noise") && s.Text("noise") != string(fp.Ito)
}

// isPlainLinear reports whether the equation is the user's own, without the term in f^α.
func (s Subject) isPlainLinear() bool { return s.hasOwnVelocity() && s.Get("beta") == 0.0 }

// Equation writes the equation of some flags, of which a sweep may vary those named.
func Equation(values *option.Values, varied []string) string {
	return Subject{Values: values, varied: varied}.equation()
}

// equation writes the equation without the terms that are 0 and the factors that are 1.
func (s Subject) equation() string {
	var velocity []string
	if s.uses("drift") {
		velocity = append(velocity, "b")
	}
	if s.uses("interaction") {
		velocity = append(velocity, "∫ k f(z) dz")
	}
	sum := strings.Join(velocity, " + ")
	var drift string
	switch {
	case velocity == nil:
		drift = "λ y f"
	case s.uses("lambda"):
		drift = "(λ y − " + sum + ") f"
	case sum == "b":
		drift = "−b f"
	default:
		drift = "−(" + sum + ") f"
	}
	switch {
	case s.Get("beta") == 0.0:
	case s.uses("K") || s.hasPreset() && s.Text("model") != string(fp.CBO):
		drift += " (1 + β K f^α)"
	default:
		drift += " (1 + β f^α)"
	}
	flux := "[ " + drift + " + (σ²/2) " + s.diffusion() + " ]"
	if s.uses("radial") {
		return "∂f/∂t = x^(1−d) ∂/∂x x^(d−1) " + flux + ", where x = y is the radius"
	}
	return "∂f/∂t = ∂/∂x " + flux
}

func (s Subject) diffusion() string {
	switch noise := fp.Noise(s.Text("noise")); {
	case !s.hasH():
		return "∂f/∂x"
	case noise == fp.Stratonovich:
		return "H ∂/∂x (H f)"
	case noise == fp.Fick:
		return "H² ∂f/∂x"
	case slices.Contains(s.varied, "noise"):
		return "H^(2−n) ∂/∂x (H^n f), n = 2, 1 or 0 by the noise"
	}
	return "∂/∂x (H² f)"
}
