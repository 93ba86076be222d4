package marginal_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/fp/marginal"
	"fpsolve/grid"

	"gonum.org/v1/gonum/mat"
)

func well(x float64) float64 { return x*x + 2.5*(1-math.Cos(2*math.Pi*x)) }

func ofPoints(f func(x []float64) float64) func([]float64, [][]float64) {
	return func(dst []float64, columns [][]float64) {
		x := make([]float64, len(columns))
		for i := range dst {
			for j := range x {
				x[j] = columns[j][i]
			}
			dst[i] = f(x)
		}
	}
}

func coordinate() fp.Problem {
	p := fp.DefaultProblem()
	p.Initial, p.Gamma, p.Time = grid.Normal(0.7, 0.4), 2, 0.5
	return p
}

func TestSeparableObjectiveReproducesSolve(t *testing.T) {
	one, settings := coordinate(), fp.Settings{Tol: 1e-3, Times: []float64{0.1}}
	one.Objective = fp.FunctionOf(well)
	want, err := fp.Solve(t.Context(), one, settings)
	if err != nil {
		t.Fatal(err)
	}
	sum := ofPoints(func(x []float64) (f float64) {
		for _, v := range x {
			f += well(v)
		}
		return f
	})
	for method, p := range map[marginal.Method]marginal.Problem{
		marginal.Separable:       {Dim: 2, Terms: []fp.Function{one.Objective, one.Objective}},
		marginal.Tensor:          {Dim: 2, Objective: sum},
		marginal.QuasiMonteCarlo: {Dim: 4, Objective: sum},
	} {
		p.Coordinate = coordinate()
		got, err := marginal.Solve(t.Context(), p, settings)
		if err != nil || got.Method != method {
			t.Fatalf("%s: %v, %+v", method, err, got)
		}
		for i, row := range got.Series {
			w := want.Series[i]
			for j := range p.Dim {
				if !(math.Abs(row.Center[j]-w.Center) <= row.CenterError[j]+w.CenterError) || !(math.Abs(row.V[j]-w.V) <= row.VError[j]+w.VError) {
					t.Errorf("%s: coordinate %d: got %+v, want %+v", method, j, row, w)
				}
			}
		}
	}
}

// With a linear drift and a quadratic objective the marginals stay Gaussian, and their means obey a linear ODE.
func TestCoupledGaussians(t *testing.T) {
	growing := func(t float64) float64 { return 12 * t }
	jumping := func(t float64) float64 { return 1 + 5*math.Floor(t/0.3) }
	for name, c := range map[string]struct {
		dim   int
		gamma func(t float64) float64
	}{
		"2": {2, nil}, "3": {3, nil}, "4": {4, nil},
		"2, growing": {2, growing}, "2, jumping": {2, jumping}, "4, jumping": {4, jumping},
	} {
		dim := c.dim
		t.Run(name, func(t *testing.T) {
			hessian := mat.NewDense(dim, dim, nil)
			for j := range dim {
				hessian.Set(j, j, 2+float64(j))
				if j > 0 {
					hessian.Set(j, j-1, 0.8)
					hessian.Set(j-1, j, 0.8)
				}
			}
			p := marginal.Problem{Coordinate: coordinate(), Dim: dim, Objective: ofPoints(func(x []float64) (f float64) {
				for j, v := range x {
					if f += (2 + float64(j)) * v * v / 2; j > 0 {
						f += 0.8 * v * x[j-1]
					}
				}
				return f
			})}
			p.Coordinate.Beta, p.Coordinate.Varying.Gamma = 0, c.gamma
			got, err := marginal.Solve(t.Context(), p, fp.Settings{Tol: 1e-2, Times: []float64{}})
			if err != nil {
				t.Fatal(err)
			}

			variance := func(t float64) float64 { return 0.125 + (0.16-0.125)*math.Exp(-2*t) }
			center := func(mean *mat.VecDense, t float64) *mat.VecDense {
				var system mat.Dense
				gamma, _ := p.Coordinate.GammaAt(t)
				system.Scale(gamma*variance(t), hessian)
				for j := range dim {
					system.Set(j, j, system.At(j, j)+1)
				}
				var c mat.VecDense
				if err := c.SolveVec(&system, mean); err != nil {
					panic(err)
				}
				return &c
			}
			const steps = 20000
			mean, dt := mat.NewVecDense(dim, nil), 0.5/steps
			for j := range dim {
				mean.SetVec(j, 0.7)
			}
			for step := range steps {
				pull := center(mean, float64(step)*dt)
				pull.SubVec(pull, mean)
				mean.AddScaledVec(mean, dt, pull)
			}
			last := got.Series[1]
			for j := range dim {
				c, v := center(mean, 0.5).AtVec(j), variance(0.5)+mean.AtVec(j)*mean.AtVec(j)
				if !(math.Abs(last.Center[j]-c) <= last.CenterError[j]+1e-5) || !(math.Abs(last.V[j]-v) <= last.VError[j]+1e-5) {
					t.Errorf("coordinate %d: got %+v, want centre %v and V %v", j, last, c, v)
				}
			}
		})
	}
}

func TestInvalidProblems(t *testing.T) {
	flat := ofPoints(func([]float64) float64 { return 0 })
	for name, p := range map[string]marginal.Problem{
		"dim":       {Dim: 0, Objective: flat},
		"objective": {Dim: 2, Objective: ofPoints(func([]float64) float64 { return math.NaN() })},
		"terms":     {Dim: 2, Terms: []fp.Function{fp.FunctionOf(well)}},
		"minimizer": {Dim: 2, Objective: flat, Minimizer: []float64{0}},
	} {
		p.Coordinate = coordinate()
		var input *fp.InputError
		if _, err := marginal.Solve(t.Context(), p, fp.Settings{}); !errors.As(err, &input) || input.Name != name {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func Example() {
	p := marginal.Problem{Coordinate: fp.DefaultProblem(), Dim: 2, Minimizer: []float64{1, 0.5}}
	p.Coordinate.Gamma = 2
	p.Objective = func(dst []float64, x [][]float64) {
		for i := range dst {
			a, b := x[0][i]-1, x[1][i]-0.5
			dst[i] = a*a + a*b + b*b
		}
	}
	result, err := marginal.Solve(context.Background(), p, fp.Settings{Tol: 1e-3, Times: []float64{}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s: consensus point %.2f\n", result.Method, result.Series[1].Center)
	// Output: tensor: consensus point [0.90 0.49]
}

// Once the densities are far narrower than the weight, the consensus point feels the tip of the cone.
func TestAConeAtTheMinimiserConverges(t *testing.T) {
	p := marginal.Problem{Coordinate: fp.DefaultProblem(), Dim: 2, Minimizer: []float64{0.73, 0.73}}
	p.Coordinate.Model, p.Coordinate.Alpha, p.Coordinate.Time = fp.CBO, 0.25, 5
	p.Objective = ofPoints(func(x []float64) float64 { return 3 * math.Hypot(x[0]-0.73, x[1]-0.73) })
	var rows []marginal.Row
	for _, tol := range []float64{1e-2, 1e-3} {
		result, err := marginal.Solve(t.Context(), p, fp.Settings{Tol: tol, Times: []float64{}})
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, result.Series[1])
	}
	if a, b := rows[0], rows[1]; !(math.Abs(a.V[0]-b.V[0]) <= a.VError[0]+b.VError[0]) {
		t.Errorf("V is %g ± %.1e and %g ± %.1e", a.V[0], a.VError[0], b.V[0], b.VError[0])
	}
}
