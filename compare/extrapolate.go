package compare

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpsolve/fp"
)

// ParticleBlowup is T* from the particles alone: the times at which ever smaller balls about the centre fill, extrapolated to
// the radius 0. Time and Error are NaN if those times do not converge, or do not come before the final time.
type ParticleBlowup struct {
	Time  float64 `json:"time"`
	Error float64 `json:"error"` // that of the extrapolation, plus a 99% sampling interval
	Order float64 `json:"order"` // the power of the radius in which it is extrapolated

	Levels   []Filling `json:"levels"`
	Warnings []string  `json:"-"`
}

// Filling is the time at which swarms of one size fill one ball.
type Filling struct {
	Particles     int     `json:"particles"`
	Bins          int     `json:"bins"`
	Radius        float64 `json:"radius"`
	Time          float64 `json:"time"` // the mean over the runs
	StandardError float64 `json:"standard_error"`

	times []float64 // of each run
}

// levelBins double, so that every second level halves the swarm's core and with it the radius.
var levelBins = [...]int{51, 101, 201, 401, 801, 1601, maxLevelBins}

const maxLevelBins = 3201

// FindBlowup estimates T* without solving the equation. It refines the swarms up to 3201 bins, or until the error is within
// RTol, and needs at least two runs. It always uses the stable scheme, with its own bins and steps.
//
// It covers KQ and CBO with the drift −λy. The result is nil for any other problem, and if a first swarm's ball does not
// fill between the start and the final time. When a swarm fails or ctx ends, the finished levels are returned with the error.
func FindBlowup(ctx context.Context, p fp.Problem, s Settings) (*ParticleBlowup, error) {
	s, err := forStudy(p, s)
	if err != nil {
		return nil, err
	}
	search := blowupSearch{problem: p, settings: s, filling: fillingOf(p)}
	if search.filling == nil {
		return nil, nil
	}
	if err := search.scout(ctx); err != nil || !(search.guess > 0) {
		return nil, err
	}
	b := &ParticleBlowup{Time: math.NaN(), Error: math.NaN(), Order: search.filling.order(), Levels: []Filling{}}
	for _, bins := range levelBins {
		level, err := search.measure(ctx, bins)
		if err != nil {
			return b, err
		}
		if math.IsNaN(level.Time) {
			b.Time, b.Error = math.NaN(), math.NaN()
			b.Warnings = append(b.Warnings, fmt.Sprintf("the particles give no blow-up time: the ball of radius %.3g does not fill by the final time", level.Radius))
			return b, nil
		}
		b.Levels = append(b.Levels, level)
		if n := len(b.Levels); n >= 5 {
			b.Time, b.Error = extrapolate([3]Filling{b.Levels[n-5], b.Levels[n-3], level}, b.Order)
		}
		if b.Error <= s.RTol*b.Time {
			return b, nil
		}
	}
	if math.IsNaN(b.Time) {
		b.Warnings = append(b.Warnings, "the particles give no blow-up time: the times at which their balls fill do not yet converge")
	}
	return b, nil
}

// extrapolate takes Richardson's step from the last two of three levels. Its error is the size of that step, or more if Aitken's
// limit of all three, which does not rely on the order, lies far off. There is no estimate while the times differ by more than
// noise and do not draw together, or the first is far from the limit.
func extrapolate(levels [3]Filling, order float64) (time, uncertainty float64) {
	const safety = 1.5      // the observed order may still be falling, so the truth can lie beyond Aitken's limit
	const asymptotic = 0.75 // of T*: an earlier time is no small correction to it, and fits a power of the radius only by chance
	// combine returns a weighted sum of the three times, and half the width of its sampling interval.
	combine := func(weights ...float64) (value, sampling float64) {
		sums := make([]float64, len(levels[0].times))
		for k, level := range levels {
			floats.AddScaled(sums, weights[k], level.times)
		}
		var m measurement
		m.overRuns(sums)
		_, sampling = m.interval(len(sums))
		return m.particles, sampling
	}
	gain := 1 / (math.Pow(levels[1].Radius/levels[2].Radius, order) - 1)
	time, sampling := combine(0, -gain, 1+gain)
	first, _ := combine(1, 0, 0)
	earlier, _ := combine(-1, 1, 0)
	last, noise := combine(0, -1, 1)
	bias := math.Abs(gain * last)
	switch ratio := earlier / last; {
	case !(time > 0 && first >= asymptotic*time):
		return math.NaN(), math.NaN()
	case math.Abs(last) <= noise:
	case ratio > 1:
		bias = max(bias, safety*math.Abs(last/(ratio-1)-gain*last))
	default:
		return math.NaN(), math.NaN()
	}
	return time, bias + sampling
}
