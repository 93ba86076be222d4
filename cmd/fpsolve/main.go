// Command fpsolve solves the superlinear Fokker–Planck equations of consensus-based optimisation through blow-up,
// simulates their particle systems, and optimises with them. Run "fpsolve --help" for its commands.
//
// Data flow one way through the packages in internal: cli reads the arguments and the case file, settings checks
// them, command calls the library, report describes the result, and output prints and stores it.
package main

import (
	"os"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/interrupt"
)

func main() {
	os.Exit(cli.Run(interrupt.Context(), os.Args[1:], console.Console{Stdout: os.Stdout, Stderr: os.Stderr}))
}
