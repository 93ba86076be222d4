package trials

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"strconv"
)

// dice draws the numbers of one problem. They have few digits, so that its command can be typed again.
type dice struct{ source *rand.Rand }

// newDice returns a stream that depends on nothing but its arguments.
func newDice(seed uint64, family string, number int) dice {
	hash := fnv.New64a()
	fmt.Fprint(hash, family, number)
	return dice{rand.New(rand.NewPCG(seed, hash.Sum64()))}
}

func pick[T any](d dice, choices ...T) T { return choices[d.source.IntN(len(choices))] }

func (d dice) chance(p float64) bool { return d.source.Float64() < p }

func (d dice) uniform(low, high float64) float64 { return low + (high-low)*d.source.Float64() }

func (d dice) between(low, high float64) float64 { return math.Round(100*d.uniform(low, high)) / 100 }

// scale is uniform in the logarithm.
func (d dice) scale(low, high float64) float64 {
	return rounded(math.Exp(d.uniform(math.Log(low), math.Log(high))), 2)
}

func rounded(value float64, digits int) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return value
}

var text = fmt.Sprintf
