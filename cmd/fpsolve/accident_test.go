//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/sweep"
)

// background is fpsolve at work in a process of its own.
type background struct {
	*exec.Cmd
	messages *bufio.Scanner
}

// begin starts fpsolve, and waits for its first line on standard error.
func begin(t *testing.T, args ...string) background {
	command := exec.CommandContext(t.Context(), "fpsolve", args...)
	stderr, err := command.StderrPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start: ", err)
	}
	b := background{command, bufio.NewScanner(stderr)}
	b.messages.Scan()
	return b
}

func (b background) signal(t *testing.T, signal syscall.Signal) {
	if err := b.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

// end waits until no process has standard error open, and returns the rest of that and the exit code.
func (b background) end() (messages string, code int) {
	for b.messages.Scan() {
		messages += b.messages.Text() + "\n"
	}
	return messages, exitCodeOf(b.Wait())
}

// endless would run for hours. The warning about its idle flag shows that the work has begun.
func endless(more ...string) []string {
	return append(strings.Fields("particles --gamma 1 --particles 1000 --bins 11 --dt 1e-9 --threads 1"), more...)
}

func TestSecondWriterIsRefusedUntilTheFirstIsDead(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	first := begin(t, endless("--out", out)...)
	second := begin(t, "steady", "--out", out, "--force")
	message := second.messages.Text()
	if _, code := second.end(); code != exit.BadInput || !strings.Contains(message, "in use by another run") {
		t.Errorf("exit %d after %q", code, message)
	}
	first.signal(t, syscall.SIGKILL)
	first.end()
	mustRun(t, "steady", "--out", out)
}

func TestInterruptedForceKeepsTheResult(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	before := mustRun(t, "steady", "--out", out, "--json")
	run := begin(t, endless("--out", out, "--force")...)
	run.signal(t, syscall.SIGHUP)
	if messages, code := run.end(); code != exit.Interrupted || readFile(t, out, folder.Summary) != before {
		t.Fatalf("exit %d after %q, or the result is gone", code, messages)
	}
	mustRun(t, "steady", "--mass", "2", "--out", out, "--force")
	if _, err := os.Stat(filepath.Join(out, "partial")); err == nil || readFile(t, out, folder.Summary) == before {
		t.Error("a finished run did not replace both results")
	}
}

func TestForcedSweepKeepsTheResultAndResumes(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	before := mustRun(t, "sweep", "--of", "steady", "--vary", "mass=1,2", "--out", out, "--json")
	args := append(strings.Fields("sweep --gamma 1 --vary dt=0.5,1e-8 --cells 100 --threads 1 --force --out"), out)
	run := begin(t, args...)
	var journal []byte
	for deadline := time.Now().Add(time.Minute); !bytes.Contains(journal, []byte("}")) && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
		journal, _ = os.ReadFile(filepath.Join(out, "partial", sweep.JournalFile)) // it is not there at first
	}
	run.signal(t, syscall.SIGKILL)
	run.end()

	run = begin(t, args...)
	if message := run.messages.Text(); !strings.Contains(message, "resuming: 1 of 2") {
		t.Errorf("it began with %q", message)
	}
	run.signal(t, syscall.SIGINT)
	run.end()
	if readFile(t, out, folder.Summary) != before || parse(t, readFile(t, out, "partial", folder.Summary)).number("rows.length") != 1 {
		t.Error("the old result or the new point is gone")
	}
}

// The program and its child hold standard error open, so the test ends only when both have.
func TestProgramLeavesNoOrphan(t *testing.T) {
	for signal, script := range map[syscall.Signal]string{
		syscall.SIGHUP:  "sleep 900 & echo up >&2; wait",
		syscall.SIGKILL: "trap '' TERM; sleep 900 & echo up >&2; wait",
	} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			run := begin(t, "optimize", "--program", script)
			run.signal(t, signal)
			alarm := time.AfterFunc(time.Minute, func() { run.Wait() }) // that closes the pipe
			if run.end(); !alarm.Stop() {
				t.Error("the program outlived fpsolve")
			}
		})
	}
}

// The program answers its first point only after fpsolve has been stopped for longer than the timeout.
func TestSuspensionIsNoTimeout(t *testing.T) {
	t.Parallel()
	const script = "echo up >&2; read x; kill -s STOP $PPID; sleep 2.2; kill -s CONT $PPID; sleep 0.1; echo $x; exec cat"
	run := begin(t, "optimize", "--program", script, "--dim", "1", "--program-timeout", "2", "--max-iterations", "1")
	if messages, code := run.end(); code != exit.Done {
		t.Errorf("exit %d after %q", code, messages)
	}
}
