package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

// referenceCase is a command with values that were computed independently of fpsolve; its source says how.
type referenceCase struct {
	Name   string
	Args   []string
	Expect []expectation
}

// expectation holds either a Value with a tolerance, or what the result Equals.
type expectation struct {
	Path       string
	Value      *float64
	Rtol, Atol float64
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

func TestReference(t *testing.T) {
	for _, c := range referenceCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			result := parse(t, mustRun(t, append(c.Args, "--json")...))
			for _, want := range c.Expect {
				result.checkExpectation(want)
			}
			if c.Args[0] == "solve" {
				result.checkInvariants()
			}
		})
	}
}

func (p parsed) checkExpectation(want expectation) {
	if want.Value == nil {
		if got := p.value(want.Path); got != want.Equals {
			p.Errorf("%s is %v, want %v", want.Path, got, want.Equals)
		}
		return
	}
	got := p.number(want.Path)
	miss, allowed := math.Abs(got-*want.Value), cmp.Or(want.Atol, want.Rtol*math.Abs(*want.Value))
	if !(miss <= allowed) {
		p.Errorf("%s is %.10g, want %v within %.1e", want.Path, got, *want.Value, allowed)
	}
	if p.value("command") != "solve" {
		return
	}
	mass, errorPath, scale := p.number("settings.mass"), want.Path+"_error", got
	switch want.Path[strings.LastIndex(want.Path, ".")+1:] {
	case "V":
	case "time":
		errorPath = "blowup.error"
	case "condensate":
		scale = mass
	case "center":
		scale = math.Sqrt(p.number("series.0.V") / mass)
	default:
		return
	}
	estimate := p.number(errorPath)
	if miss > 2*estimate+allowed/4 { // a quarter of the tolerance is the reference's own doubt
		p.Errorf("%s is off by %.1e but claims %.1e", want.Path, miss, estimate)
	}
	if estimate > 1.01*p.number("settings.tol")*scale {
		p.Errorf("%s has an error estimate of %.1e, over --tol", want.Path, estimate)
	}
}

func (p parsed) checkInvariants() {
	if p.value("converged") != true {
		p.Error("not converged")
	}
	for i := range int(p.number("series.length")) {
		row := parsed{p.T, p.value(fmt.Sprint("series.", i))}
		if drift := row.number("mass")/p.number("settings.mass") - 1; row.number("min") < 0 || !(math.Abs(drift) <= 1e-12) {
			p.Fatalf("at t = %v the least density is %v, and the mass is off by %.1e", row.number("t"), row.number("min"), drift)
		}
	}
}

// BenchmarkReference times each reference command, from its flags to its JSON.
func BenchmarkReference(b *testing.B) {
	for _, c := range referenceCases(b) {
		b.Run(c.Name, func(b *testing.B) {
			for b.Loop() {
				mustRun(b, append(c.Args, "--json")...)
			}
		})
	}
}
