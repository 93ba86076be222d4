package landscape

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/logs"
	"fpsolve/internal/root"
)

// CriticalBand is the relative distance within which a mass counts as the critical one.
const CriticalBand = 1e-12

// Profile is a steady density, without its condensate. It is safe for concurrent use.
type Profile struct {
	CriticalMass float64   // +Inf where there is none
	Sinks        []float64 // where the critical profile is infinite
	LogV         float64   // ln ∫ (x−c)² f; +Inf if that has no end
	Doubt        float64   // the relative error that comes from the fits beside the landmarks, and from the rounding of x
	Warnings     []string

	terrain *terrain
	cells   []*cell
	logA    float64
	logMass float64
	open    bool // the walls stand for none
}

// Solve returns the profile of the given mass, or the critical one if that has less. For an infinite mass and no
// critical one, the profile has only CriticalMass.
func Solve(e Equation, mass float64) (p *Profile, err error) {
	e = e.linear()
	if math.IsInf(e.Right-e.Left, 0) {
		p, err = solveOpen(e, mass)
	} else {
		p, err = solveBetween(e, mass)
	}
	if errors.Is(err, errFull) {
		want := fmt.Sprintf("must be below %.6g, which fills the domain with fermions", p.CriticalMass)
		return nil, &check.Error{Name: "mass", Value: mass, Want: want}
	}
	return p, err
}

func solveBetween(e Equation, mass float64) (*Profile, error) {
	t, err := newTerrain(e)
	if err != nil {
		return nil, err
	}
	p := &Profile{terrain: t, CriticalMass: math.Inf(1), logA: math.Inf(-1)}
	if i := slices.IndexFunc(t.pieces, func(p *piece) bool { return p.diverges(0) }); i >= 0 {
		return nil, t.pieces[i].noProfile()
	}
	bounded := t.Beta != 0 && !slices.ContainsFunc(t.pieces, func(p *piece) bool { return p.diverges(math.Inf(-1)) })
	if !bounded && math.IsInf(mass, 1) {
		return p, nil
	}
	for _, piece := range t.pieces {
		p.cells = append(p.cells, piece.cells(piece.inner, piece.outer)...)
	}
	if bounded {
		if err := p.refine(); err != nil {
			return nil, err
		}
		p.CriticalMass = math.Exp(p.logMass)
	}
	if t.Beta < 0 {
		if p.CriticalMass = min(p.CriticalMass, p.capacity()); mass >= p.CriticalMass*(1-CriticalBand) {
			return p, errFull
		}
		p.CriticalMass = math.Inf(1)
	}
	if bounded && t.Beta > 0 {
		p.Doubt = p.doubt()
		for _, joint := range t.zeros {
			p.Sinks = append(p.Sinks, t.besideJoint(joint)[0].origin)
		}
	}
	if mass < p.CriticalMass*(1-CriticalBand) {
		if err := p.fit(mass); err != nil {
			return nil, err
		}
	}
	p.Doubt = max(p.Doubt, p.doubt())
	if err := p.checkBalance(); err != nil {
		return nil, err
	}
	p.cells, p.LogV, err = moment{p.logA, 2}.refine(p.cells)
	return p, err
}

func (p *Profile) refine() (err error) {
	p.cells, p.logMass, err = moment{logA: p.logA}.refine(p.cells)
	return err
}

// fit finds A on the cells, and the cells for that A, until they agree.
func (p *Profile) fit(mass float64) (err error) {
	want := logs.Of(mass)
	shortfall := func(logA float64) float64 { return want - moment{logA: logA}.over(p.cells...) }
	p.logA = 0
	for before, step := 0, 2.0; len(p.cells) > before; step = 1e-3 {
		if before = len(p.cells); p.terrain.Beta == 0 {
			p.logA -= shortfall(p.logA)
		} else if p.logA, err = root.FindIncreasing(shortfall, p.logA, step, 1e-15*min(1, p.terrain.Alpha)); err != nil {
			return fmt.Errorf("no steady profile has the mass %v: %w", mass, err)
		}
		if err := p.refine(); err != nil {
			return err
		}
	}
	return nil
}

func (p *Profile) doubt() (sum float64) {
	shares := map[*piece]float64{}
	for _, c := range p.cells {
		if share := math.Exp(moment{logA: p.logA}.over(c) - p.logMass); share > 0 {
			shares[c.piece] += share
			sum += share * c.rounding()
			for _, g := range c.laws {
				sum += share * g.Error(c.from)
			}
		}
	}
	// An error of Φ moves mass from one side of a piece to the other, so it counts only if both have some.
	const some = 1e-4
	before := 0.0
	for _, piece := range p.terrain.pieces {
		lesser := max(0, min(before+shares[piece], 1-before)-1e-13)
		sum += min(lesser/some, 1) * min(piece.rise(), greatestRise) * (piece.noise + piece.rounding())
		before += shares[piece]
	}
	return sum
}

// CriticalAlpha is the α above which the mass about the zeros of J is finite; NaN where α itself moves those powers.
func (p *Profile) CriticalAlpha() float64 {
	t, least := p.terrain, 0.0
	for _, joint := range t.zeros {
		for _, piece := range t.besideJoint(joint) {
			rate, kappa := piece.powers()
			volume := 1 - t.NoisePower*piece.laws[noise].Power
			if t.Radial != 0 && piece.origin == 0 {
				volume += float64(t.Radial - 1)
			}
			if t.Beta <= 0 || kappa != 0 && piece.laws[noise].Power != 0 || math.IsInf(piece.edge.rate+piece.edge.kappa, -1) {
				return math.NaN()
			}
			least = max(least, (rate+kappa)/volume)
		}
	}
	return least
}

// Constants returns ν and ln C in u = (|κ| (e^(α(Φ+ν)) ∓ 1))^(−1/α), which is C e^(−Φ) where it is small, and ln ν.
// Φ is 0 where it is least. They are NaN unless κ is constant, and ν is for κ = 0.
func (p *Profile) Constants() (offset, logOffset, logC float64) {
	t, nan := p.terrain, math.NaN()
	if slices.ContainsFunc(t.pieces, func(p *piece) bool { return p.panel == nil && p.tailSlope() > 0 }) { // Φ has no least value
		return nan, nan, nan
	}
	ratio := p.logA - t.evenKappa
	switch {
	case math.IsInf(t.evenKappa, -1):
		return nan, nan, -p.logA / t.Alpha
	case t.Beta < 0:
		return ratio / t.Alpha, math.Log(ratio / t.Alpha), -p.logA / t.Alpha
	case ratio < -37:
		logOffset = ratio - math.Log(t.Alpha)
	default:
		logOffset = math.Log(logs.Add(0, ratio) / t.Alpha)
	}
	return math.Exp(logOffset), logOffset, -logs.Add(p.logA, t.evenKappa) / t.Alpha
}
