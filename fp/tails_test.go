package fp_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"fpsolve/fp"
	"fpsolve/grid"
)

// With a linear drift, a plateau only shrinks, blurs and shifts, so that its shift obeys an ODE. The consensus point lies
// far out in the tail that the noise draws from one edge.
func TestConsensusPointRunsDownATail(t *testing.T) {
	const from, to, gamma, sigma2, final = 0.7, 1.5, 300, 0.2, 0.2
	consensus := func(time, shift float64) float64 {
		shrunk, blur := math.Exp(-time), math.Sqrt(sigma2*-math.Expm1(-2*time))
		var total, moment float64
		for x := -0.5; x < 1; x += 1e-4 {
			f := math.Erfc((from*shrunk+shift-x)/blur) - math.Erfc((to*shrunk+shift-x)/blur)
			weight := f * math.Exp(-gamma*x*x)
			total, moment = total+weight, moment+weight*x
		}
		return moment / total
	}
	const steps = 100 // of Runge and Kutta, in s = (t/final)^¼
	rate := func(s, shift float64) float64 {
		return 4 * final * s * s * s * (consensus(final*s*s*s*s+1e-12, shift) - shift)
	}
	shift := 0.0
	for k := range steps {
		s, h := float64(k)/steps, 1.0/steps
		a := rate(s, shift)
		b := rate(s+h/2, shift+h/2*a)
		c := rate(s+h/2, shift+h/2*b)
		shift += h / 6 * (a + 2*b + 2*c + rate(s+h, shift+h*c))
	}
	shrunk := math.Exp(-final)
	mean, variance := (from+to)/2*shrunk+shift, math.Pow((to-from)*shrunk, 2)/12+sigma2/2*-math.Expm1(-2*final)

	p := problem(func(p *fp.Problem) {
		p.Beta, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = 0, sigma2, grid.Uniform(from, to), bowl(0, 0), gamma, final
	})
	row := last(solve(t, p, fp.Settings{Times: ends}))
	within(t, "centre", row.Center, consensus(final, shift), row.CenterError)
	within(t, "V", row.V, mean*mean+variance, row.VError)
}

// These have no closed form. Each needs a tail or a shock to be right, and must agree with itself.
func TestHardMovingCentresAgreeAcrossTolerances(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	tilted := fp.FunctionOf(func(x float64) float64 { return (x*x-1)*(x*x-1) + 0.3*x })
	for name, change := range map[string]func(*fp.Problem){
		"a tail that the noise widens": func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = 1.5, 3.6, 0.64, grid.Uniform(-1.77, -1.05), bowl(0, 0), 99, 0.44
		},
		"a tail that crosses the centre": func(p *fp.Problem) {
			p.Beta, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = 0, 0.73, grid.Normal(1.09, 0.13), tilted, 710, 0.1
		},
		"a race down a steep tail": func(p *fp.Problem) {
			p.Beta, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = 0, 0.63, grid.Uniform(-0.79, -0.39), bowl(1, 0), 100, 0.3
		},
		"a shock that chases the centre": func(p *fp.Problem) {
			p.Alpha, p.Mass, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = 2, 2.4, 0.52, grid.Normal(0.45, 0.13), fp.FunctionOf(wells), 170, 0.39
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := problem(func(p *fp.Problem) { p.Model = fp.CBO; change(p) })
			rough, sharp := solve(t, p, fp.Settings{Tol: 2e-3, Times: ends}), solve(t, p, fp.Settings{Times: ends})
			a, b := last(rough), last(sharp)
			within(t, "centre", a.Center, b.Center, a.CenterError+b.CenterError)
			if within(t, "V", a.V, b.V, a.VError+b.VError); sharp.Blowup != nil {
				sameBlowup(t, rough, sharp)
			}
		})
	}
}

// From y = 1/(γ|F′|), ln y would have to diffuse by 8 in a time that spreads it by 0.07. So the consensus point stays at the
// edge of the data, however much better the well is.
func TestConsensusPointWaitsForTheNoise(t *testing.T) {
	const edge, gamma = -0.81, 790
	p := problem(func(p *fp.Problem) {
		p.Model, p.Beta, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = fp.CBO, 0, 0.11, grid.Uniform(-1.13, edge), bowl(1, 0), gamma, 0.05
	})
	row := last(solve(t, p, fp.Settings{Tol: 1e-2, Times: ends}))
	within(t, "centre", row.Center, edge, 2/(gamma*2*(1-edge)))
}

// The tail reaches the well at 0 with the exponent γ·ΔF = 995 at t = 0.7²/(2σ²·995) = 0.00123, and as a float64 only at 0.0019.
func TestATailBelowUnderflowDrawsTheCentre(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Sigma2, p.Initial, p.Objective, p.Gamma, p.Time = 0, 0.2, grid.Uniform(0.7, 1.3), fp.FunctionOf(wells), 1020, 0.0015
	})
	rows := solve(t, p, fp.Settings{Times: []float64{0.001, 0.0015}}).Series
	within(t, "the well before", rows[1].Center, 1, 0.1)
	within(t, "the well after", rows[2].Center, 0, 0.1)
}

// From a Gaussian of mean μ and variance v, linear kq stays one, and c = μ/(1 + 2γv) under F = x². At the start, f(c) is e^−1250.
func TestCentreInAGaussianTailAtAnyGamma(t *testing.T) {
	const mean, sd, final = 2.5, 0.05, 0.3
	for _, gamma := range []float64{200, 1e4, 1e9} {
		p := problem(func(p *fp.Problem) {
			p.Beta, p.Domain, p.Initial, p.Objective, p.Gamma, p.Time = 0, [2]float64{-4, 6}, grid.Normal(mean, sd), bowl(0, 0), gamma, final
		})
		variance := func(t float64) float64 { return 0.125 + (sd*sd-0.125)*math.Exp(-2*t) }
		share := func(t float64) float64 { return 1 / (1 + 2*gamma*variance(t)) }
		want := mean * math.Exp(quad.Fixed(share, 0, final, 200, nil, 0)-final)
		rows := solve(t, p, fp.Settings{Times: ends}).Series
		within(t, "the first centre", rows[0].Center, mean*share(0), 1e-10)
		within(t, "the last centre", rows[1].Center, want*share(final), rows[1].CenterError)
		within(t, "V", rows[1].V, want*want+variance(final), rows[1].VError)
	}
}

// An implicit step sends a trace of mass ahead of the tail, which must not count at the wall either.
func TestTailTowardAMinimiserOnAWall(t *testing.T) {
	const gamma, final = 105, 1e-3
	for _, wall := range []fp.Wall{fp.Reflect, fp.Absorb} {
		p := problem(func(p *fp.Problem) {
			p.Beta, p.Initial, p.Objective, p.Gamma, p.Time = 0, grid.Uniform(2, 2.5), bowl(0, 0), gamma, final
		})
		far := last(solve(t, p, fp.Settings{Tol: 1e-3, Times: ends}))
		p.Domain[0], p.Walls[0] = 0, wall
		near := last(solve(t, p, fp.Settings{Tol: 1e-3, Times: ends}))
		within(t, "centre", near.Center, far.Center, near.CenterError+far.CenterError)
	}
}

func TestTailsThatCannotBeFollowedAreAnError(t *testing.T) {
	for cause, change := range map[string]func(*fp.Problem){
		"a cusp at the centre": func(p *fp.Problem) { p.Eta = 0.25 },
		"the initial density underflows": func(p *fp.Problem) {
			p.Initial = grid.Func(func(x float64) float64 { return math.Exp(-200 * (x - 2.5) * (x - 2.5)) })
		},
		"a trace of mass": func(p *fp.Problem) { // the drift empties the well, and the centre should go to 2/3
			p.Initial, p.Sigma2, p.Gamma = grid.Density{}, 0.002, 1e4
			p.Drift = fp.CoefficientOf(func(x, _ float64) float64 { return 10 * (2 - x) })
		},
	} {
		p := problem(func(p *fp.Problem) {
			p.Beta, p.Initial, p.Objective, p.Gamma = 0, grid.Uniform(2, 3), bowl(0, 0), 1e6
			change(p)
		})
		if _, err := fp.Solve(t.Context(), p, fp.Settings{Tol: 1e-2, Times: ends}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error with %q", err, cause)
		}
	}
}
