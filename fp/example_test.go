package fp_test

import (
	"context"
	"fmt"
	"log"

	"fpsolve/fp"
	"fpsolve/grid"
)

// The paper's supercritical case.
func ExampleSolve() {
	p := fp.DefaultProblem()
	p.Mass = 12
	result, err := fp.Solve(context.Background(), p, fp.Settings{Times: []float64{0.5}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("blow-up at %.4f\n", result.Blowup.Time)
	for _, row := range result.Series {
		fmt.Printf("t = %.1f: V = %.3f, condensate %.2f\n", row.T, row.V, row.Condensate)
	}
	// Output:
	// blow-up at 0.2039
	// t = 0.0: V = 36.000, condensate 0.00
	// t = 0.5: V = 3.022, condensate 2.92
	// t = 1.0: V = 0.895, condensate 4.57
}

// An objective makes the centre the consensus point.
func ExampleFunctionOf() {
	p := fp.DefaultProblem()
	p.Alpha, p.Mass, p.Domain, p.Initial = 1, 2, [2]float64{-1, 1}, grid.Uniform(-1, 1)
	p.Objective, p.Gamma = fp.FunctionOf(func(x float64) float64 { return (x - 0.9) * (x - 0.9) }), 20
	result, err := fp.Solve(context.Background(), p, fp.Settings{Times: []float64{0.2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("minimiser %.3f, consensus point %.3f and then %.3f\n", result.Minimizer, result.Series[1].Center, result.Series[2].Center)
	// Output: minimiser 0.900, consensus point 0.813 and then 0.833
}
