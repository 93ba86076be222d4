package optimize_test

import (
	"context"
	"fmt"
	"log"
	"math"

	gonum "gonum.org/v1/gonum/optimize"

	"fpsolve/particle/optimize"
)

func ExampleMinimize() {
	// A bowl about (1, 250) with ripples, in a box whose sides differ greatly.
	problem := optimize.Problem{
		Dim:    2,
		Bounds: [][2]float64{{-5, 5}, {0, 1000}},
		Objective: optimize.ObjectiveOf(func(x []float64) float64 {
			u, v := x[0]-1, (x[1]-250)/100
			return u*u + v*v + 3*(1-math.Cos(9*u)*math.Cos(7*v))
		}),
	}
	result, err := optimize.Minimize(context.Background(), problem, optimize.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f, stopped on %s\n", result.Best.X, result.Best.Stop)
	// Output: [1.000 250.000], stopped on variance
}

func ExampleBuiltin() {
	problem, err := optimize.Builtin("ackley", 20, 0.73)
	if err != nil {
		log.Fatal(err)
	}
	settings := optimize.DefaultSettings()
	settings.Runs = 4
	result, err := optimize.Minimize(context.Background(), problem, settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("success rate", result.SuccessRate)
	// Output: success rate 1
}

func ExampleGonumMethod() {
	rastrigin := gonum.Problem{Func: func(x []float64) (sum float64) {
		for _, v := range x {
			y := v - 0.73
			sum += 10 + y*y - 10*math.Cos(2*math.Pi*y)
		}
		return sum
	}}
	result, err := gonum.Minimize(rastrigin, []float64{2, -1, 0}, nil, &optimize.GonumMethod{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %v\n", result.X, result.Status)
	// Output: [0.730 0.730 0.730] MethodConverge
}
