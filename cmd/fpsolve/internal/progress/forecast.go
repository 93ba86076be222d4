package progress

import (
	"fmt"
	"math"
	"time"
)

// Forecast says once, as early as it can, that a run will be long. Update does nothing on a nil Forecast.
type Forecast struct {
	tell  func(left string)
	since time.Time // the start of the present window; zero before the first update
	share float64   // what was done by then
	told  bool
}

const (
	window = 3 * time.Second // over which the pace is measured
	long   = 30 * time.Minute
)

// NewForecast returns one that calls tell with the time that is left, in words.
func NewForecast(tell func(left string)) *Forecast { return &Forecast{tell: tell} }

// Update takes in the share of the work that is done. It must not be called from two goroutines at once.
func (f *Forecast) Update(share float64) {
	if f != nil && !f.told {
		f.updateAt(time.Now(), share)
	}
}

func (f *Forecast) updateAt(now time.Time, share float64) {
	if f.since.IsZero() || share < f.share { // the work has begun, or begun again
		f.since, f.share = now, share
	}
	passed := now.Sub(f.since)
	if passed < window || share == f.share {
		return
	}
	left := passed.Seconds() * (1 - share) / (share - f.share)
	f.since, f.share = now, share
	if left > long.Seconds() {
		f.told = true
		f.tell(inWords(left))
	}
}

func inWords(seconds float64) string {
	switch minutes := seconds / 60; {
	case minutes < 120:
		return fmt.Sprintf("%.0f minutes", 10*math.Round(minutes/10))
	case minutes < 72*60:
		return fmt.Sprintf("%.0f hours", minutes/60)
	default:
		return fmt.Sprintf("%.3g days", math.Round(minutes/(24*60)))
	}
}
