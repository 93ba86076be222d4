package option

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Range is Count values from First to Last, with equal steps or, if Log, with equal ratios.
type Range struct {
	First, Last float64
	Count       int
	Log         bool
}

// IsRange reports whether text is meant as a range. In a formula a colon follows a question mark.
func IsRange(text string) bool { return strings.Contains(text, ":") && !strings.Contains(text, "?") }

// ParseRange reads a:b:n or a:b:n:log. Its errors are phrases that follow "it".
func ParseRange(text string) (Range, error) {
	parts := strings.Split(text, ":")
	r := Range{Log: len(parts) == 4 && strings.TrimSpace(parts[3]) == "log"}
	if len(parts) != 3 && !r.Log {
		return r, errors.New("must write a range as a:b:n, for n values from a to b, or as a:b:n:log")
	}
	var okFirst, okLast, okCount bool
	r.First, okFirst = parseNumber(parts[0])
	r.Last, okLast = parseNumber(parts[1])
	r.Count, okCount = parseInteger(parts[2])
	switch {
	case !okFirst || !okLast:
		return r, errors.New("must have finite numbers for a and b in a:b:n")
	case !okCount || r.Count < 1 || r.Count == 1 && r.First != r.Last:
		return r, errors.New("must have a whole number of 2 or more for n in a:b:n: n is the number of values, not a step")
	case r.Log && !(r.First > 0 && r.Last > 0):
		return r, errors.New("must have ends above 0 for a log range")
	}
	return r, nil
}

// At returns value i, counted from 0 and rounded so that it reads 0.3 and not 0.30000000000000004.
func (r Range) At(i int) float64 {
	switch i {
	case 0:
		return r.First
	case r.Count - 1:
		return r.Last
	}
	a, b, share := r.First, r.Last, float64(i)/float64(r.Count-1)
	x := a*(1-share) + b*share
	scale := math.Abs(a)*(1-share) + math.Abs(b)*share // of x's rounding error, which is large beside an x near 0
	if r.Log {
		x = math.Exp(math.Log(a)*(1-share) + math.Log(b)*share)
		scale = x
	}
	if math.Abs(x) <= 1e-14*scale {
		return 0
	}
	lost := int(math.Log10(scale / math.Abs(x)))
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', max(1, 14-lost), 64), 64)
	return min(max(x, min(a, b)), max(a, b))
}
