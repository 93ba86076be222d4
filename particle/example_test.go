package particle_test

import (
	"context"
	"fmt"
	"log"

	"fpsolve/fp"
	"fpsolve/particle"
)

// The paper's supercritical case, which blows up at t = 0.204. The equation has V(0.5) = 3.02.
func ExampleSimulate() {
	p := fp.DefaultProblem()
	p.Mass, p.Time = 12, 0.5
	result, err := particle.Simulate(context.Background(), p, particle.Settings{Seed: 1, Times: []float64{0.05}})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Series {
		fmt.Printf("V(%v) = %.0f\n", row.T, row.V)
	}
	// Output:
	// V(0) = 36
	// V(0.05) = 21
	// V(0.5) = 3
}
