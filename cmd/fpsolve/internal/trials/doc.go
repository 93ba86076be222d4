// Package trials measures how far the error bars hold. Its tests solve seeded random problems through the command's flags, and
// compare the results with exact answers, with sharper runs, or with the independent solver in package plain.
//
//	go test ./cmd/fpsolve/internal/trials -v -timeout 0 -family drift,closed -problems 100 -seed 2
//
// A new family is a function from dice to a trial, listed in families.
package trials
