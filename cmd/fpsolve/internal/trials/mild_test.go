package trials

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"fpsolve/cmd/fpsolve/internal/trials/plain"
	"fpsolve/internal/formula"
)

// mild is a problem that the plain solver can take too. Both read its formulas with the product's compiler.
type mild struct {
	flags   map[string]string
	time    float64
	stops   []float64
	initial plain.Distribution
}

// line returns the flags as they are typed.
func (m mild) line() string {
	line := "--observe exp(-x/2)"
	for _, name := range slices.Sorted(maps.Keys(m.flags)) {
		line += text(" --%s %s", name, m.flags[name])
	}
	return line
}

// plain translates the flags.
func (m mild) plain() plain.Problem {
	number := func(name, absent string) float64 { return must(strconv.ParseFloat(cmp.Or(m.flags[name], absent), 64)) }
	field := func(name, absent string) plain.Field { return must(formula.OfXYT(name, cmp.Or(m.flags[name], absent))) }
	ends, walls := strings.Split(m.flags["domain"], ","), strings.Split(m.flags["walls"], ",")
	p := plain.Problem{
		Drift: field("drift", text("-%v*y", number("lambda", "0"))), H: field("H", "1"), K: field("K", "1"),
		D: number("sigma2", "") / 2, Alpha: number("alpha", ""), Beta: number("beta", ""), Gamma: number("gamma", "0"),
		Sense: map[string]float64{"stratonovich": 1, "fick": 2}[m.flags["noise"]],
		Left:  must(strconv.ParseFloat(ends[0], 64)), Right: must(strconv.ParseFloat(ends[1], 64)), Dimensions: int(number("radial", "1")),
		Absorbing: [2]bool{walls[0] == "absorb", walls[1] == "absorb"}, Periodic: walls[0] == "periodic",
		Initial: m.initial, Mass: number("mass", ""), Time: m.time, Stops: m.stops,
		Observable: func(x float64) float64 { return math.Exp(-x / 2) },
	}
	if kernel, ok := m.flags["interaction"]; ok {
		p.Interaction = must(formula.OfXZ("interaction", kernel))
	}
	if objective, ok := m.flags["objective"]; ok {
		p.Objective = must(formula.OfX("objective", objective))
	}
	return p
}

// must panics at a mistake in a generator.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// resolved draws problems until the plain solver resolves one.
func resolved(draw func() mild) trial {
	for {
		m := draw()
		known, err := plain.Solve(m.plain())
		for _, e := range known {
			if !(e.Error < 2e-4*(1+math.Abs(e.Value))) {
				err = plain.ErrNotMild
			}
		}
		if err == nil {
			return trial{flags: m.line(), time: m.time, known: known, alone: true}
		}
	}
}
