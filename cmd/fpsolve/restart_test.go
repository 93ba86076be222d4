package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

// Cells hold a density in many dimensions less well than one on a line, and the error bars of a restart must say so.
// Under dX = −X dt + √2 dB, V is d + (V(0) − d) e^(−2t).
func TestRestartsInManyDimensions(t *testing.T) {
	for _, d := range []float64{3, 20, 100} {
		equation := fmt.Sprintf(" --radial %v --drift -x --sigma2 2 --domain 0,20 --out", d)
		for first, want := range map[string]float64{
			"steady": d,
			"solve --initial normal(0,0.5) --time 0.5 --at 0.5": d - 0.75*d*math.Exp(-1),
		} {
			dir := filepath.Join(t.TempDir(), "first")
			mustRun(t, append(strings.Fields(first+equation), dir)...)
			next := parse(t, mustRun(t, "solve", dir, "--initial", dir, "--time", "0.1", "--at", "0.1", "--json"))
			next.covers("series.0.V", want, 0)
			next.covers("series.@0.1.V", d+(want-d)*math.Exp(-0.2), 0)
		}
	}
}
