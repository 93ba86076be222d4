package steady_test

import (
	"fmt"
	"log"

	"fpsolve/steady"
)

// The paper's supercritical case: what the critical profile cannot hold sits at the centre.
func ExampleSolve() {
	state, err := steady.Solve(steady.Problem{Lambda: 1, Sigma2: 0.25, Alpha: 2.25, Beta: 1, Mass: 12})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: critical mass %.11f, condensate %.11f, V %.11f\n", state.Regime, state.CriticalMass, state.Condensate, state.V)
	// Output: supercritical: critical mass 6.26124606763, condensate 5.73875393237, V 0.12698416027
}

// Just above the critical exponent the offset is too small for a float64, and its logarithm stands in.
func ExampleSolve_tinyOffset() {
	state, err := steady.Solve(steady.Problem{Lambda: 1, Sigma2: 0.25, Alpha: 2.01, Beta: 1, Mass: 130})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: offset %g, its logarithm %.0f\n", state.Regime, state.Offset, state.LogOffset)
	// Output: subcritical: offset 0, its logarithm -992
}

func ExampleProblem_CriticalMassWithin() {
	mass, err := steady.Problem{Lambda: 1, Sigma2: 0.25, Alpha: 2.25, Beta: 1}.CriticalMassWithin(0.01)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", mass)
	// Output: 4.0639
}
