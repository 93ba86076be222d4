package fp_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

// Under the drift −x + u(t) the mean is ∫ e^(s−t) u(s) ds.
func TestMeanFollowsAnyForcing(t *testing.T) {
	const tol = 1e-5
	square := 0.0
	for k := range 20 {
		square += math.Pow(-1, float64(k)) * (math.Exp(float64(k+1)/20-1) - math.Exp(float64(k)/20-1))
	}
	for name, c := range map[string]struct {
		forcing func(t float64) float64
		mean    float64
	}{
		"a short pulse":  {func(t float64) float64 { return 50 * (sign(t-0.498) - sign(t-0.502)) }, 100 * (math.Exp(-0.498) - math.Exp(-0.502))},
		"a smooth pulse": {func(t float64) float64 { return 50 * math.Exp(-math.Pow((t-0.7)/0.004, 2)) }, 0.2 * math.SqrtPi * math.Exp(-0.3+4e-6)},
		"a square wave":  {func(t float64) float64 { return sign(math.Sin(20 * math.Pi * t)) }, square},
		"a fast wave":    {func(t float64) float64 { return math.Sin(50 * t) }, (math.Sin(50) - 50*math.Cos(50) + 50/math.E) / 2501},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := problem(func(p *fp.Problem) {
				p.Beta, p.Domain, p.Initial = 0, [2]float64{-5, 5}, grid.Normal(0, 0.3)
				p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return c.forcing(t) - x })
			})
			mean, bar := lastObserved(solve(t, p, fp.Settings{Tol: tol, Times: ends, Observables: moment(identity)}))
			covered(t, "the mean", mean, bar, c.mean, tol)
		})
	}
}

// With H = |y|^η the steady state is |y|^(−2ηθ) exp(−|y|^p/(pD)), where p = 2 − 2η, and θ is 1, ½ or 0.
func TestEachSenseOfTheNoiseHasItsOwnSteadyState(t *testing.T) {
	const eta, power, diffusion = 0.25, 1.5, 0.125
	for noise, θ := range map[fp.Noise]float64{fp.Ito: 1, fp.Stratonovich: 0.5, fp.Fick: 0} {
		p := problem(func(p *fp.Problem) { p.Beta, p.Eta, p.Noise, p.Time, p.Domain = 0, eta, noise, 20, [2]float64{-4, 4} })
		end, s := last(solve(t, p, fp.Settings{Tol: 1e-6, Times: ends})), 1-2*eta*θ
		want := math.Pow(power*diffusion, 2/power) * math.Gamma((s+2)/power) / math.Gamma(s/power)
		covered(t, string(noise)+": V", end.V, end.VError, want, 1e-6*want)
	}
}

func TestSquareRootProcessKeepsItsMeanOnEitherSideOfFellersCondition(t *testing.T) {
	for _, rate := range []float64{0.1, 0.5} {
		p := drifting(func(x float64) float64 { return rate * (1 - x) }, func(p *fp.Problem) {
			p.H, p.Sigma2 = fp.CoefficientOf(func(x, _ float64) float64 { return math.Sqrt(x) }), 0.5
			p.Domain, p.Initial, p.Time = [2]float64{0, 30}, grid.Delta(1.5), 2
		})
		mean, bar := lastObserved(solve(t, p, fp.Settings{Tol: 1e-6, Times: ends, Observables: moment(identity)}))
		covered(t, "the mean", mean, bar, 1+0.5*math.Exp(-2*rate), 2e-6)
	}
}

// The kernel 2(z − x) keeps the mean, and pulls as −2ρ(x − mean) does. The sign's kernel has the steady state ρ² sech²(ρx/2D)/4D.
func TestInteractionsWithKnownAnswers(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Mass, p.Domain, p.Initial = 0, 1.5, [2]float64{-3, 4}, grid.Normal(0.4, 0.4)
		p.Interaction = fp.KernelOf(func(x, z float64) float64 { return 2 * (z - x) })
	})
	end, variance := last(solve(t, p, fp.Settings{Tol: 1e-8, Times: ends})), 0.125/3+(0.16-0.125/3)*math.Exp(-6)
	covered(t, "V under a linear kernel", end.V, end.VError, 1.5*(0.16+variance), 1e-8)

	p.Interaction, p.Time = fp.KernelOf(func(x, z float64) float64 { return sign(z - x) }), 10
	end, variance = last(solve(t, p, fp.Settings{Times: ends})), math.Pow(math.Pi*0.125/1.5, 2)/3
	covered(t, "V under a kernel that jumps", end.V, end.VError, 1.5*(0.16+variance), 1e-4)
}

// In the frame of the jump the drift is ½ on the left and −3/2 on the right, and the density settles to two exponentials.
func TestJumpThatMovesIsFollowed(t *testing.T) {
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Domain, p.Initial, p.Time = 0, [2]float64{-5, 10}, grid.Normal(0, 0.3), 16
		p.Varying.Drift = fp.FieldOf(func(x, _, t float64) float64 { return sign(t/2 - x) })
	})
	mean, bar := lastObserved(solve(t, p, fp.Settings{Times: ends, Observables: moment(identity)}))
	covered(t, "the mean", mean, bar, 8-1.0/6, 8e-4)
}

// Whatever H is, the drift 0.3 − x gives the mean m′ = 0.3 − m. Each H here ends at 0, where mass sticks for a while.
func TestDriftFreesMassFromTheEdgeOfTheNoise(t *testing.T) {
	for name, h := range map[string]func(x float64) float64{
		"a jump":            func(x float64) float64 { return max(sign(x), 0) },
		"a root":            func(x float64) float64 { return math.Sqrt(max(x, 0)) },
		"a root both ways":  func(x float64) float64 { return math.Sqrt(math.Abs(x)) },
		"a steeper of them": func(x float64) float64 { return math.Pow(max(x, 0), 0.4) },
	} {
		p := drifting(func(x float64) float64 { return 0.3 - x }, func(p *fp.Problem) {
			p.H, p.Sigma2 = fp.CoefficientOf(func(x, _ float64) float64 { return h(x) }), 1
			p.Domain, p.Initial, p.Time = [2]float64{-12, 20}, grid.Normal(-1, 0.2), 3
		})
		mean, bar := lastObserved(solve(t, p, fp.Settings{Times: ends, Observables: moment(identity)}))
		covered(t, name+": the mean", mean, bar, 0.3-1.3*math.Exp(-3), 1e-4)
	}
}

func TestMassInAFarWellIsObservedFromTheStart(t *testing.T) {
	p := drifting(func(x float64) float64 { return x - x*x*x }, func(p *fp.Problem) { p.Initial, p.Time = grid.Normal(-1, 0.1), 400 })
	right, bar := lastObserved(solve(t, p, fp.Settings{Observables: []fp.Observable{indicator(0, 3)}}))
	covered(t, "the mass on the right", right, bar, 0.5, 1e-4)
}

func TestFermionsStayUnderTheirLimit(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Alpha, p.Beta, p.Mass, p.Sigma2, p.Time = 1, -1, 3, 0.05, 30 })
	r := solve(t, p, fp.Settings{Points: []float64{1.5}})
	for _, row := range r.Series {
		if row.Max > 1+row.MaxError {
			t.Errorf("at t = %v the density is %v ± %.1g", row.T, row.Max, row.MaxError)
		}
	}
	// Sommerfeld's expansion gives the chemical potential; its next term is below 1e-6.
	μ := 1.125 * (1 + math.Pow(math.Pi*0.025/1.125, 2)/12)
	within(t, "f at Fermi's edge", r.Profiles[1].F[0], 1/(1+math.Exp((1.125-μ)/0.025)), 1e-4)
}

func TestDriftWithAPoleIsRefused(t *testing.T) {
	_, err := fp.Solve(t.Context(), drifting(func(x float64) float64 { return 1 / (x - 0.3) }, func(*fp.Problem) {}), fp.Settings{})
	if input := (*fp.InputError)(nil); !errors.As(err, &input) || input.Name != "drift" || !strings.Contains(err.Error(), "0.3") {
		t.Errorf("got %v", err)
	}
}
