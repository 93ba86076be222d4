package compare_test

import (
	"context"
	"fmt"
	"log"

	"fpsolve/compare"
	"fpsolve/fp"
)

// The paper's supercritical case, through its blow-up.
func ExampleRun() {
	p := fp.DefaultProblem()
	p.Mass, p.Time = 12, 0.3
	result, err := compare.Run(context.Background(), p, compare.Settings{PDE: fp.Settings{Tol: 1e-3}})
	if err != nil {
		log.Fatal(err)
	}
	b := result.Blowup
	fmt.Println(result.Verdict)
	fmt.Printf("the ball of radius %.1f fills at t = %.2f and %.2f; T* = %.3f\n", b.Radius, b.PDE, b.Particles, b.Limit)
	// Output:
	// agree
	// the ball of radius 0.3 fills at t = 0.16 and 0.16; T* = 0.204
}
