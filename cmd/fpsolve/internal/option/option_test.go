package option

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"fpsolve/internal/check"
	"fpsolve/internal/formula"
)

var testSpecs = []Spec{
	{Name: "alpha", Default: 2.25, Synonyms: []string{"a"}},
	{Name: "tol", Default: 1e-4, Positive: true, Excludes: []string{"cells"}},
	{Name: "cells", Kind: Integer},
	{Name: "at", Kind: Numbers, Repeats: true},
	{Name: "objective", Kind: Text},
	{Name: "mesh", Kind: Text, Choices: []string{"graded", "uniform"}},
	{Name: "initial", Kind: Text, Path: true, Literal: func(s string) bool { return s == "uniform" }},
	{Name: "vary", Kind: Texts, Repeats: true},
	{Name: "quick", Kind: Switch},
	{Name: "out", Kind: Text, Role: Output, Path: true},
	{Name: "program", Kind: Text, Role: CommandLine},
}

// load reads a case file under the flags given as name, text, name, text.
func load(path, text string, flags ...string) (*Values, error) {
	v := New(testSpecs)
	for i := 0; i < len(flags); i += 2 {
		spec, _ := Find(testSpecs, flags[i])
		if err := v.Give(spec, flags[i+1]); err != nil {
			return nil, err
		}
	}
	c, err := ParseCase(path, []byte(text))
	if err == nil {
		err = v.Load(c)
	}
	if err == nil {
		err = v.Settle()
	}
	return v, err
}

func TestValues(t *testing.T) {
	for _, test := range []struct {
		file  string
		flags []string
		name  string
		want  any
	}{
		{"", nil, "alpha", 2.25},
		{"alpha = 3", nil, "alpha", 3.0},
		{`alpha = "3e0"`, nil, "alpha", 3.0},
		{"alpha = 3", []string{"alpha", "−4"}, "alpha", -4.0},
		{"cells = 1e5", nil, "cells", 100000},
		{"cells = 1_000", nil, "cells", 1000},
		{"cells = 10", nil, "tol", nil},
		{"tol = 1e-3", []string{"cells", "10"}, "tol", nil},
		{"cells = 10", []string{"tol", "0.01"}, "cells", nil},
		{"at = [1, 2.5]", nil, "at", []float64{1, 2.5}},
		{`at = "1, 2.5"`, nil, "at", []float64{1, 2.5}},
		{"at = [[1, 2], [3, 4]]", nil, "at", []float64{1, 2, 3, 4}},
		{"at = 7", []string{"at", "1", "at", "2,3"}, "at", []float64{1, 2, 3}},
		{`at = ["0:1:3", 2]`, nil, "at", []float64{0, 0.5, 1, 2}},
		{"", []string{"at", "-0.3:0.1:5"}, "at", []float64{-0.3, -0.2, -0.1, 0, 0.1}},
		{"alpha\u00a0=\u202f−3", nil, "alpha", -3.0},
		{`alpha = "1/8"`, nil, "alpha", 0.125},
		{"schema = 1.0", []string{"cells", "2^10"}, "cells", 1024},
		{"", []string{"cells", "−\u00a07"}, "cells", -7},
		{`at = ["-pi", "max(1,2)", "0:1/2:2"]`, nil, "at", []float64{-math.Pi, 2, 0, 0.5}},
		{"", []string{"objective", "x\u00a0−\u00a01"}, "objective", "x - 1"},
		{"vary = ['a=1,\u00a0−2']", nil, "vary", []string{"a=1, -2"}},
		{"out = 1.10 # a folder", nil, "out", "1.10"},
		{"out = 'a\u00a0–b'", nil, "out", "a\u00a0–b"},
		{"objective = 1", nil, "objective", "1"},
		{`mesh = "Graded"`, nil, "mesh", "graded"},
		{`vary = "a=1,2"`, nil, "vary", []string{"a=1,2"}},
	} {
		v, err := load("c.toml", test.file, test.flags...)
		if err != nil {
			t.Errorf("%q %v: %v", test.file, test.flags, err)
		} else if got := v.Get(test.name); !reflect.DeepEqual(got, test.want) {
			t.Errorf("%q %v: %s = %#v, want %#v", test.file, test.flags, test.name, got, test.want)
		}
	}
}

func TestMistakesInCaseFiles(t *testing.T) {
	for text, want := range map[string]string{
		"\nalpah = 1":                  `c.toml:2: unknown key "alpah"; the nearest is alpha`,
		"tolerance = 1":                "the nearest is tol",
		"alpha = nan":                  "c.toml:1: alpha is NaN: it must be a finite number",
		"alpha = [1, 2]":               "must be one value",
		"alpha = 1979-05-27":           "must be a finite number",
		`at = "0:0.1:1"`:               "not a step",
		`at = "0:1:1e12"`:              "at most 1e6",
		"a = 1":                        "the nearest is alpha",
		"alpha = 1/8":                  "with quotes",
		`alpha = "1/0"`:                "must be a finite number",
		`alpha = "x"`:                  "must be a finite number",
		`cells = "7/2"`:                "must be a whole number",
		"tol = 0":                      "must be above 0",
		"cells = 2.5":                  "must be a whole number",
		"cells = 1e19":                 "must be a whole number",
		`mesh = "fine"`:                "must be graded or uniform",
		"# note\n[problem]\nalpha=1":   `c.toml:2: "problem" is a table`,
		"alpha = 1\nalpha = 2":         "alpha",
		"\n\nobjective = x^2":          "c.toml:3:",
		`program = "./objective"`:      "program is refused in a case file",
		"schema = 2":                   "reads schema 1",
		"tol = 1e-3\ncells = 100":      "tol cannot be given together with cells",
		"objective = [{a = 1}]":        "must be one value",
		"vary = [{alpha = \"1:2:3\"}]": "must hold numbers or texts",
	} {
		if _, err := load("c.toml", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestExplainNamesTheSource(t *testing.T) {
	v, err := load("c.toml", "\nalpha = -1", "cells", "2")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"alpha": "c.toml:2: alpha is wrong", "cells": "--cells is wrong", "radius": "radius is wrong"} {
		if got := v.Explain(&check.Error{Name: name, Want: "is wrong"}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPathsAreRelativeToTheCaseFile(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"data.csv", "uniform"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for text, want := range map[string]string{"data.csv": filepath.Join(dir, "data.csv"), "uniform": "uniform", "1/(x": "1/(x"} {
		v, err := load(filepath.Join(dir, "c.toml"), "out = 'run'\ninitial = '"+text+"'")
		if err != nil || v.Text("initial") != want || v.Text("out") != filepath.Join(dir, "run") {
			t.Errorf("%s: initial %q, out %q, %v", text, v.Text("initial"), v.Text("out"), err)
		}
	}
}

// checkRoundTrip reads back the case file of v.
func checkRoundTrip(t interface{ Fatalf(string, ...any) }, v *Values) {
	text := v.CaseFile("solve")
	back, err := load("c.toml", string(text))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	for _, spec := range testSpecs {
		if spec.Role == Setting && !reflect.DeepEqual(back.Get(spec.Name), v.Get(spec.Name)) {
			t.Fatalf("%s came back as %#v, not %#v, from\n%s", spec.Name, back.Get(spec.Name), v.Get(spec.Name), text)
		}
	}
}

func TestCaseFilesRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := New(testSpecs)
		v.Override("alpha", rapid.Float64().Draw(t, "alpha"))
		v.Override("cells", rapid.Int().Draw(t, "cells"))
		v.Override("at", rapid.SliceOfN(rapid.Float64(), 1, 5).Draw(t, "at"))
		v.Override("objective", "x"+formula.Plain(rapid.String().Draw(t, "objective")))
		checkRoundTrip(t, v)
	})
}

func TestLongRangeKeepsTheCaseFileShort(t *testing.T) {
	v, err := load("c.toml", "", "at", "0:1:1e5", "at", "2")
	if err != nil || len(v.Numbers("at")) != 100001 || len(v.CaseFile("solve")) > 200 {
		t.Fatalf("%v, and %d bytes", err, len(v.CaseFile("solve")))
	}
	checkRoundTrip(t, v)
}

// Whatever the reader accepts must survive being written and read again.
func FuzzCase(f *testing.F) {
	f.Add("schema = 1\ncommand = 'solve'\nalpha = 3\nat = [0.5, 1]\nobjective = \"x^2\"\nvary = ['a=1:2:3']\nquick = true")
	f.Add("[table]\ncells = 0x10\nmesh = '''graded'''")
	f.Add("a.b = {c = [[1], 2]}\ninitial = 1979-05-27T07:32:00Z\ntol = -inf")
	f.Fuzz(func(t *testing.T, text string) {
		v, err := load("c.toml", text)
		if err == nil && utf8.ValidString(text) {
			checkRoundTrip(t, v)
		}
	})
}
