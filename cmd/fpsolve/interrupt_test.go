//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/sweep"
)

// Each command would run for hours. Each is given an idle flag, as the warning about it shows that the work has begun.
func TestInterruptKeepsWhatWasComputed(t *testing.T) {
	for line, kept := range map[string]string{
		"solve --gamma 1 --cells 2000 --dt 1e-8":                                                   "series.0.V",
		"particles --gamma 1 --particles 10000 --dt 1e-8":                                          "series.0.V",
		"optimize --program-timeout 1 --objective ackley --stop-variance 0 --max-evaluations 1e14": "best.value",
		"compare --gamma 1 --particles 10000 --dt 1e-8":                                            "schema",
		"marginals --initial uniform --objective ackley --cells 2000 --dt 1e-8":                    "schema",
		"sweep --gamma 1 --vary dt=0.5,1e-8 --cells 100 --threads 1":                               "rows.0.V",
	} {
		args := strings.Fields(line)
		t.Run(args[0], func(t *testing.T) {
			t.Parallel()
			out := t.TempDir()
			var stdout bytes.Buffer
			command := exec.CommandContext(t.Context(), "fpsolve", append(args, "--json", "--out", out)...)
			command.Dir = t.TempDir()
			if err := os.Mkdir(filepath.Join(command.Dir, "uniform"), 0o777); err != nil { // --initial uniform warns of it
				t.Fatal(err)
			}
			command.Stdout = &stdout
			stderr, err := command.StderrPipe()
			if err != nil || command.Start() != nil {
				t.Fatal("cannot start: ", err)
			}
			messages := bufio.NewScanner(stderr)
			messages.Scan()
			time.Sleep(time.Second)
			if err := command.Process.Signal(os.Interrupt); err != nil {
				t.Fatal(err)
			}
			last := messages.Text()
			for messages.Scan() {
				last = messages.Text()
			}
			if code := exitCodeOf(command.Wait()); code != exit.Interrupted || !strings.Contains(last, "interrupted") {
				t.Fatalf("exit %d after %q", code, last)
			}
			result := parse(t, stdout.String())
			result.number(kept)
			if result.value("partial") != true || readFile(t, out, folder.Summary) != stdout.String() {
				t.Error("the result is not marked as partial, or not written")
			}
		})
	}
}

// withoutTimings returns the rows of a sweep's CSV without the column of seconds.
func withoutTimings(t *testing.T, path ...string) string {
	rows, err := csv.NewReader(strings.NewReader(readFile(t, path...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	seconds := slices.Index(rows[0], "seconds")
	for _, row := range rows {
		row[seconds] = ""
	}
	return fmt.Sprintf("%q", rows)
}

// A sweep that was killed, and one that was split, must give the bytes of one that ran in one go.
func TestSweepResumesAndMerges(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	args := func(out string, more ...string) []string {
		line := "sweep --vary alpha=1,3 --vary mass=1:3:15 --cells 400 --dt 2e-3 --out"
		return append(append(strings.Fields(line), filepath.Join(dir, out)), more...)
	}
	mustRun(t, args("whole")...)

	command := exec.CommandContext(t.Context(), "fpsolve", args("killed", "--threads", "1")...)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	var journal []byte
	for deadline := time.Now().Add(time.Minute); bytes.Count(journal, []byte("}")) < 2 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
		journal, _ = os.ReadFile(filepath.Join(dir, "killed", sweep.JournalFile)) // it is not there at first
	}
	if err := command.Process.Kill(); err != nil || command.Wait() == nil {
		t.Fatal("the sweep ended before it was killed: ", err)
	}
	resumed := parse(t, mustRun(t, args("killed", "--json")...))
	if first := parse(t, strings.Split(string(journal), "\n")[1]); resumed.number("rows.0.seconds") != first.number("seconds") {
		t.Error("a finished point was run again")
	}

	merge := []string{"sweep", "--out", filepath.Join(dir, "merged"), "--merge"}
	for i := 1; i <= 3; i++ {
		mustRun(t, args(strconv.Itoa(i), "--shard", strconv.Itoa(i)+"/3")...)
		merge = append(merge, filepath.Join(dir, strconv.Itoa(i)))
	}
	mustRun(t, merge...)

	want := withoutTimings(t, dir, "whole", report.SweepFile)
	for _, out := range []string{"killed", "merged"} {
		if got := withoutTimings(t, dir, out, report.SweepFile); got != want {
			t.Errorf("the %s sweep has\n%s\nwant\n%s", out, got, want)
		}
	}
}
