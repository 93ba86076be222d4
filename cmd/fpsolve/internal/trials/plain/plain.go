// Package plain solves mild Fokker–Planck problems in the plainest way, for tests to check the product against: central finite
// volumes on equal cells, extrapolated in the cell width. It shares no code with the product's solver.
//
// A new term is a field of [Problem] and a part of the rates in cells.go. A new result is an entry in cells.measure.
package plain

import (
	"errors"
	"math"
)

// Cells is the number on the coarsest mesh. Jumps in x and point masses must lie on its edges.
const Cells = 80

// Field sets dst[i] to a value at the position x[i], which lies y[i] from the centre, and at the time t.
type Field = func(dst, x, y []float64, t float64)

// Problem is ∂f/∂t = ∂/∂x [−b f (1 + β K f^α) + D H^s ∂/∂x (H^(2−s) f)], with b = Drift + ∫ Interaction(x, z) f(z) dz.
type Problem struct {
	Drift, H, K    Field
	Interaction    func(dst, x, z []float64) // may be nil
	D, Alpha, Beta float64
	Sense          float64 // s: 0 for Itô, 1 for Stratonovich and 2 for Fick

	Objective func(dst, x []float64) // nil keeps the centre at 0
	Gamma     float64

	Left, Right float64
	Absorbing   [2]bool
	Periodic    bool
	Dimensions  int // 1 on a line; otherwise x is the radius

	Initial Distribution
	Mass    float64
	Time    float64
	Stops   []float64 // increasing times at which a coefficient jumps

	Observable func(x float64) float64
}

// Estimate is a value with its absolute error.
type Estimate struct{ Value, Error float64 }

// ErrNotMild is returned for a problem that needs too many steps.
var ErrNotMild = errors.New("the problem is not mild")

// Solve returns V about 0, observed, center, absorbed_left and absorbed_right at the final time. It makes two Richardson
// extrapolations from three meshes, and takes their difference for the error.
func Solve(p Problem) (map[string]Estimate, error) {
	var runs [3]map[string]float64
	for k := range runs {
		c := newCells(&p, Cells<<k)
		state, err := integrate(c.eulerStep, c.initialState(), p.Stops, p.Time)
		if err != nil {
			return nil, err
		}
		runs[k] = c.measure(state)
	}
	estimates := map[string]Estimate{}
	for name := range runs[0] {
		rough, sharp := (4*runs[1][name]-runs[0][name])/3, (4*runs[2][name]-runs[1][name])/3
		estimates[name] = Estimate{sharp, math.Abs(sharp-rough) + 10*stepTol*(1+math.Abs(sharp))}
	}
	return estimates, nil
}
