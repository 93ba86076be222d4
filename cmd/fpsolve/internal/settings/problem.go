package settings

import (
	"cmp"
	"slices"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

// problem returns the valid problem that the flags describe.
func (r *Reader) problem() (fp.Problem, error) {
	p, err := r.equation()
	if err != nil {
		return p, err
	}
	if r.Has("objective") {
		if err := r.setObjective(&p); err != nil {
			return p, err
		}
	}
	if r.Has("minimizer") {
		p.Minimizer = new(r.Number("minimizer"))
	}
	if err := p.Validate(); err != nil {
		return p, err
	}
	if p.Objective == nil {
		r.unused("gamma", "without --objective")
		r.unused("shift", "without --objective")
	}
	return p, nil
}

// equation returns the problem without its objective, and does not validate it.
func (r *Reader) equation() (fp.Problem, error) {
	if err := cmp.Or(r.readConstants(), r.settleModel(), r.settleSigma()); err != nil {
		return fp.Problem{}, err
	}
	if r.Has("radial") { // the initial data need it
		if err := check.Between("radial", r.Integer("radial"), 2, check.MaxRadial); err != nil {
			return fp.Problem{}, err
		}
	}
	r.settleDefaults()
	if err := cmp.Or(r.Evaluate("domain", r.constants...), r.readNames()); err != nil {
		return fp.Problem{}, err
	}
	p := fp.Problem{
		Model: fp.Model(r.Text("model")), Lambda: r.Number("lambda"), Sigma2: r.Number("sigma2"),
		Alpha: r.Number("alpha"), Beta: r.Number("beta"), Eta: r.Number("eta"),
		Time: r.Number("time"), Center: r.Number("center"),
		Noise: fp.Noise(r.Text("noise")), Radial: r.Integer("radial"), Breaks: r.Numbers("breaks"), Stops: r.Numbers("stops"),
	}
	if p.Model != fp.KQ && UsesSetting(r.Values, "eta") { // it is then only a constant of the formulas
		p.Eta = 0
	}
	var errH, errK error
	p.H, p.Varying.H, errH = r.coefficient("H")
	p.K, p.Varying.K, errK = r.coefficient("K")
	err := cmp.Or(errH, errK, r.setVelocity(&p), r.setGamma(&p), r.setInitial(&p))
	if err == nil {
		p.Walls, err = r.walls()
	}
	if err == nil {
		err = r.setStructure(&p.Structure)
	}
	return p, err
}

// settleModel lets H and K make the model custom, unless a preset was asked for with more say.
func (r *Reader) settleModel() error {
	if r.Text("model") != string(fp.Custom) {
		if err := cmp.Or(r.Exclude("H", "model"), r.Exclude("K", "model")); err != nil {
			return err
		}
	}
	if r.Has("H") || r.Has("K") {
		r.Fill("model", string(fp.Custom))
	}
	return nil
}

// settleSigma records σ as σ².
func (r *Reader) settleSigma() error {
	if !r.Given("sigma") {
		return nil
	}
	sigma := r.Number("sigma")
	r.Override("sigma2", sigma*sigma)
	if err := check.That(sigma >= 0 && check.IsFinite(sigma*sigma), "sigma", sigma, "must be 0 or more, with a finite square"); err != nil {
		return err
	}
	r.Set("sigma", nil)
	return nil
}

// settleDefaults records the defaults that follow from other flags.
func (r *Reader) settleDefaults() {
	if r.Has("drift") || r.Has("interaction") {
		r.Fill("lambda", nil)
		if !r.Given("alpha") {
			r.Fill("beta", 0.0)
		}
		if r.Has("K") && !r.Given("alpha") && !r.Given("beta") {
			r.Warnf("--K has no effect in the linear equation; give --alpha or --beta too")
		}
		if r.Source("alpha") == option.FromFlag && r.Source("beta") == option.FromCase && r.Get("beta") == 0.0 {
			r.Warnf("--alpha has no effect, since the case file has beta = 0; give --beta too")
		}
	}
	if r.Has("radial") && r.Has("domain") {
		r.Fill("domain", []float64{0, fp.DefaultProblem().Domain[1]})
	}
}

// times returns the times of the series' rows, nil for the default, and those of the densities.
func (r *Reader) times() (rows, snapshots []float64, err error) {
	final := r.Number("time")
	if r.Has("every") {
		if rows, err = fp.Every(r.Number("every"), final); err != nil {
			return nil, nil, err
		}
	}
	if n := r.Integer("snapshots"); n > 0 {
		if err := check.Between("snapshots", n, 1, check.MaxRows); err != nil {
			return nil, nil, err
		}
		if snapshots, err = fp.Every(final/float64(n), final); err != nil {
			return nil, nil, err
		}
	}
	at := r.Numbers("at")
	return slices.Concat(rows, at), slices.Concat(snapshots, at), nil
}

// observables compiles the formulas of --observe.
func (r *Reader) observables() (list []fp.Observable, err error) {
	for _, text := range r.Texts("observe") {
		phi, err := formula.OfXYT("observe", text, r.names...)
		if err != nil {
			return nil, err
		}
		list = append(list, phi)
	}
	return list, nil
}
