// Package progress draws a progress bar on a terminal, for runs that last long enough to need one.
package progress

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	delay    = 500 * time.Millisecond
	interval = 100 * time.Millisecond
	steps    = 1000
)

// Bar is a progress bar. Its methods may be called from any goroutine, and do nothing on a nil Bar.
type Bar struct {
	terminal io.Writer

	mutex sync.Mutex
	next  time.Time
	bar   *progressbar.ProgressBar
}

// New returns a bar that first appears when it is updated half a second from now.
func New(terminal io.Writer) *Bar { return &Bar{terminal: terminal, next: time.Now().Add(delay)} }

// Update shows the share of the work that is done, between 0 and 1.
func (b *Bar) Update(label string, share float64) {
	if b == nil {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	now := time.Now()
	if now.Before(b.next) {
		return
	}
	b.next = now.Add(interval)
	if b.bar == nil {
		b.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(b.terminal), progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
	}
	b.bar.Describe(label)
	_ = b.bar.Set(min(int(share*steps), steps-1)) // a full bar would stop drawing; a failed one is no reason to stop work
}

// Clear removes the bar from the terminal.
func (b *Bar) Clear() {
	if b == nil {
		return
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.bar != nil {
		_ = b.bar.Clear() // as above
		b.bar = nil
	}
}
