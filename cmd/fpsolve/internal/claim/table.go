//go:build ignore

// Table prints the comparison as it stands in docs/optimizer.md, and lets the choices that the paper leaves open vary.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"

	"fpsolve/cmd/fpsolve/internal/claim"
)

func main() {
	d := claim.Paper()
	flag.IntVar(&d.Settings.Runs, "runs", d.Settings.Runs, "runs in each cell")
	flag.Float64Var(&d.Settings.Gamma, "gamma", d.Settings.Gamma, "γ in the weights")
	flag.StringVar((*string)(&d.Settings.Boundary), "boundary", string(d.Settings.Boundary), "reflect, clip or open")
	flag.Parse()
	table, err := claim.Measure(context.Background(), d)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range table.Rows {
		fmt.Printf("| %s | %d | %s | %s | %s | %s | %s |\n", row.Objective, row.Particles,
			outcome(row.SLCBO), outcome(row.CBO), outcome(row.Control), percent(row.Saving), percent(row.ControlSaving))
	}
	fmt.Printf("| mean | | | | | %s | %s |\n", percent(table.Saving), percent(table.ControlSaving))
}

func outcome(o claim.Outcome) string {
	if o.Successes == 0 {
		return "0"
	}
	return fmt.Sprintf("%d in %.0f", o.Successes, o.SuccessfulIterations.Value)
}

func percent(e claim.Estimate) string {
	if math.IsNaN(e.Value) {
		return ""
	}
	return fmt.Sprintf("%.1f (%.1f, %.1f)", 100*e.Value, 100*e.Low, 100*e.High)
}
