package steady

import (
	"fmt"
	"math"
	"strings"

	"fpsolve/internal/logs"
	"fpsolve/steady/internal/landscape"
)

func (p Problem) equation() landscape.Equation {
	var terms Terms
	if p.Terms != nil {
		terms = *p.Terms
	}
	ofY := func(f func(y float64) float64) landscape.Function {
		return func(dst, _, y []float64) {
			for i := range dst {
				dst[i] = f(y[i])
			}
		}
	}
	if terms.Drift == nil {
		terms.Drift = ofY(func(y float64) float64 { return -p.Lambda * y })
	}
	if terms.H == nil && terms.K == nil && p.Eta > 0 {
		terms.H = ofY(func(y float64) float64 { return math.Pow(math.Abs(y), p.Eta) })
		terms.K = ofY(func(y float64) float64 { return math.Pow(math.Abs(y), 2*p.Eta*p.Alpha) })
	}
	e := landscape.Equation{
		Drift: terms.Drift, H: terms.H, K: terms.K, Diffusion: p.Sigma2 / 2, Alpha: p.Alpha, Beta: p.Beta,
		NoisePower: float64(Fick - terms.Noise), Radial: p.Radial, Center: p.Center, Breaks: terms.Breaks, Features: terms.Features,
	}
	e.Left, e.Right = p.walls()
	return e
}

func (p Problem) generalCriticalMass(r float64) (float64, error) {
	if p.Beta <= 0 || p.Alpha == 0 {
		return math.Inf(1), nil
	}
	f, err := landscape.Solve(p.equation(), math.Inf(1))
	switch {
	case err != nil:
		return math.NaN(), err
	case math.IsInf(r, 1) || math.IsInf(f.CriticalMass, 1):
		return f.CriticalMass, nil
	}
	return math.Exp(f.LogBetween(p.Center-r, p.Center+r)), nil
}

func (s *State) solveGeneral() (logV float64, err error) {
	p := s.problem
	f, err := landscape.Solve(p.equation(), p.Mass)
	if err != nil {
		return 0, err
	}
	s.classify(f.CriticalMass, f.Sinks...)
	s.profile, s.Warnings, s.CriticalAlpha, s.FreeEnergy = f, f.Warnings, f.CriticalAlpha(), math.NaN()
	s.Offset, s.LogOffset, s.LogC = f.Constants()
	if s.RelativeError = max(accuracy, f.Doubt); f.Doubt > 10*accuracy {
		s.Warnings = append(s.Warnings, fmt.Sprintf(
			"the relative error is about %.1g: the drift, H or K is no clean power of the distance beside a singular point, or so steep that the rounding of x shows", f.Doubt))
	}
	return s.addCondensates(f.LogV), nil
}

// addCondensates adds their part to ln V. That is NaN if it depends on how they share their mass.
func (s *State) addCondensates(logV float64) float64 {
	var places []string
	for _, c := range s.Condensates {
		distance := math.Abs(c.X - s.problem.Center)
		logV = logs.Add(logV, logs.Of(c.Mass)+2*logs.Of(distance))
		if first := math.Abs(s.Condensates[0].X - s.problem.Center); math.Abs(distance-first) > accuracy*first {
			logV = math.NaN()
		}
		places = append(places, fmt.Sprintf("%.6g", c.X))
	}
	const mostNamed = 6
	if len(places) > mostNamed {
		places = append(places[:mostNamed-1], "…", places[len(places)-1])
	}
	if len(places) > 1 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the wells at x = %s are equally deep, so the initial data decide how they share "+
			"the condensate; it is listed in equal parts", strings.Join(places, ", ")))
	}
	return logV
}
