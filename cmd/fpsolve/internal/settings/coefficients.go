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
	return formula.OfXYOrT(name, r.Text(name), r.constants...)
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
