package figure

import (
	"math"

	"fpsolve/internal/check"
)

// scale maps an axis's values to [0, 1].
type scale struct {
	Axis
	low, high float64 // logarithms on a log axis
	empty     bool    // it has no value to show
}

// newScale fits an axis to the data, with a margin that is a share of their range.
func newScale(a Axis, margin float64, data ...[]float64) scale {
	s := scale{Axis: a}
	if s.fit(data); s.empty && s.Log {
		s.Log, s.Max = false, s.Min
		s.fit(data)
	}
	switch {
	case len(s.Names) > 0:
		s.low, s.high = -0.5, float64(len(s.Names))-0.5
		return s
	case s.empty:
		s.low, s.high = 0, 1
		return s
	case s.Min < s.Max && check.IsFinite(s.transform(s.Max)-s.transform(s.Min)):
		s.low, s.high, margin = s.transform(s.Min), s.transform(s.Max), 0
	}
	pad := margin * (s.high - s.low)
	if size := max(math.Abs(s.low), math.Abs(s.high)); s.Log && s.high-s.low < 1e-9 {
		pad = 0.5
	} else if s.high-s.low <= max(1e-10*size, 1e-300) { // a constant, apart from rounding
		pad = 0.1 * size
		if size < 1e-290 || s.Whole {
			pad = max(pad, 1)
		}
	}
	s.low, s.high = s.low-pad, s.high+pad
	return s
}

func (s *scale) fit(data [][]float64) {
	s.low, s.high = math.Inf(1), math.Inf(-1)
	for _, values := range data {
		for _, v := range values {
			if v = s.transform(v); check.IsFinite(v) {
				s.low, s.high = min(s.low, v), max(s.high, v)
			}
		}
	}
	s.empty = s.low > s.high
}

func (s scale) transform(v float64) float64 {
	if s.Log {
		return math.Log2(max(v, 0)) * (math.Ln2 / math.Ln10) // on amd64, Log10 is wrong for subnormal numbers
	}
	if math.Abs(v) > 1e307 { // differences of these overflow
		return v * math.Inf(1)
	}
	return v
}

// place returns where a value lies. It is NaN or infinite for one that the axis cannot show.
func (s scale) place(v float64) float64 { return (s.transform(v) - s.low) / (s.high - s.low) }

// ticks returns about the given number of labelled ticks, at their places.
func (s scale) ticks(count int) (ticks []tick) {
	add := func(v float64, label string) {
		if at := s.place(v); at >= -1e-9 && at <= 1+1e-9 {
			ticks = append(ticks, tick{min(max(at, 0), 1), label})
		}
	}
	switch {
	case s.Names != nil:
		for i := 0; i < len(s.Names); i += (len(s.Names) + count + 1) / (count + 2) {
			add(float64(i), shorten(s.Names[i], textStyle(tickSize), 70))
		}
	case s.empty:
	case !s.Log:
		s.evenTicks(add, s.low, s.high, count)
	case s.high-s.low < 0.8:
		s.evenTicks(add, math.Pow(10, s.low), min(math.Pow(10, s.high), math.MaxFloat64), count+1)
	default:
		s.decadeTicks(add, count)
	}
	return ticks
}

func (s scale) evenTicks(add func(float64, string), low, high float64, count int) {
	step := roundStep((high - low) / float64(count))
	if size := max(-low, high); size >= 1e5 || size < 1e-2 || size > 1e3*step { // long labels need more room
		step = roundStep((high - low) / float64(min(count, 4)))
	}
	if s.Whole {
		step = max(step, 1)
	}
	first := math.Floor(low / step)
	for i := range count + 2 {
		v := (first + float64(i)) * step
		add(v, Number(v, 13))
	}
}

func (s scale) decadeTicks(add func(float64, string), count int) {
	span := s.high - s.low
	stride := int(max(1, roundStep(span/float64(count+1))))
	for n := int(math.Floor(s.low)); n <= int(s.high)+1; n++ {
		label := func(v float64) string {
			if span < 2.2 {
				return Number(v, 1)
			}
			return powerOfTen(n)
		}
		if n%stride == 0 {
			add(math.Pow10(n), label(math.Pow10(n)))
		} else if stride <= 5 {
			add(math.Pow10(n), "")
		}
		for m := 2; m < 10 && span < 6; m++ {
			if v := float64(m) * math.Pow10(n); span < 2.2 && (m == 2 || m == 5) {
				add(v, label(v))
			} else {
				add(v, "")
			}
		}
	}
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is no less than x.
func roundStep(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, m := range [...]float64{1, 2, 5} {
		if m*unit >= x*(1-1e-9) {
			return m * unit
		}
	}
	return 10 * unit
}
