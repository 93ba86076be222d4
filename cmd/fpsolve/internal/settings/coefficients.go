package settings

import (
	"fpsolve/fp"
	"fpsolve/internal/formula"
)

// coefficient compiles a flag's formula. One without t is returned as fixed, so that it is evaluated once a mesh.
func (r *Reader) coefficient(name string) (fixed fp.Coefficient, varying fp.Field, err error) {
	if !r.Has(name) {
		return nil, nil, nil
	}
	return formula.OfXYOrT(name, r.Text(name), r.names...)
}

// setVelocity sets the drift and the interaction.
func (r *Reader) setVelocity(p *fp.Problem) (err error) {
	if p.Drift, p.Varying.Drift, err = r.coefficient("drift"); err != nil || !r.Has("interaction") {
		return err
	}
	if lambda := p.Lambda; lambda != 0 {
		p.Drift = func(dst, _, y []float64) {
			for i := range dst {
				dst[i] = -lambda * y[i]
			}
		}
	}
	p.Interaction, err = formula.OfXZ("interaction", r.Text("interaction"), r.constants...)
	return err
}

// setGamma sets γ, which is a number or a formula in t.
func (r *Reader) setGamma(p *fp.Problem) error {
	text := r.Formula("gamma")
	if text == "" {
		p.Gamma = r.Number("gamma")
		return nil
	}
	constant, varying, find, err := formula.OfT("gamma", text, r.constants...)
	if p.Gamma = constant; r.Has("objective") {
		p.Varying.Gamma, p.Structure.Gamma = varying, find
	}
	return err
}
