package plain_test

import (
	"math"
	"testing"

	"fpsolve/cmd/fpsolve/internal/trials/plain"
)

func field(f func(x, y, t float64) float64) plain.Field {
	return func(dst, x, y []float64, t float64) {
		for i := range dst {
			dst[i] = f(x[i], y[i], t)
		}
	}
}

func constant(value float64) plain.Field {
	return field(func(_, _, _ float64) float64 { return value })
}

func TestExactAnswers(t *testing.T) {
	decay := math.Exp(-1)
	for name, c := range map[string]struct {
		change func(*plain.Problem)
		result string
		want   float64
	}{
		"Ornstein–Uhlenbeck": {func(p *plain.Problem) {}, "V", 0.5 + 0.5*decay*decay},
		"radial":             {func(p *plain.Problem) { p.Left, p.Dimensions, p.Initial = 0, 3, plain.Normal(0, 0.5) }, "V", 1.5 - 0.75*decay*decay},
		"interaction": {func(p *plain.Problem) {
			p.Drift, p.Interaction = constant(0), func(dst, x, z []float64) { field(func(x, z, _ float64) float64 { return z - x })(dst, x, z, 0) }
		}, "V", 1.5 - 0.5*decay*decay},
		"a pulse": {func(p *plain.Problem) {
			p.Stops = []float64{0.25}
			p.Drift = field(func(_, _, t float64) float64 { return -max(math.Copysign(1, 0.25-t), 0) })
			p.D = 0.25
		}, "observed", 0.75},
		"a ring": {func(p *plain.Problem) {
			p.Left, p.Right, p.Periodic, p.Drift = 0, 2*math.Pi, true, constant(2)
			p.Initial, p.Observable = plain.Delta(math.Pi), math.Cos
		}, "observed", -math.Cos(2) * math.Exp(-0.5)},
		"the gambler's ruin": {func(p *plain.Problem) {
			p.Left, p.Right, p.Absorbing, p.Drift, p.Time = 0, 2, [2]bool{true, true}, constant(1), 20
		}, "absorbed_right", math.Expm1(-2) / math.Expm1(-4)},
	} {
		p := plain.Problem{
			Drift: field(func(_, y, _ float64) float64 { return -y }), H: constant(1), D: 0.5, Left: -5, Right: 5, Dimensions: 1,
			Initial: plain.Delta(1), Mass: 1, Time: 1, Observable: func(x float64) float64 { return x },
		}
		c.change(&p)
		results, err := plain.Solve(p)
		if got := results[c.result]; err != nil || !(math.Abs(got.Value-c.want) <= got.Error && got.Error < 1e-4) {
			t.Errorf("%s: got %v and %v, want %v", name, got, err, c.want)
		}
	}
}
