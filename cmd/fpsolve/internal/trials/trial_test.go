package trials

import (
	"context"
	"errors"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/trials/plain"
)

// trial is a problem with what is known of its answer.
type trial struct {
	flags string // parted by spaces, and without any inside a value
	time  float64
	known values  // at that time, or T*
	alone bool    // those make a sharper run needless
	early float64 // a further row of the sharper run
}

func (t trial) firstRun() string { return text("%s --time %v --at %v", t.flags, t.time, t.time) }

// sharperRun has other rows and a later end too, so that it shares as little as possible with the first.
func (t trial) sharperRun() string {
	return text("%s --time %.3g --at %v,%.3g,%v --tol 3e-6", t.flags, 1.7*t.time, t.early, t.time/3, t.time)
}

var needsQuotes = regexp.MustCompile(`\S*[()*<>?^]\S*`)

// command is the first run as a shell takes it.
func (t trial) command() string {
	return "fpsolve solve " + needsQuotes.ReplaceAllString(strings.TrimSpace(t.firstRun()), "'$0'")
}

// attempt solves the problem. Without an error it has an answer, though perhaps nothing to compare that with.
func (t trial) attempt(ctx context.Context) (seconds float64, all []comparison, err error) {
	first, err := solve(ctx, t.firstRun())
	if err != nil {
		return 0, nil, err
	}
	if !first.barsAreNarrow(t.time) {
		return 0, nil, errors.New("the bars exceed the tolerance")
	}
	for _, name := range slices.Sorted(maps.Keys(t.known)) {
		all = append(all, comparison{name, first.estimate(name, t.time), t.known[name]})
	}
	if t.alone {
		return first.Seconds, all, nil
	}
	second, err := solve(ctx, t.sharperRun())
	if errors.Is(err, errDefect) {
		return 0, nil, err
	}
	if err == nil {
		for _, name := range []string{"V", "center", "condensate", "blowup"} {
			all = append(all, comparison{name, first.estimate(name, t.time), second.estimate(name, t.time)})
		}
	}
	return first.Seconds, all, nil
}

// comparison is a result beside its reference.
type comparison struct {
	name      string
	got, want plain.Estimate
}

func (c comparison) String() string {
	return text("%s is %.10g ± %.1e, not %.10g ± %.1e", c.name, c.got.Value, c.got.Error, c.want.Value, c.want.Error)
}

func (c comparison) distance() float64 { return math.Abs(c.got.Value - c.want.Value) }

// miss is the distance in units of both errors and rounding. It is +Inf if any number is NaN.
func (c comparison) miss() float64 {
	size := math.Abs(c.want.Value)
	if c.name != "V" { // only that keeps its relative accuracy near 0
		size = max(size, 1)
	}
	miss := c.distance() / (c.got.Error + c.want.Error + 1e-11*size + 1e-300)
	if math.IsNaN(miss) {
		return math.Inf(1)
	}
	return miss
}

// showsTrueError reports whether the reference is sharp enough for that, and the result is no mere 0.
func (c comparison) showsTrueError() bool { return c.want.Error < c.got.Error/3 && c.distance() > 0 }

func TestAWrongOrMissingValueIsNoticed(t *testing.T) {
	for _, known := range []values{exactV(1), {"no such result": {}}} {
		_, all, err := trial{flags: "--beta 0", time: 1, known: known, alone: true}.attempt(t.Context())
		if err != nil || len(all) != 1 || all[0].miss() <= wrong {
			t.Errorf("got %v and %v", all, err)
		}
	}
}
