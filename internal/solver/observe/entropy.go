package observe

import (
	"math"

	"fpsolve/internal/solver/model"
	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/integrate/quad"
)

// entropy evaluates Ψ(g)/g = μ(g) − s(t) for the kq free energy, where t = ln(β g^α) and
// s(t) = (1/g) ∫₀^g dg/(1 + β g^α) solves α s′ = 1/(1 + e^t) − s. It tabulates s as far up as it is asked for.
type entropy struct {
	alpha, beta float64
	table       [][3]float64 // s, and its first two derivatives in units of the spacing

	nodes, weights [6]float64
}

const (
	entropyStart   = -8.0 // below it four terms of the series are exact to 1e-14
	entropySpacing = 0.25
	entropyEnd     = 700.0
)

// newEntropy returns that of a model.
func newEntropy(m *model.Model) *entropy {
	e := &entropy{alpha: m.Alpha, beta: m.Beta}
	quad.Legendre{}.FixedLocations(e.nodes[:], e.weights[:], 0, 1)
	return e
}

// perMass sets dst to Ψ(g)/g, which is left finite where g is 0. It overwrites g and the two scratch slices.
func (e *entropy) perMass(dst, g, t, softplus []float64) {
	vec.Log(dst, g)
	if e.alpha == 0 || e.beta == 0 { // a linear drift: μ = ln g
		for i := range dst {
			dst[i] = max(dst[i], -1000) - 1
		}
		return
	}
	logBeta := math.Log(e.beta)
	for i := range dst {
		dst[i] = max(dst[i], -1000)
		t[i] = e.alpha*dst[i] + logBeta
		softplus[i] = -math.Abs(t[i])
	}
	vec.Exp(g, softplus)
	vec.Log1p(softplus, g)
	for i := range dst {
		if t[i] > 0 {
			dst[i] = -logBeta / e.alpha
		}
		dst[i] -= softplus[i] / e.alpha
		if t[i] <= entropyStart {
			dst[i] -= e.series(g[i])
		} else {
			dst[i] -= e.interpolate(min(t[i], entropyEnd))
		}
	}
}

func (e *entropy) series(u float64) float64 {
	return 1 - u*(1/(1+e.alpha)-u*(1/(1+2*e.alpha)-u/(1+3*e.alpha)))
}

// interpolate is quintic Hermite interpolation in the table.
func (e *entropy) interpolate(t float64) float64 {
	position := (t - entropyStart) / entropySpacing
	i := int(position)
	for len(e.table) < i+2 {
		e.extend()
	}
	half := func(v *[3]float64, s, sign float64) float64 {
		r := 1 - s
		return r * r * r * (v[0]*(1+s*(3+6*s)) + sign*v[1]*s*(1+3*s) + v[2]*s*s/2)
	}
	s := position - float64(i)
	return half(&e.table[i], s, 1) + half(&e.table[i+1], 1-s, -1)
}

// extend adds a row by s(t) = e^(−Δ/α) s(t − Δ) + ∫₀^(Δ/α) e^(−v) / (1 + e^(t−αv)) dv.
func (e *entropy) extend() {
	t := entropyStart + entropySpacing*float64(len(e.table))
	s := e.series(math.Exp(t))
	if len(e.table) > 0 {
		reach := min(entropySpacing/e.alpha, 36)
		s = math.Exp(-entropySpacing/e.alpha) * e.table[len(e.table)-1][0]
		panels := math.Ceil(reach)
		for panel := 0.0; panel < panels; panel++ {
			for k, node := range e.nodes {
				v := (panel + node) * reach / panels
				s += e.weights[k] * reach / panels * math.Exp(-v) / (1 + math.Exp(t-e.alpha*v))
			}
		}
	}
	source := 1 / (1 + math.Exp(t))
	first := (source - s) / e.alpha
	second := (-source*(1-source) - first) / e.alpha
	if e.alpha < 1e-4 { // the differences above cancel, and s is nearly the source
		first = -source * (1 - source)
		second = first * (2*source - 1)
	}
	e.table = append(e.table, [3]float64{s, first * entropySpacing, second * entropySpacing * entropySpacing})
}
