package main

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/inputs"
)

// A case file states what it must give in comments such as "# expect: blowup.time = 0.20393 ± 1e-4".
var expectLine = regexp.MustCompile(`(?m)^# expect: (\S+) = (\S+)(?: ± (\S+))?$`)

// TestCaseFiles runs every case file in testdata, then the case file of its result, which must give the same numbers.
func TestCaseFiles(t *testing.T) {
	const root = "../../testdata/cases"
	paths, err := fs.Glob(os.DirFS(root), "*.toml")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no case files: %v", err)
	}
	for _, name := range paths {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, out := filepath.Join(root, name), t.TempDir()
			file, err := inputs.ReadCase(path)
			if err != nil {
				t.Fatal(err)
			}
			first := mustRun(t, file.Command, path, "--json", "--out", out)
			parse(t, first).checkComments(path)
			if again := mustRun(t, file.Command, out, "--json"); numbersOf(again) != numbersOf(first) {
				t.Error("the result's case file gives other numbers")
			}
		})
	}
}

func (p parsed) checkComments(path string) {
	text, err := os.ReadFile(path)
	lines := expectLine.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1)
	if len(lines) == 0 {
		p.Fatalf("%s expects nothing: %v", path, err)
	}
	for _, line := range lines {
		want, _ := strconv.ParseFloat(line[2], 64)
		if allowed, err := strconv.ParseFloat(line[3], 64); err != nil {
			if got, want := p.value(line[1]), parse(p.T, line[2]).document; got != want {
				p.Errorf("%s is %v, want %v", line[1], got, want)
			}
		} else if got := p.number(line[1]); !(math.Abs(got-want) <= allowed) {
			p.Errorf("%s is %v, want %v ± %v", line[1], got, want, allowed)
		}
	}
}
