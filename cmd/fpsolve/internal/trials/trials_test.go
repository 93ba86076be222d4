package trials

import (
	"cmp"
	"errors"
	"flag"
	"math"
	"slices"
	"strings"
	"testing"
)

var families = map[string]func(dice) trial{
	"fixed": fixed, "moving": moving, "custom": custom, "exact": exact, "drift": drift, "radial": radial,
	"narrow": narrow, "consensus": consensus, "closed": closed,
}

// defaultFamilies are those of a plain go test.
const defaultFamilies = "fixed,moving,custom,exact,drift,radial,narrow,consensus,closed"

var (
	chosen = flag.String("family", defaultFamilies, "the families of problems, parted by commas")
	count  = flag.Int("problems", 4, "the problems of each family")
	seed   = flag.Uint64("seed", 1, "the seed of the problems")
)

// wrong is the miss, in error bars, beyond which a value fails the test.
const wrong = 10

func TestErrorBarsHold(t *testing.T) {
	for name := range strings.SplitSeq(*chosen, ",") {
		t.Run(name, func(t *testing.T) {
			draw, ok := families[name]
			if !ok || *count < 1 {
				t.Fatalf("there is no family %q of %d problems", name, *count)
			}
			t.Parallel()
			var sum tally
			for number := range *count {
				sum.add(t, draw(newDice(*seed, name, number)))
			}
			t.Logf("%s: %v", name, &sum)
			if 2*sum.compared < *count {
				t.Error("most problems had no answer, or nothing to compare it with")
			}
		})
	}
}

// tally counts the outcomes of a family's problems. Each counts by its worst value.
type tally struct {
	answered, compared, held, wrong int
	seconds                         []float64 // +Inf without an answer
	ratios                          []float64 // of bars to true errors
}

func (s *tally) add(t *testing.T, problem trial) {
	seconds, all, err := problem.attempt(t.Context())
	if err != nil {
		s.seconds = append(s.seconds, math.Inf(1))
		t.Logf("no answer (%v): %s", err, problem.command())
		if errors.Is(err, errDefect) {
			t.Fail()
		}
		return
	}
	s.answered++
	s.seconds = append(s.seconds, seconds)
	if len(all) == 0 {
		t.Logf("the sharper run failed: %s", problem.command())
		return
	}
	s.compared++
	for _, c := range all {
		if c.showsTrueError() {
			s.ratios = append(s.ratios, c.got.Error/c.distance())
		}
	}
	worst := slices.MaxFunc(all, func(a, b comparison) int { return cmp.Compare(a.miss(), b.miss()) })
	switch {
	case worst.miss() <= 1:
		s.held++
	case worst.miss() <= wrong:
		t.Logf("%v: %s", worst, problem.command())
	default:
		s.wrong++
		t.Errorf("WRONG: %v: %s", worst, problem.command())
	}
}

func (s *tally) String() string {
	return text("%d of %d answered, %d of %d hold, %d wrong, median bar %.3g times the true error, 95%% in %.2g s",
		s.answered, len(s.seconds), s.held, s.compared, s.wrong, quantile(s.ratios, 0.5), quantile(s.seconds, 0.95))
}

func quantile(numbers []float64, share float64) float64 {
	if len(numbers) == 0 {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(numbers))[int(math.Ceil(share*float64(len(numbers))))-1]
}
