//go:build unix

package program

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"fpsolve/internal/check"
)

func start(t *testing.T, ctx context.Context, line string, timeout time.Duration) *Program {
	t.Helper()
	p, err := Start(ctx, line, timeout, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { p.Close() })
	return p
}

func TestNumbersRoundTripInBatchesLargerThanAPipe(t *testing.T) {
	p := start(t, t.Context(), "cat", DefaultTimeout)
	x, got := make([]float64, 50_000), make([]float64, 50_000)
	for i := range x {
		x[i] = math.Tan(float64(i))
	}
	for range 2 {
		if err := p.Evaluate(got, [][]float64{x}); err != nil {
			t.Fatal(err)
		}
		for i := range x {
			if got[i] != x[i] {
				t.Fatalf("sent %v and got %v", x[i], got[i])
			}
		}
	}
}

func TestAnswersAndFailures(t *testing.T) {
	const twice = `read a b; echo $a; read a b; echo $b; `
	for _, c := range []struct{ line, values, err string }{
		{`while read a b; do echo $((a*b)); done`, "[4 10 18]", ""},
		{`for v in -nan ' 1.5D+2\r' 1e999; do read a; printf "%b\n\n" "$v"; done`, "[NaN 150 +Inf]", ""},
		{twice + `exit 7`, "[1 5 NaN]", "ended (exit status 7) before it answered point 3"},
		{twice + `echo oops; sleep 60`, "[1 5 NaN]", `point 3 with "oops", which is not a number`},
		{twice + `exec >&-; sleep 60`, "[1 5 NaN]", "closed its output"},
		{`sleep 60`, "[NaN NaN NaN]", "stalled: no answer to point 1"},
		{`cat`, "[NaN NaN NaN]", `"1 4", which is not a number`},
		{`while read a; do printf '1\n2\n'; done`, "[NaN NaN NaN]", "more lines"},
		{`head -c 100000 /dev/zero`, "[NaN NaN NaN]", "cannot be read"},
	} {
		t.Run(c.line, func(t *testing.T) {
			t.Parallel()
			timeout := DefaultTimeout
			if strings.Contains(c.err, "stalled") {
				timeout = 50 * time.Millisecond
			}
			got := make([]float64, 3)
			err := start(t, t.Context(), c.line, timeout).Evaluate(got, [][]float64{{1, 2, 3}, {4, 5, 6}})
			if fmt.Sprint(got) != c.values || (err == nil) != (c.err == "") || !strings.Contains(fmt.Sprint(err), c.err) {
				t.Errorf("got %v and %v; want %s and %s", got, err, c.values, c.err)
			}
		})
	}
}

func TestInterruptEndsTheWait(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := start(t, ctx, "sleep 600", 0).Evaluate([]float64{0}, [][]float64{{1}}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestCommandsThatCannotStart(t *testing.T) {
	for _, line := range []string{" ", "./no-such-program 1", t.TempDir()} {
		_, err := Start(t.Context(), line, 0, io.Discard)
		if e, ok := errors.AsType[*check.Error](err); !ok || e.Name != "program" {
			t.Errorf("%q: got %v", line, err)
		}
	}
}

func TestCloseLetsTheProgramFinish(t *testing.T) {
	for _, c := range []struct {
		script  string
		timeout time.Duration
		stopped bool
	}{
		{"cat; seq 100000; sleep 0.6; echo saved >%s", DefaultTimeout, false},
		{"trap 'echo saved >%s; exit' TERM; cat; sleep 600 & wait", 10 * time.Millisecond, true},
	} {
		t.Run(c.script, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), "state")
			p, err := Start(t.Context(), fmt.Sprintf(c.script, strconv.Quote(path)), 0, io.Discard)
			if err != nil || p.Evaluate([]float64{0}, [][]float64{{1}}) != nil {
				t.Fatal("no answer: ", err)
			}
			p.timeout = c.timeout
			err = p.Close()
			if text, _ := os.ReadFile(path); string(text) != "saved\n" || (err != nil) != c.stopped {
				t.Errorf("it wrote %q, and Close gave %v", text, err)
			}
		})
	}
}
