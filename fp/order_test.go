package fp_test

import (
	"math"
	"testing"

	"fpsolve/fp"
	"fpsolve/grid"
)

func smooth(change func(*fp.Problem)) fp.Problem {
	p := problem(func(p *fp.Problem) { p.Mass, p.Initial, p.Time, p.Gamma = 1.2, grid.Normal(0.7, 0.4), 0.2, 2 })
	change(&p)
	return p
}

var smoothCases = map[string]fp.Problem{
	"kq":             smooth(func(p *fp.Problem) {}),
	"kq with η":      smooth(func(p *fp.Problem) { p.Eta = 0.25 }),
	"cbo":            smooth(func(p *fp.Problem) { p.Model, p.Alpha = fp.CBO, 1 }),
	"moving, kq":     smooth(func(p *fp.Problem) { p.Objective = fp.FunctionOf(wells) }),
	"moving, with η": smooth(func(p *fp.Problem) { p.Objective, p.Eta = fp.FunctionOf(wells), 0.25 }),
	"moving, cbo":    smooth(func(p *fp.Problem) { p.Objective, p.Model, p.Alpha = fp.FunctionOf(wells), fp.CBO, 1 }),
}

func checkSecondOrder(t *testing.T, p fp.Problem, settings func(halvings int) fp.Settings) {
	var v [3]float64
	for k := range v {
		s := settings(k)
		s.Times = ends
		v[k] = last(solve(t, p, s)).V
	}
	if got := order(v[0], v[1], v[2]); !(got > 1.75 && got < 2.5) {
		t.Errorf("order %.2f, from V = %v", got, v)
	}
}

func TestOrderInSpace(t *testing.T) {
	for name, p := range smoothCases {
		t.Run(name, func(t *testing.T) {
			checkSecondOrder(t, p, func(k int) fp.Settings { return fp.Settings{Cells: 800 << k} })
		})
	}
	t.Run("equal cells", func(t *testing.T) {
		checkSecondOrder(t, smoothCases["kq"], func(k int) fp.Settings { return fp.Settings{Cells: 400 << k, Mesh: fp.Uniform} })
	})
}

func TestOrderInTime(t *testing.T) {
	for name, p := range smoothCases {
		t.Run(name, func(t *testing.T) {
			checkSecondOrder(t, p, func(k int) fp.Settings { return fp.Settings{Cells: 200, Dt: math.Ldexp(0.001, -k)} })
		})
	}
}
