package fp_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

func observable(φ func(x, y, t float64) float64) fp.Observable {
	return func(dst, x, y []float64, t float64) {
		for i := range dst {
			dst[i] = φ(x[i], y[i], t)
		}
	}
}

func indicator(from, to float64) fp.Observable {
	return observable(func(x, _, _ float64) float64 {
		if from < x && x < to {
			return 1
		}
		return 0
	})
}

// covered requires a bar that reaches the exact value, but for rounding, and is no wider than the given width.
func covered(t *testing.T, what string, got, bar, want, widest float64) {
	t.Helper()
	within(t, what, got, want, bar+1e-13*math.Abs(want)+1e-15)
	if !(bar <= widest) {
		t.Errorf("%s has a bar of %.2g, above %.2g", what, bar, widest)
	}
}

// ornsteinUhlenbeck returns a linear problem whose walls are out of reach, and its solution.
func ornsteinUhlenbeck() (fp.Problem, func(t float64) distuv.Normal) {
	p := problem(func(p *fp.Problem) {
		p.Beta, p.Center, p.Domain, p.Initial = 0, 0.25, [2]float64{-4, 4}, grid.Normal(1, 0.2)
	})
	return p, func(t float64) distuv.Normal {
		return distuv.Normal{Mu: 0.25 + 0.75*math.Exp(-t), Sigma: math.Sqrt(0.125 - 0.085*math.Exp(-2*t))}
	}
}

func TestObservablesOfAGaussian(t *testing.T) {
	p, exact := ornsteinUhlenbeck()
	for _, tol := range []float64{1e-3, 1e-6, 1e-9} {
		t.Run(fmt.Sprint(tol), func(t *testing.T) {
			result := solve(t, p, fp.Settings{Tol: tol, Times: []float64{0.01, 0.1, 0.5}, Radii: []float64{0.6}, Observables: []fp.Observable{
				observable(func(x, _, _ float64) float64 { return math.Cos(3 * x) }),
				observable(func(_, y, t float64) float64 { return (1 + t) * y }),
				indicator(0.3137, 1.0421),
			}})
			for i, row := range result.Series {
				n := exact(row.T)
				for k, want := range []float64{
					math.Cos(3*n.Mu) * math.Exp(-4.5*n.Variance()), (1 + row.T) * (n.Mu - p.Center), n.CDF(1.0421) - n.CDF(0.3137),
				} {
					o := result.Observed[k]
					covered(t, fmt.Sprintf("observable %d at t = %v", k, row.T), o.Value[i], o.Error[i], want, tol)
				}
				ball := result.Balls[0]
				covered(t, fmt.Sprint("the ball at t = ", row.T), ball.Mass[i], ball.Error[i], n.CDF(0.85)-n.CDF(-0.35), 10*tol)
			}
		})
	}
}

func TestPointsOfAGaussian(t *testing.T) {
	p, exact := ornsteinUhlenbeck()
	points := append(floats.Span(make([]float64, 41), -0.5, 2), 4, p.Center, -4) // unsorted, and with the walls
	for _, tol := range []float64{1e-3, 1e-6, 1e-9} {
		t.Run(fmt.Sprint(tol), func(t *testing.T) {
			profiles := solve(t, p, fp.Settings{Tol: tol, Times: ends, Snapshots: []float64{0.1}, Points: points}).Profiles
			if len(profiles) != 3 || profiles[1].T != 0.1 || !floats.Equal(profiles[1].X, points) {
				t.Fatalf("got %+v", profiles)
			}
			for _, profile := range profiles {
				for i, x := range points {
					want := exact(profile.T).Prob(x)
					covered(t, fmt.Sprintf("f(%.4g, %v)", x, profile.T), profile.F[i], profile.FError[i], want, 1.01*tol*max(want, 0.125))
				}
			}
		})
	}
}

// The steady state is the critical profile, with the rest of the mass at the centre.
func TestValuesBesideACondensate(t *testing.T) {
	const tol, radius = 1e-5, 0.2
	p := problem(func(p *fp.Problem) { p.Alpha, p.Mass, p.Center, p.Time = 3, 6, 0.5, 30 })
	critical := func(y float64) float64 { return 1 / math.Cbrt(math.Expm1(12*y*y)) }
	deficit := func(y float64) float64 { return (1 - math.Exp(-y*y*y*y)) * critical(y) }
	result := solve(t, p, fp.Settings{Tol: tol, Times: ends, Points: []float64{0.5, 0.49, 0.7, -0.3}, Observables: []fp.Observable{
		indicator(0.5-radius, 0.5+radius),
		observable(func(_, y, _ float64) float64 { return math.Exp(-y * y * y * y) }),
	}})
	for k, outside := range []float64{2 * quad.Fixed(critical, radius, 3, 200, nil, 0), 2 * quad.Fixed(deficit, 0, 3, 400, nil, 0)} {
		o := result.Observed[k]
		covered(t, fmt.Sprint("observable ", k), o.Value[1], o.Error[1], p.Mass-outside, tol*p.Mass)
	}
	final := result.Profiles[1]
	if !math.IsNaN(final.F[0]) || !math.IsNaN(final.FError[0]) {
		t.Errorf("the density on the condensate is %v ± %v", final.F[0], final.FError[0])
	}
	for i := 1; i < len(final.X); i++ {
		want := critical(final.X[i] - p.Center)
		covered(t, fmt.Sprintf("f(%v)", final.X[i]), final.F[i], final.FError[i], want, 1.01*tol*max(want, 1))
	}
}

func TestExtremesLieWithinTheirBars(t *testing.T) {
	for _, tol := range []float64{1e-3, 1e-5, 1e-8} {
		t.Run(fmt.Sprint("a moving peak at ", tol), func(t *testing.T) {
			p, exact := ornsteinUhlenbeck()
			for _, row := range solve(t, p, fp.Settings{Tol: tol}).Series {
				n := exact(row.T)
				covered(t, fmt.Sprint("max at t = ", row.T), row.Max, row.MaxError, n.Prob(n.Mu), 100*tol*row.Max)
				covered(t, fmt.Sprint("min at t = ", row.T), row.Min, row.MinError, 0, 100*tol*row.Max)
			}
		})
		t.Run(fmt.Sprint("least on a wall at ", tol), func(t *testing.T) {
			p := problem(func(p *fp.Problem) { p.Beta, p.Sigma2, p.Domain, p.Time = 0, 2, [2]float64{-1, 1.5}, 30 })
			n, row := distuv.UnitNormal, last(solve(t, p, fp.Settings{Tol: tol, Times: ends}))
			inside := n.CDF(1.5) - n.CDF(-1)
			covered(t, "max", row.Max, row.MaxError, n.Prob(0)/inside, 100*tol*row.Max)
			covered(t, "min", row.Min, row.MinError, n.Prob(1.5)/inside, 100*tol*row.Max)
		})
	}
}

func TestInvalidRequests(t *testing.T) {
	of := func(φ func(x, y, t float64) float64) fp.Settings {
		return fp.Settings{Observables: []fp.Observable{observable(φ)}}
	}
	for what, c := range map[string]struct {
		name     string
		settings fp.Settings
	}{
		"a point beyond the right wall": {"x", fp.Settings{Points: []float64{0, 3.001}}},
		"a point beyond the left wall":  {"x", fp.Settings{Points: []float64{-3.001}}},
		"a point that is NaN":           {"x", fp.Settings{Points: []float64{math.NaN()}}},
		"no function":                   {"observe", fp.Settings{Observables: []fp.Observable{nil}}},
		"NaN on one side":               {"observe", of(func(x, _, _ float64) float64 { return math.Sqrt(x) })},
		"overflow":                      {"observe", of(func(x, _, _ float64) float64 { return math.Exp(1000 * x) })},
		"NaN later on":                  {"observe", of(func(_, _, t float64) float64 { return math.Sqrt(0.5 - t) })},
	} {
		_, err := fp.Solve(t.Context(), fp.DefaultProblem(), c.settings)
		if input := (*fp.InputError)(nil); !errors.As(err, &input) || input.Name != c.name {
			t.Errorf("%s: got %v, want an error about %s", what, err, c.name)
		}
	}
}
