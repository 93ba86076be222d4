package landscape

import (
	"math"
	"sort"

	"fpsolve/internal/logs"
	"fpsolve/internal/solver/survey"
)

// flank is the way from a landmark to halfway to the next. Along it Φ only rises, or only falls.
type flank struct {
	*terrain
	origin float64
	side   float64 // +1 to the right of the landmark, −1 to its left
	length float64
	rises  bool      // away from the landmark
	knots  []float64 // their increasing distances
	laws   [coefficients]survey.PowerLaw
}

// local holds logarithms of sizes at one point.
type local struct {
	rate   float64 // dΦ/dτ
	kappa  float64
	factor float64 // f/u
}

func (t *terrain) newFlank(origin, side, length float64, rises bool) (*flank, error) {
	f := &flank{terrain: t, origin: origin, side: side, length: length, rises: rises, knots: t.features.distances(origin, side, length)}
	reach := length
	if len(f.knots) > 0 {
		reach = f.knots[0]
	}
	for which := range f.laws {
		if t.function(which) == nil {
			f.laws[which] = survey.Unity()
			continue
		}
		var ok bool
		value := func(s float64) float64 { return t.beside(which, origin, side*s) }
		if f.laws[which], ok = survey.FitPowerLaw(value, origin, reach); !ok {
			return nil, unresolved(origin)
		}
	}
	if math.IsInf(f.laws[noise].LogEdge, -1) {
		return nil, checkValue(noise, origin, 0)
	}
	return f, nil
}

// rounding is the relative error of its length, which shows where two landmarks are very close. Walls and the centre are exact.
func (f *flank) rounding() float64 {
	if f.origin == f.Left || f.origin == f.Right || f.origin == f.Center {
		return 0
	}
	return 1e-16 * math.Abs(f.origin) / f.length
}

func (f *flank) x(tau float64) float64 { return f.origin + f.side*math.Exp(tau) }

// logSize returns the logarithm of a coefficient's size; NaN where it is invalid, or the drift has turned unnoticed.
func (f *flank) logSize(which int, tau float64) float64 {
	g := &f.laws[which]
	switch {
	case math.IsInf(g.LogReach, 1):
		return 0
	case tau <= g.LogReach:
		return g.LogAt(tau)
	}
	v := f.beside(which, f.origin, f.side*math.Exp(tau))
	if which == drift {
		if v *= f.side; f.rises {
			v = -v
		}
		if v < 0 && -v <= 1e-13*math.Exp(g.LogEdge) { // the rounding where it touches 0
			v = 0
		}
	}
	return logs.Of(v)
}

func (f *flank) at(tau float64) local {
	logH := f.logSize(noise, tau)
	l := local{rate: f.logSize(drift, tau) - 2*logH - f.logDiffusion + tau, kappa: f.evenKappa, factor: -f.NoisePower * logH}
	if math.IsNaN(l.kappa) {
		l.kappa = f.logKappa(logH, f.logSize(crowding, tau))
	}
	return l
}

// powers returns those of the distance with which dΦ/dτ and κ start from the landmark.
func (f *flank) powers() (rate, kappa float64) {
	whole := func(p float64) float64 { // a sum of rounded fractions
		if math.Abs(p) < 1e-10 {
			return 0
		}
		return p
	}
	rate = whole(1 + f.laws[drift].Power - 2*f.laws[noise].Power)
	if math.IsInf(f.laws[drift].LogEdge, -1) { // there is no drift
		rate = 1
	}
	if math.IsNaN(f.evenKappa) {
		kappa = whole(f.laws[crowding].Power - f.NoisePower*f.Alpha*f.laws[noise].Power)
	}
	return rate, kappa
}

// logVolume returns the logarithm of the volume for each unit of τ.
func (f *flank) logVolume(tau float64) float64 {
	switch {
	case f.Radial == 0:
		return tau
	case f.origin == 0:
		return f.logSphere + float64(f.Radial)*tau
	}
	return f.logSphere + float64(f.Radial-1)*math.Log(f.x(tau)) + tau
}

// knotWithin returns the τ of the next knot on the way inward from tau, or −Inf.
func (f *flank) knotWithin(tau float64) float64 {
	next := sort.SearchFloat64s(f.knots, math.Exp(tau)*(1-1e-13))
	if next == 0 {
		return math.Inf(-1)
	}
	return math.Log(f.knots[next-1])
}

// lay covers the flank with panels, inward until only the leading powers are left, and with a tail from there.
func (f *flank) lay() (pieces []*piece, err error) {
	const negligible, impassable = -39, 60 // logarithms
	rate, kappa := f.powers()
	isWall := f.origin == f.Left || f.origin == f.Right
	switch {
	case rate <= 0 && !isWall:
		return nil, f.parted()
	case rate < 0 && f.rises:
		return nil, f.noProfile()
	}
	tau := math.Log(f.length)
	deep := negligible + min(tau, f.laws[drift].LogReach, f.laws[noise].LogReach, f.laws[crowding].LogReach)
	for {
		width := 2 / max(math.Abs(rate), math.Abs(rate+kappa))
		switch logRate := f.at(tau).rate; {
		case rate < 0 && logRate > impassable && (tau < deep || logRate > 10*impassable):
			return pieces, nil
		case tau >= deep:
			width = min(width, 1)
		case rate == 0 || rate > 0 && logRate+math.Log(max(f.Alpha, 1)/rate) < negligible:
			return append(pieces, f.newTail(tau)), nil
		}
		inner := max(tau-width, f.knotWithin(tau))
		if pieces, err = f.cover(pieces, inner, tau, 1); err != nil {
			return nil, err
		}
		tau = inner
	}
}
