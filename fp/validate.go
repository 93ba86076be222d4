package fp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

// Validate returns an [*InputError] for the first invalid field, or nil.
func (p Problem) Validate() error {
	_, err := p.validMeasure()
	return err
}

// validMeasure validates, and returns the initial measure that this has had to sample.
func (p Problem) validMeasure() (*grid.Measure, error) {
	if err := cmp.Or(p.validateNumbers(), p.validateChoices(), p.validateRadial()); err != nil {
		return nil, err
	}
	if err := p.validateGamma(); err != nil {
		return nil, err
	}
	initial, err := p.InitialMeasure()
	if err == nil && (p.Kind() == Custom || !p.Confined() || p.Beta < 0) {
		err = p.validateFunctions(initial)
	}
	return initial, err
}

func (p Problem) validateModel() error {
	kind := p.Kind()
	return cmp.Or(
		check.That(kind == KQ || kind == CBO || kind == Custom, "model", kind, "must be kq or cbo, or custom with H and K"),
		check.That(kind == Custom || !p.hasOwnCoefficients(), "model", kind, "has its own H and K; leave it out to give yours"),
		check.That(p.Eta >= 0 && p.Eta < 0.5, "eta", p.Eta, "must be at least 0 and below 0.5"),
		check.That(kind == KQ || p.Eta == 0, "eta", p.Eta, "belongs to the model kq only"),
	)
}

func (p Problem) validateNumbers() error {
	err := cmp.Or(
		p.validateModel(),
		check.NonNegative("lambda", p.Lambda),
		check.NonNegative("sigma2", p.Sigma2),
		check.NonNegative("alpha", p.Alpha),
		check.Finite("beta", p.Beta),
		check.Positive("mass", p.Mass),
		check.Interval("domain", p.Domain[0], p.Domain[1]),
		check.Positive("time", p.Time),
		check.NonNegative("initial error", p.InitialError),
		p.Restart.validate(),
		check.Finite("center", p.Center),
		check.NonNegative("gamma", p.Gamma),
	)
	for _, x := range p.Breaks {
		err = cmp.Or(err, check.Finite("breaks", x))
	}
	for _, t := range p.Stops {
		err = cmp.Or(err, check.NonNegative("stops", t))
	}
	if err == nil && p.Minimizer != nil {
		err = check.Finite("minimizer", *p.Minimizer)
	}
	return err
}

func (p Problem) validateChoices() error {
	const twice = "is given twice, with and without time"
	noise, walls := cmp.Or(p.Noise, Ito), fmt.Sprintf("%s,%s", cmp.Or(p.Walls[0], Reflect), cmp.Or(p.Walls[1], Reflect))
	known := func(w Wall) bool { return w == "" || w == Reflect || w == Absorb || w == Periodic }
	return cmp.Or(
		check.That(noise == Ito || noise == Stratonovich || noise == Fick, "noise", noise, "must be ito, stratonovich or fick"),
		check.That(known(p.Walls[0]) && known(p.Walls[1]), "walls", walls, "must each be reflect, absorb or periodic"),
		check.That((p.Walls[0] == Periodic) == (p.Walls[1] == Periodic), "walls", walls, "must both be periodic, or neither"),
		check.That(p.Walls[0] != Periodic || p.Objective == nil, "walls", walls, "leave no meaning to an objective's consensus point"),
		check.That(p.Drift == nil || p.Varying.Drift == nil, "drift", nil, twice),
		check.That(p.H == nil || p.Varying.H == nil, "H", nil, twice),
		check.That(p.K == nil || p.Varying.K == nil, "K", nil, twice),
	)
}

func (p Problem) validateRadial() error {
	if p.Radial == 0 {
		return nil
	}
	const none = "has no meaning in a radial problem"
	return cmp.Or(
		check.Between("radial", p.Radial, 2, check.MaxRadial),
		check.That(p.Objective == nil, "objective", nil, none),
		check.That(p.Interaction == nil, "interaction", nil, none),
		check.That(p.Center == 0, "center", p.Center, "must be 0 in a radial problem"),
		check.That(p.Minimizer == nil || *p.Minimizer == 0, "minimizer", nil, "must be 0 in a radial problem"),
		check.That(p.Walls[0] != Periodic, "walls", Periodic, "have no meaning in a radial problem"),
		check.That(p.Domain[0] >= 0, "domain", p.Domain[0], "is a range of radii in a radial problem, and cannot be negative"),
		check.That(p.Domain[0] > 0 || p.Walls[0] != Absorb, "walls", nil, "cannot absorb at the origin of a radial problem"),
	)
}

// validateGamma samples a γ that varies, evenly and at its known features. The solvers check it again wherever they use it.
func (p Problem) validateGamma() error {
	if p.Varying.Gamma == nil {
		return nil
	}
	const samples = 2000
	known := feature.Set{Breaks: slices.Sorted(slices.Values(p.Stops))}
	if find := p.Structure.Gamma; find != nil {
		known.Add(find(feature.Box{Left: p.Domain[0], Right: p.Domain[1], End: p.Time}).T)
	}
	times := slices.Concat(feature.Window{Right: p.Time}.Edges(samples), known.Knots(samples))
	slices.Sort(times)
	for _, t := range times {
		if t > p.Time {
			break
		}
		if _, err := p.GammaAt(t); err != nil {
			return err
		}
	}
	return nil
}

// validateFunctions samples the coefficients across the domain. The solvers check them again wherever they use them.
func (p Problem) validateFunctions(initial *grid.Measure) error {
	const samples = 2000
	center := p.Center
	if p.Objective != nil {
		center = (p.Domain[0] + p.Domain[1]) / 2
	}
	x, y, h2, k := make([]float64, samples), make([]float64, samples), make([]float64, samples), make([]float64, samples)
	for i := range x {
		x[i] = p.Domain[0] + (float64(i)+1/math.Pi)/samples*(p.Domain[1]-p.Domain[0])
		y[i] = x[i] - center
	}
	if err := cmp.Or(p.DriftAt(h2, x, y, 0), p.Coefficients(h2, k, x, y), p.validateKernel()); err != nil || p.Beta >= 0 {
		return err
	}
	return p.validateExclusion(initial, x, k)
}

// validateExclusion refuses fermions whose density makes 1 + β K f^α negative, K being k at the points x.
func (p Problem) validateExclusion(initial *grid.Measure, x, k []float64) error {
	if p.Alpha == 0 {
		return nil
	}
	slack := 1e-9
	if p.InitialError > 0 { // a curve through computed cells overshoots a plateau
		slack = 0.01
	}
	over := func(f, k float64) error {
		if limit := math.Pow(-p.Beta*k, -1/p.Alpha); f > limit*(1+slack) {
			want := fmt.Sprintf("must stay under the fermions' limit %.6g; lower the mass or widen the data", limit)
			return &InputError{Name: "initial", Value: fmt.Sprintf("a density of %.6g", f), Want: want}
		}
		return nil
	}
	if len(initial.PointMasses()) > 0 {
		return &InputError{Name: "initial", Value: "a point mass", Want: "must stay under the fermions' limit"}
	}
	if p.Kind() == CBO || p.Kind() == KQ && p.Eta == 0 || p.Kind() == Custom && p.K == nil && p.Varying.K == nil {
		return over(p.Mass*initial.Peak(), 1)
	}
	most, at := 0.0, 0
	density := func(x float64) float64 { return p.Mass * initial.Density(x) }
	for i := range x {
		if crowding := k[i] * math.Pow(density(x[i]), p.Alpha); crowding > most {
			most, at = crowding, i
		}
	}
	return over(density(x[at]), k[at])
}
