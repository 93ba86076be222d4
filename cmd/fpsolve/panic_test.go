package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
)

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic("planted") }

func TestAPanicIsOneErrorThatAsksForAReport(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	for _, args := range [][]string{{"solve", "--help"}, {"solve", "--out", dir}} {
		var stderr bytes.Buffer
		code := cli.Run(t.Context(), args, console.Console{Stdout: panickingWriter{}, Stderr: &stderr})
		if text := stderr.String(); code != exit.Failed || strings.Count(text, "\n") != 1 || !strings.Contains(text, "please report") {
			t.Errorf("%v: exit %d: %s", args, code, text)
		}
	}
	if _, err := os.Stat(filepath.Join(dir, "series.csv")); err != nil {
		t.Error(err)
	}
}
