package optimize

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"fpsolve/fp"
	"fpsolve/fp/marginal"
)

// valley is not a sum of terms of one coordinate each. It is least at (1, −0.7).
func valley(dst []float64, x [][]float64) {
	for i := range dst {
		a, b := x[0][i]-1, x[1][i]+0.7*x[0][i]
		dst[i] = a*a/2 + b*b
	}
}

// The two sides share no numerics: the swarm has histograms and random steps, the equations finite volumes and quadrature.
func TestLargeSwarmFollowsTheMarginals(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	const (
		steps, runs = 400, 12
		studentsT   = 4.44 // two-sided 99.9% for 11 degrees of freedom
	)
	e := fp.Problem{Model: fp.CBO, Lambda: 1, Sigma2: 0.5, Alpha: 1, Beta: 1, Mass: 3, Domain: [2]float64{-3, 3}, Time: 0.4, Gamma: 1}
	minimizer := []float64{1, -0.7}
	solve := func(e fp.Problem) []float64 {
		r, err := marginal.Solve(t.Context(), marginal.Problem{Coordinate: e, Dim: 2, Objective: valley, Minimizer: minimizer},
			fp.Settings{Tol: 1e-4, Times: []float64{e.Time}})
		if err != nil || r.Method != marginal.Tensor || r.Blowup[0] != nil || r.Blowup[1] != nil {
			t.Fatal(r, err)
		}
		last := r.Series[len(r.Series)-1]
		return slices.Concat(last.Center, last.V)
	}
	want := solve(e)

	samples := make([][]float64, len(want))
	for seed := range uint64(runs) {
		for k, value := range swarmAtTheEnd(t, e, minimizer, steps, seed) {
			samples[k] = append(samples[k], value)
		}
	}
	classical := e
	classical.Beta = 0
	withoutDensity := solve(classical)
	for k, name := range []string{"c1", "c2", "V1", "V2"} {
		got, deviation := stat.MeanStdDev(samples[k], nil)
		allowed := studentsT * deviation / math.Sqrt(runs)
		t.Logf("%s: swarm %.4f ± %.4f, equation %.4f, with β = 0 %.4f", name, got, allowed, want[k], withoutDensity[k])
		if !(math.Abs(got-want[k]) <= allowed) {
			t.Errorf("%s disagrees", name)
		}
		if name[0] == 'V' && !(math.Abs(withoutDensity[k]-want[k]) > 10*allowed) {
			t.Errorf("%s is too noisy to show the superlinear drift", name)
		}
	}
}

// swarmAtTheEnd returns the consensus point and then each coordinate's V at the equation's final time.
func swarmAtTheEnd(t *testing.T, e fp.Problem, minimizer []float64, steps int, seed uint64) []float64 {
	s := Settings{Lambda: e.Lambda, Sigma2: e.Sigma2, Alpha: e.Alpha, Beta: e.Beta, Mass: e.Mass, Gamma: e.Gamma,
		Dt: e.Time / float64(steps), Bins: 200, Particles: 50_000, MaxIterations: steps + 1, Seed: seed}
	v, moves := make([]float64, len(minimizer)), 0
	watch := func(dst []float64, columns [][]float64) error {
		if moves == steps {
			for j, x := range columns {
				v[j] = e.Mass * stat.MomentAbout(2, x, minimizer[j], nil)
			}
		}
		moves++
		valley(dst, columns)
		return nil
	}
	result := mustMinimize(t, Problem{Dim: len(minimizer), Objective: watch}, s)
	if len(result.Warnings) > 0 { // such as a shortened step, which would end the run early
		t.Fatal(result.Warnings)
	}
	return slices.Concat(result.Best.Consensus, v)
}
