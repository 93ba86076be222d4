package landscape

import (
	"errors"
	"fmt"
	"math"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
	"fpsolve/internal/logs"
)

const farthest = 1e60

// solveOpen moves walls outward until nothing is left near them.
func solveOpen(e Equation, mass float64) (*Profile, error) {
	const negligible = -34 // a logarithm
	reach := 4.0
	for _, side := range [2]float64{-1, 1} {
		if side > 0 || e.Radial == 0 {
			last, err := e.lastPush(side)
			if err != nil {
				return nil, err
			}
			reach = max(reach, 4*last)
		}
	}
	for growth := 2.0; ; reach, growth = min(reach*growth, farthest), growth*math.Sqrt(growth) {
		if e.Right = e.Center + reach; e.Radial == 0 {
			e.Left = e.Center - reach
		}
		p, err := solveBetween(e, mass)
		if errors.Is(err, errFull) && reach < farthest {
			continue
		}
		if err != nil || p.cells == nil || math.IsInf(p.logMass, 1) {
			return p, err
		}
		p.open = true
		// The critical profile has the heaviest tails.
		logA, logMass := p.logA, p.logMass
		if !math.IsInf(p.CriticalMass, 1) {
			logA, logMass = math.Inf(-1), math.Log(p.CriticalMass)
		}
		held := p.logOuter(moment{logA, 0})-logMass < negligible
		switch {
		case held && p.logOuter(moment{p.logA, 2})-p.LogV < negligible:
			return p, nil
		case reach < farthest:
		case held:
			p.LogV, p.Warnings = math.Inf(1), append(p.Warnings, "the tails are so heavy that V is infinite, or beyond reach")
			return p, nil
		default:
			return nil, &check.Error{Name: "domain", Want: "is needed: without walls the mass spreads for ever, or its tails are too heavy to sum"}
		}
	}
}

// lastPush returns the greatest distance to one side at which the drift points away from the centre.
func (e *Equation) lastPush(side float64) (last float64, err error) {
	b := 0.0
	for distance := 1.0; distance < farthest; distance *= 1.05 {
		v := side * e.beside(drift, e.Center, side*distance)
		if math.IsNaN(v) { // an overflow, or a fault that the survey reports if it comes so far
			break
		}
		if b = v; b > 0 {
			last = distance
		}
	}
	const searched = 1e9
	for _, x := range e.featuresIn(feature.Window{Left: min(e.Center, e.Center+side*searched), Right: max(e.Center, e.Center+side*searched)}).samples {
		if side*e.beside(drift, x, 0) > 0 {
			last = max(last, math.Abs(x-e.Center))
		}
	}
	if b > 0 || last > 1e15 {
		want := fmt.Sprintf("is needed: the drift still points outward at x = %.3g", e.Center+side*last)
		return 0, &check.Error{Name: "domain", Want: want}
	}
	return last, nil
}

// logOuter returns a moment's part on the flanks of the walls that stand for none.
func (p *Profile) logOuter(m moment) float64 {
	total := math.Inf(-1)
	for _, c := range p.cells {
		if c.origin == c.Right || c.origin == c.Left && c.Radial == 0 {
			total = logs.Add(total, m.over(c))
		}
	}
	return total
}
