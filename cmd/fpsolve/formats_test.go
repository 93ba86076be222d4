package main

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/inputs"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestCaseFileEncodings(t *testing.T) {
	const text = "# s² as in Müller's notes\r\nalpha =\u00a03\r\n\r\nmass = 12\r\n"
	want := numbersOf(mustRun(t, "steady", "--alpha", "3", "--mass", "12", "--json"))
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":        unicode.UTF8,
		"UTF-8 BOM":    unicode.UTF8BOM,
		"UTF-16LE BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows-1252": charmap.Windows1252,
	} {
		path := filepath.Join(t.TempDir(), "case.toml")
		raw, err := e.NewEncoder().Bytes([]byte(text))
		if err != nil || os.WriteFile(path, raw, 0o666) != nil {
			t.Fatal(name, err)
		}
		if numbersOf(mustRun(t, "steady", path, "--json")) != want {
			t.Errorf("%s gives other numbers", name)
		}
	}
}

func TestCaseFileLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "case.toml")
	for size, want := range map[int]int{inputs.MaxCaseBytes: exit.Done, inputs.MaxCaseBytes + 1: exit.BadInput} {
		if err := os.WriteFile(path, []byte(strings.Repeat("#", size)), 0o666); err != nil {
			t.Fatal(err)
		}
		if code := cli.Run(t.Context(), []string{"steady", path}, console.Console{Stdout: io.Discard, Stderr: io.Discard}); code != want {
			t.Errorf("%d bytes gave exit %d, want %d", size, code, want)
		}
	}
}

// The folders in testdata/schema1 were written by version 1.0.0. Later versions must go on reading them: never
// write them anew.
const storedSolution, storedSweep = "testdata/schema1/solve", "testdata/schema1/sweep"

func TestStoredResultReruns(t *testing.T) {
	stored := parse(t, readFile(t, storedSolution, "summary.json"))
	again := parse(t, mustRun(t, "solve", storedSolution, "--json"))
	for key := range stored.document.(map[string]any) {
		again.value(key)
	}
	for _, path := range []string{"blowup.time", "series.1.V", "series.1.condensate"} {
		if got, want := again.number(path), stored.number(path); !(math.Abs(got/want-1) <= 2*stored.number("settings.tol")) {
			t.Errorf("%s is %v, and was %v", path, got, want)
		}
	}
}

func TestStoredResultGoesOn(t *testing.T) {
	stored := parse(t, readFile(t, storedSolution, "summary.json"))
	next := parse(t, mustRun(t, "solve", storedSolution, "--initial", storedSolution, "--json"))
	for _, key := range []string{"V", "condensate", "mass"} {
		if got, want := next.number("series.0."+key), stored.number("series.1."+key); !(math.Abs(got/want-1) <= 2*stored.number("settings.tol")) {
			t.Errorf("%s starts at %v, and ended at %v", key, got, want)
		}
	}
}

func TestStoredSweepResumes(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "sweep")
	if err := os.CopyFS(dir, os.DirFS(storedSweep)); err != nil {
		t.Fatal(err)
	}
	first := parse(t, strings.Split(readFile(t, dir, "journal.jsonl"), "\n")[1])
	result := parse(t, mustRun(t, "sweep", dir, "--out", dir, "--json"))
	if result.number("rows.0.seconds") != first.number("seconds") || result.number("rows.length") != 3 {
		t.Error("the stored sweep was not resumed")
	}
}
