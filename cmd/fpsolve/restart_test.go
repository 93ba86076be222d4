package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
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

// However little time is left, T* keeps the error of the run before. The bars must cover the unbroken run, and stay near the
// tolerance unless a warning says otherwise.
func TestRestartsShortlyBeforeBlowup(t *testing.T) {
	for name, c := range map[string]struct {
		equation, initial string
		shares            [][]float64 // of T*, at which each chain of runs is broken
	}{
		"kq":     {"--alpha 3 --mass 3", "normal(0,0.5)", [][]float64{{0.9}, {0.99}, {0.9999}, {0.5, 0.9, 0.99, 0.999}}},
		"cbo":    {"--model cbo --alpha 3 --mass 4", "uniform", [][]float64{{0.9}, {0.999}, {0.9, 0.99}}},
		"cusp":   {"--model cbo --alpha 1 --mass 2", "normal(0,0.5)", [][]float64{{0.5}, {0.9}, {0.999}}},
		"radial": {"--radial 3 --alpha 1 --sigma2 2 --mass 80 --domain 0,8", "normal(0,1)", [][]float64{{0.99}, {0.999}}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solve := func(initial string, final float64, more ...string) parsed {
				args := strings.Fields(fmt.Sprintf("solve %s --time %v --json", c.equation, final))
				return parse(t, mustRun(t, slices.Concat(args, []string{"--initial", initial}, more)...))
			}
			blowup := solve(c.initial, 0.5, "--tol", "1e-6").number("blowup.time")
			for _, shares := range c.shares {
				initial, now := c.initial, 0.0
				for _, share := range shares {
					dir := filepath.Join(t.TempDir(), "saved")
					solve(initial, share*blowup-now, "--out", dir)
					initial, now = dir, share*blowup
				}
				left := blowup - now
				times := []float64{0.5 * left, 1.1 * left, 5 * left}
				got := solve(initial, times[2], "--at", fmt.Sprintf("%v,%v", times[0], times[1]), "--every", fmt.Sprint(times[2]))
				want := solve(c.initial, now+times[2], "--at", fmt.Sprintf("%v,%v,%v", now, now+times[0], now+times[1]), "--every", "100", "--tol", "1e-6")
				bar, warned := got.number("blowup.error"), strings.Contains(fmt.Sprint(got.value("warnings")), "does not resolve its peak")
				if miss := math.Abs(got.number("blowup.time") - left); !(miss <= bar && (bar < 1e-3*blowup || warned)) {
					t.Errorf("after %v, T* is off by %.1e, with an error of %.1e", shares, miss, bar)
				}
				for row := range 4 {
					for _, key := range []string{"V", "condensate", "max"} {
						ours, sharp := fmt.Sprintf("series.%d.%s", row, key), fmt.Sprintf("series.%d.%s", row+1, key)
						if key == "max" && (got.value(ours) == nil || want.value(sharp) == nil) {
							continue
						}
						miss, bar := math.Abs(got.number(ours)-want.number(sharp)), got.number(ours+"_error")+want.number(sharp+"_error")
						if !(miss <= bar) {
							t.Errorf("after %v, %s is off by %.1e, with an error of %.1e", shares, ours, miss, bar)
						}
					}
				}
			}
		})
	}
}

// A state that has settled has no error in time, however long its run was.
func TestARestartFromASettledStateKeepsTheDigitsOfBlowup(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "settled")
	mustRun(t, "solve", "--mass", "2", "--time", "1000", "--out", dir)
	next := parse(t, mustRun(t, "solve", "--initial", dir, "--mass", "12", "--time", "0.01", "--json"))
	if relative := next.number("blowup.error") / next.number("blowup.time"); !(relative < 1e-3) {
		t.Errorf("T* has a relative error of %v", relative)
	}
}
