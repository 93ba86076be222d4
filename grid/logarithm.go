package grid

import (
	"math"

	"fpsolve/internal/feature"
	"fpsolve/internal/logs"
)

// WithLog returns a [Func] whose logarithm is logF where the function itself underflows. Such a tail can still decide a consensus
// point.
func (d Density) WithLog(logF func(x float64) float64) Density {
	restrict := d.restrict
	if restrict == nil {
		return d
	}
	d.restrict = func(left, right float64, in space, guides []feature.Finder) (shape, error) {
		s, err := restrict(left, right, in, guides)
		if c, ok := s.(curve); ok {
			c.logF = logF
			return c, err
		}
		return s, err
	}
	return d
}

// LogAt is the logarithm of [Measure.At] on a line. That of a Gaussian or of a function with a known logarithm does not underflow.
func (m *Measure) LogAt(x float64) float64 {
	if !(m.left <= x && x <= m.right) {
		return math.Inf(-1)
	}
	return logAt(m.shape, x) - math.Log(m.total)
}

func logAt(s shape, x float64) float64 {
	switch s := s.(type) {
	case normal:
		return -s.standard(x)*s.standard(x)/2 + math.Log(bell(0)/s.sd)
	case *mixture:
		sum := math.Inf(-1)
		for i, part := range s.shapes {
			sum = logs.Add(sum, math.Log(s.weights[i])+logAt(part, x))
		}
		return sum
	case curve: // the fitted curve has no relative accuracy in a tail
		if v := s.f(x); v > 1e-290 || s.logF == nil && v >= 0 {
			return math.Log(v)
		}
		if s.logF != nil && !math.IsNaN(s.logF(x)) {
			return s.logF(x)
		}
	}
	return math.Log(s.at(x))
}
