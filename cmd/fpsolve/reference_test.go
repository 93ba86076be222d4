package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
)

// referenceCase is a command with values that were computed independently of fpsolve; its source says how.
type referenceCase struct {
	Name   string
	Args   []string
	Expect []expectation
	// Before is a command to run first. It saves its result as "saved", which Args may name.
	Before string
	// OrFails lets the command exit 1, if its estimates then cover the errors or are null.
	OrFails bool `json:"or_fails"`
}

// expectation holds either a Value with a tolerance, or what the result Equals.
type expectation struct {
	Path       string
	Value      *float64
	Rtol, Atol float64
	Doubt      *float64 // the error of Value itself
	Equals     any
}

func referenceCases(tb testing.TB) []referenceCase {
	var cases []referenceCase
	text, err := os.ReadFile("../../testdata/reference.json")
	if err == nil {
		err = json.Unmarshal(text, &cases)
	}
	if err != nil || len(cases) == 0 {
		tb.Fatalf("no reference cases: %v", err)
	}
	return cases
}

// run returns the command's JSON, and whether it failed where it may.
func (c referenceCase) run(tb testing.TB) (text string, gaveUp bool) {
	var stdout, stderr bytes.Buffer
	if c.Before != "" {
		folder := filepath.Join(tb.TempDir(), "saved")
		moved := func(args []string) []string {
			args = slices.Clone(args)
			args[slices.Index(args, "saved")] = folder
			return args
		}
		referenceCase{Args: moved(strings.Fields(c.Before))}.run(tb)
		c.Args = moved(c.Args)
	}
	code := cli.Run(tb.Context(), append(c.Args, "--json"), console.Console{Stdout: &stdout, Stderr: &stderr})
	if gaveUp = c.OrFails && code == exit.Failed; code != exit.Done && !gaveUp {
		tb.Fatalf("fpsolve %s: exit %d: %s", strings.Join(c.Args, " "), code, &stderr)
	}
	return stdout.String(), gaveUp
}

func TestReference(t *testing.T) {
	for _, c := range referenceCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			text, gaveUp := c.run(t)
			result := parse(t, text)
			for _, want := range c.Expect {
				result.checkExpectation(want, gaveUp)
			}
			if c.Args[0] == "solve" {
				result.checkInvariants(gaveUp)
			}
		})
	}
}

var estimated = regexp.MustCompile(`\.(V|condensate|center|observed|f|absorbed_left|absorbed_right)(\.\d+)?$`)

// errorPath is that of the estimate for a value, or "" if it has none.
func (p parsed) errorPath(path string) string {
	switch {
	case p.value("command") != "solve":
	case path == "blowup.time":
		return "blowup.error"
	case estimated.MatchString(path):
		return estimated.ReplaceAllString(path, ".${1}_error${2}")
	}
	return ""
}

func (p parsed) checkExpectation(want expectation, gaveUp bool) {
	if want.Value == nil {
		if got := p.value(want.Path); got != want.Equals {
			p.Errorf("%s is %v, want %v", want.Path, got, want.Equals)
		}
		return
	}
	errorPath := p.errorPath(want.Path)
	if gaveUp && (errorPath == "" || p.value(errorPath) == nil) {
		return
	}
	got := p.number(want.Path)
	miss, allowed := math.Abs(got-*want.Value), cmp.Or(want.Atol, want.Rtol*math.Abs(*want.Value))
	if !gaveUp && !(miss <= allowed) {
		p.Errorf("%s is %.12g, want %v within %.1e", want.Path, got, *want.Value, allowed)
	}
	if errorPath == "" {
		return
	}
	estimate := p.number(errorPath)
	covered := 2*estimate + allowed/4 // a quarter of the tolerance stands for a doubt that is not stated
	widest := 1.01 * p.number("settings.tol") * p.scale(want.Path)
	if want.Doubt != nil {
		covered, widest = estimate+*want.Doubt, 2*allowed
	}
	if miss > covered {
		p.Errorf("%s is off by %.1e but claims %.1e", want.Path, miss, estimate)
	}
	if !gaveUp && estimate > widest {
		p.Errorf("%s has an error estimate of %.1e, over --tol", want.Path, estimate)
	}
}

// scale is what --tol is relative to in a value.
func (p parsed) scale(path string) float64 {
	switch mass := p.number("settings.mass"); {
	case strings.HasSuffix(path, ".condensate"), strings.Contains(path, ".absorbed"), strings.Contains(path, ".observed"):
		return mass
	case strings.HasSuffix(path, ".center"):
		return math.Sqrt(p.number("series.0.V") / mass)
	}
	return math.Abs(p.number(path))
}

func (p parsed) checkInvariants(gaveUp bool) {
	if got := p.value("converged"); got != !gaveUp {
		p.Errorf("converged is %v", got)
	}
	for i := range int(p.number("series.length")) {
		row := parsed{p.T, p.value(fmt.Sprint("series.", i))}
		whole := row.number("mass") + row.number("absorbed_left") + row.number("absorbed_right")
		if drift := whole/p.number("settings.mass") - 1; row.number("min") < 0 || !(math.Abs(drift) <= 1e-12) {
			p.Fatalf("at t = %v the least density is %v, and the mass is off by %.1e", row.number("t"), row.number("min"), drift)
		}
	}
}

// BenchmarkReference times each reference command, from its flags to its JSON.
func BenchmarkReference(b *testing.B) {
	for _, c := range referenceCases(b) {
		b.Run(c.Name, func(b *testing.B) {
			for b.Loop() {
				c.run(b)
			}
		})
	}
}
