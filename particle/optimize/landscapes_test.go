package optimize

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize"
)

// shape is a function whose least value is 0, at z = 0.
type shape func(z []float64) float64

// sumOf makes a shape of terms, which are told how far along the coordinates they are, from 0 to 1.
func sumOf(term func(z, along float64) float64) shape {
	return func(z []float64) (sum float64) {
		for j, v := range z {
			sum += term(v, float64(j)/float64(len(z)-1))
		}
		return sum
	}
}

var (
	ellipsoid = sumOf(func(z, along float64) float64 { return math.Pow(1e6, along) * z * z })
	kinks     = sumOf(func(z, along float64) float64 { return math.Pow(100, along) * math.Abs(z) })
	ripples   = sumOf(func(z, _ float64) float64 { return z*z + 20*math.Pow(math.Sin(math.Pi*z), 2) })
)

func banana(z []float64) (sum float64) {
	for j, v := range z[1:] {
		bend := z[j]*(z[j]+2) - v
		sum += 100*bend*bend + z[j]*z[j]
	}
	return sum
}

func randomRotation(dim int, dice *rand.Rand) *mat.Dense {
	axes := mat.NewDense(dim, dim, nil)
	axes.Apply(func(int, int, float64) float64 { return dice.NormFloat64() }, axes)
	var qr mat.QR
	qr.Factorize(axes)
	qr.QTo(axes)
	return axes
}

func randomPoint(dim int, reach float64, dice *rand.Rand) []float64 {
	x := make([]float64, dim)
	for j := range x {
		x[j] = reach * (2*dice.Float64() - 1)
	}
	return x
}

// about puts the shape's minimiser at a point. Nil axes are those of the coordinates.
func (f shape) about(point []float64, axes *mat.Dense) shape {
	return func(x []float64) float64 {
		z := mat.NewVecDense(len(x), floats.SubTo(make([]float64, len(x)), x, point))
		if axes != nil {
			z.MulVec(axes, mat.VecDenseCopyOf(z))
		}
		return f(z.RawVector().Data)
	}
}

// trial is a shape somewhere in [−5, 5]^d, which must be brought below 1e-8 within 10,000 evaluations a dimension.
type trial struct {
	shape
	dim    int
	dice   *rand.Rand
	spent  int
	solved bool
}

func newTrial(f shape, dim int, rotated bool, seed int) *trial {
	dice := rand.New(rand.NewPCG(uint64(seed), uint64(dim)))
	point, axes := randomPoint(dim, 3, dice), randomRotation(dim, dice)
	if !rotated {
		axes = nil
	}
	return &trial{shape: f.about(point, axes), dim: dim, dice: dice}
}

var errTrialOver = errors.New("the trial is over")

func (t *trial) over() error {
	if t.solved || t.spent == 10_000*t.dim {
		return errTrialOver
	}
	return nil
}

func (t *trial) evaluate(x []float64) float64 {
	value := t.shape(x)
	if t.over() == nil {
		t.spent, t.solved = t.spent+1, value < 1e-8
	}
	return value
}

func (t *trial) bySwarm(method Method) {
	s := DefaultSettings()
	s.Method, s.Seed = method, t.dice.Uint64()
	objective := func(dst []float64, columns [][]float64) error {
		return errors.Join(ObjectiveOf(t.evaluate)(dst, columns), t.over())
	}
	_, _ = Minimize(context.Background(), Problem{Dim: t.dim, Objective: objective, Bounds: [][2]float64{{-5, 5}}}, s)
}

// byGonum starts CmaEsChol anywhere in the box, and again with twice the population whenever it stops. The first is four
// times its default, with which it needs far more evaluations.
func (t *trial) byGonum() {
	p := gonum.Problem{Func: t.evaluate, Status: func() (gonum.Status, error) { return gonum.NotTerminated, t.over() }}
	for size := 4 * (4 + int(3*math.Log(float64(t.dim)))); t.over() == nil; size *= 2 {
		method := &gonum.CmaEsChol{Population: size, Src: t.dice}
		_, _ = gonum.Minimize(p, randomPoint(t.dim, 5, t.dice), nil, method)
	}
}

func TestRotatedProblemsAreSolved(t *testing.T) {
	for name, f := range map[string]shape{"ellipsoid": ellipsoid, "kinks": kinks, "banana": banana} {
		for seed, method := range []Method{Auto, CBS, Auto, CBS} {
			trial := newTrial(f, 6, true, seed)
			if trial.bySwarm(method); !trial.solved {
				t.Errorf("%s fails on %s with seed %d", method, name, seed)
			}
		}
	}
}

func TestDefaultsSolveSeparableRipples(t *testing.T) {
	for seed := range 4 {
		trial := newTrial(ripples, 6, false, seed)
		if trial.bySwarm(Auto); !trial.solved {
			t.Errorf("seed %d fails", seed)
		}
	}
}

func TestDefaultsSolveRosenbrockIn20Dimensions(t *testing.T) {
	s := DefaultSettings()
	s.Runs = 4
	for k, run := range mustMinimize(t, builtin(t, "rosenbrock", 20, 0), s).Runs {
		if !(run.Value < 1e-12) || run.Stop != StopVariance {
			t.Errorf("run %d stopped on %s at the value %v", k+1, run.Stop, run.Value)
		}
	}
}

// BenchmarkLandscapes gives the table in docs/optimizer.md. It counts evaluations, so one repetition is enough.
func BenchmarkLandscapes(b *testing.B) {
	const dim, trials = 10, 20
	for _, c := range []struct {
		name string
		shape
	}{{"ellipsoid", ellipsoid}, {"kinks", kinks}, {"rosenbrock", banana}, {"rastrigin", ripples}} {
		for _, rotated := range []bool{false, true} {
			for _, method := range []Method{Auto, CBS, SLCBO, "CmaEsChol"} {
				b.Run(fmt.Sprintf("%s/rotated=%v/%s", c.name, rotated, method), func(b *testing.B) {
					var costs []int
					for seed := range trials * b.N {
						t := newTrial(c.shape, dim, rotated, seed)
						if slices.Contains(methods, method) {
							t.bySwarm(method)
						} else {
							t.byGonum()
						}
						if t.solved {
							costs = append(costs, t.spent)
						}
					}
					b.ReportMetric(float64(len(costs))/float64(b.N), "solved")
					if slices.Sort(costs); len(costs) > 0 {
						b.ReportMetric(float64(costs[len(costs)/2]), "median-evaluations")
					}
				})
			}
		}
	}
}
