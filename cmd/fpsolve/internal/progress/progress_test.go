package progress

import (
	"math"
	"strings"
	"testing"
	"time"
)

func TestBar(t *testing.T) {
	var terminal strings.Builder
	b := New(&terminal, 0)
	b.updateAt(b.start.Add(delay/2), "too early", 0.1)
	b.updateAt(b.start.Add(3*time.Second), "a long label", 0.5)
	b.updateAt(b.start.Add(3*time.Second+interval/2), "too soon", 0.6)
	b.updateAt(b.start.Add(61*time.Second), "σ", math.NaN())
	b.Clear()
	b.Clear()
	want := "\ra long label  50% |███████████████               | [3s]" +
		"\rσ   0% |                              | [1m1s]         " +
		"\r" + strings.Repeat(" ", 55) + "\r"
	if terminal.String() != want {
		t.Errorf("got %q", &terminal)
	}
}

func TestBarFitsANarrowTerminal(t *testing.T) {
	var terminal strings.Builder
	b := New(&terminal, 14)
	b.updateAt(b.start.Add(time.Second), "work", 7)
	if want := "\rwork  99% |██"; terminal.String() != want {
		t.Errorf("got %q", &terminal)
	}
}
