// Package progress draws a progress bar on a terminal, for runs that last long enough to need one.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

const (
	delay    = 500 * time.Millisecond
	interval = 100 * time.Millisecond
	cells    = 30
)

// Bar is a progress bar. Its methods may be called from any goroutine, and do nothing on a nil Bar.
type Bar struct {
	terminal io.Writer
	columns  int

	mutex       sync.Mutex
	start, next time.Time
	shown       int // the width of the line on the terminal
}

// New returns a bar for a terminal of so many columns, or 0 if that is unknown. It first appears when it is updated
// half a second from now.
func New(terminal io.Writer, columns int) *Bar {
	now := time.Now()
	return &Bar{terminal: terminal, columns: columns, start: now, next: now.Add(delay)}
}

// Update shows the share of the work that is done, between 0 and 1.
func (b *Bar) Update(label string, share float64) {
	if b != nil {
		b.updateAt(time.Now(), label, share)
	}
}

func (b *Bar) updateAt(now time.Time, label string, share float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if now.Before(b.next) {
		return
	}
	b.next = now.Add(interval)
	percent := 0
	if share > 0 {
		percent = int(min(100*share, 99))
	}
	full := percent * cells / 100
	line := []rune(fmt.Sprintf("%s %3d%% |%s%s| [%v]", label, percent,
		strings.Repeat("█", full), strings.Repeat(" ", cells-full), now.Sub(b.start).Truncate(time.Second)))
	if b.columns > 0 { // a line that wraps cannot be written over
		line = line[:min(len(line), b.columns-1)]
	}
	b.shown = max(b.shown, len(line))
	fmt.Fprintf(b.terminal, "\r%-*s", b.shown, string(line))
}

// Clear removes the bar from the terminal.
func (b *Bar) Clear() {
	if b == nil {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.shown > 0 {
		fmt.Fprintf(b.terminal, "\r%*s\r", b.shown, "")
		b.shown = 0
	}
}
