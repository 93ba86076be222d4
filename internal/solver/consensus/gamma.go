package consensus

import "math"

// Gamma is γ as a function of time, with its range over the run.
type Gamma struct {
	Least, Most float64
	varying     func(t float64) (float64, error) // nil if it is constant
}

// ConstantGamma returns one that does not change.
func ConstantGamma(gamma float64) Gamma { return Gamma{Least: gamma, Most: gamma} }

// VaryingGamma takes the range from the values at the given times, and returns the first error there.
func VaryingGamma(at func(t float64) (float64, error), times []float64) (Gamma, error) {
	g := Gamma{Least: math.Inf(1), varying: at}
	for _, t := range times {
		gamma, err := at(t)
		if err != nil {
			return g, err
		}
		g.Least, g.Most = min(g.Least, gamma), max(g.Most, gamma)
	}
	return g, nil
}

// At is its value at the time t.
func (g Gamma) At(t float64) (float64, error) {
	if g.varying == nil {
		return g.Most, nil
	}
	return g.varying(t)
}
