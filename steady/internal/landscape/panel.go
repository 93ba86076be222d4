package landscape

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"fpsolve/internal/chebyshev"
	"fpsolve/internal/logs"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	maxPanels    = 100_000
	greatestRise = 40 // of Φ that counts in an error; no mass lies higher up
)

// panel holds polynomials in a coordinate that runs from 0 at the lower end of Φ to 1 at the upper one.
type panel struct {
	climb, source       chebyshev.Series // Φ less its least value, and α|κ| times its slope, each over its scale
	logClimb, logSource float64
	height, steepest    float64 // of Φ
}

// cover appends panels from outer to inner, halving the range until polynomials fit. It is that share of a whole panel.
func (f *flank) cover(pieces []*piece, inner, outer, share float64) ([]*piece, error) {
	if f.panels++; f.panels > maxPanels {
		return nil, unresolved(f.x(outer))
	}
	p := &piece{flank: f, inner: inner, outer: outer, panel: &panel{}}
	var rates, sources chebyshev.Values
	for i := range rates {
		tau := p.tauAt(chebyshev.Node(i))
		l := f.at(tau)
		rates[i], sources[i] = l.rate, l.rate+l.kappa
		if !(max(rates[i], sources[i]) < math.Inf(1)) {
			return nil, f.faultAt(tau)
		}
	}
	logWidth := math.Log(outer - inner)
	rate, logRate := fitScaled(&rates)
	p.climb, p.logClimb = rate.Integral(), logRate+logWidth
	p.steepest = math.Exp(p.logClimb)
	p.height = p.steepest * p.climb.At(1)
	roughness := rate.Roughness()
	if math.IsNaN(f.evenKappa) {
		p.source, p.logSource = fitScaled(&sources)
		p.logSource += logWidth + math.Log(f.Alpha)
		roughness = max(roughness, p.source.Roughness())
	}
	rounding := 1e-14 + 4e-16*max(math.Abs(outer), math.Abs(max(logRate, -700)))
	for _, g := range f.laws {
		if inner < g.LogReach+5 && outer > g.LogReach { // where the formula takes over
			rounding += g.Misfit
		}
	}
	// Φ's rounding at the top of a panel must not drown its foot.
	even := p.steepest < 30*(1+p.steepest*slices.Min(rates[:]))
	fits := roughness*share <= rounding
	if !fits && even && roughness <= f.slopeRounding(inner, outer, &rates, &sources) {
		fits, p.noise = true, roughness
	}
	if fits && even || share < 1e-13 {
		if math.IsInf(p.height, 0) {
			return nil, unresolved(f.x(outer))
		}
		return append(pieces, p), nil
	}
	middle := (inner + outer) / 2
	pieces, err := f.cover(pieces, middle, outer, share/2)
	if err != nil {
		return nil, err
	}
	return f.cover(pieces, inner, middle, share/2)
}

// slopeRounding is the noise that the rounding of x and τ puts into a panel's scaled values, which matters on a narrow feature.
func (f *flank) slopeRounding(inner, outer float64, rates, sources *chebyshev.Values) float64 {
	const most = 1e-5
	if len(f.knots) == 0 && len(f.Breaks) == 0 {
		return 0
	}
	change := slices.Max(rates[:]) - slices.Min(rates[:])
	if math.IsNaN(f.evenKappa) {
		change = max(change, slices.Max(sources[:])-slices.Min(sources[:]))
	}
	return min(most, 4e-16*(1+math.Abs(outer)+math.Abs(f.origin)*math.Exp(-inner))*change/(outer-inner))
}

func (f *flank) faultAt(tau float64) (err error) {
	for which := range coefficients {
		err = cmp.Or(err, checkValue(which, f.x(tau), f.beside(which, f.origin, f.side*math.Exp(tau))))
	}
	return cmp.Or(err, unresolved(f.x(tau)))
}

// fitScaled turns logarithms into values over the greatest of them, and fits those.
func fitScaled(v *chebyshev.Values) (fit chebyshev.Series, logScale float64) {
	logScale = slices.Max(v[:])
	for i := range v {
		v[i] = math.Exp(v[i] - max(logScale, -math.MaxFloat64))
	}
	return v.Fit(), logScale
}

func (p *piece) tauAt(u float64) float64 {
	if p.rises {
		return p.inner + u*(p.outer-p.inner)
	}
	return p.outer - u*(p.outer-p.inner)
}

// onPanel returns Φ and ln J.
func (p *piece) onPanel(tau float64) (potential, logJ float64) {
	u := (tau - p.inner) / (p.outer - p.inner)
	if !p.rises {
		u = 1 - u
	}
	share := 0.0
	if u > 0 {
		share = max(p.climb.At(u), 0)
	}
	above := p.steepest * share
	var logSum float64
	switch even := !math.IsNaN(p.evenKappa); {
	case p.Beta == 0 || p.Beta < 0 && even:
		return p.potential + above, p.evenKappa
	case p.Beta < 0:
		return p.potential + above, logs.Add(p.logStart-p.Alpha*(p.height-above), p.logDecaying(u, 1))
	case !even:
		logSum = p.logDecaying(0, u)
	case p.Alpha*above < 1e-17:
		logSum = p.evenKappa + math.Log(p.Alpha*share) + p.logClimb
	default:
		logSum = p.evenKappa + math.Log(-math.Expm1(-p.Alpha*above))
	}
	return p.potential + above, p.Alpha*above + logs.Add(p.logStart, logSum)
}

var gauss = sync.OnceValues(func() (nodes, weights []float64) {
	nodes, weights = make([]float64, 14), make([]float64, 14)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	return nodes, weights
})

// logDecaying returns ln ∫ α|κ|Φ′ e^(−α(Φ − Φ(from))), in steps over which that exponent changes by little.
func (p *piece) logDecaying(from, to float64) float64 {
	const perStep, negligible = 8, 45
	steep, start := p.Alpha*p.steepest, p.climb.At(from)
	if steep > 1e10 { // the steps would be lost in rounding, and κ is even over them
		return p.at(p.tauAt(from)).kappa + math.Log(-math.Expm1(-steep*max(p.climb.At(to)-start, 0)))
	}
	nodes, weights := gauss()
	sum := 0.0
	for u, done, step := from, 0.0, perStep/steep; u < to && done < negligible; step *= 2 {
		step = min(step, to-u)
		for steep*(p.climb.At(u+step)-start) > done+perStep {
			step /= 2
		}
		for k, node := range nodes {
			v := u + node*step
			sum += weights[k] * step * p.source.At(v) * math.Exp(-steep*(p.climb.At(v)-start))
		}
		u += step
		done = steep * (p.climb.At(u) - start)
	}
	return p.logSource + logs.Of(max(sum, 0))
}
