package marginal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/vec"

	"gonum.org/v1/gonum/floats"
)

const mostTensorNodes = 2e7

func solveTensor(ctx context.Context, p Problem, s fp.Settings) (*Result, error) {
	core, err := coreOf(p)
	if err != nil {
		return nil, err
	}
	// A finer core spans more steps. In three dimensions they also get longer, or the table would grow too much.
	size := [...]float64{2: 96, 3: 36}[p.Dim] * math.Pow(math.Asinh(0.5/core)/math.Asinh(0.5/plainCore), 1/float64(p.Dim-1))
	results, err := solveCoupled(ctx, p, s, func(level int) coupling {
		return (&tensor{Problem: p, core: core, size: int(size * math.Pow(1.5, float64(level)))}).couple
	})
	if results == nil {
		return nil, err
	}
	return collect(results, Tensor), err
}

// tensor couples the equations through a table of the weight on the product of their axes. F is tabulated once.
type tensor struct {
	Problem
	size           int
	core           float64
	axes           []*axis
	excess         []float64 // F less its least value; the last coordinate runs fastest
	weights        []float64 // e^(−γ excess)
	gamma          float64   // that of the weights
	sharp, blurred sums
}

// rows calls visit for each line of a table along the last coordinate, with the indices of the others.
func (t *tensor) rows(table []float64, visit func(row []float64, others []int)) {
	others := make([]int, t.Dim-1)
	for row := range slices.Chunk(table, t.size) {
		visit(row, others)
		for j := len(others) - 1; j >= 0; j-- {
			if others[j] = (others[j] + 1) % t.size; others[j] != 0 {
				break
			}
		}
	}
}

func (t *tensor) tabulate() error {
	nodes := math.Pow(float64(t.size), float64(t.Dim))
	if nodes > mostTensorNodes {
		return fmt.Errorf("%w: the tensor quadrature would need %.2g nodes", fp.ErrTolerance, nodes)
	}
	t.axes, t.excess = newAxes(t.Problem, t.size, t.core), make([]float64, int(nodes))
	t.sharp, t.blurred = newSums(t.Dim, t.size), newSums(t.Dim, t.size)
	columns := make([][]float64, t.Dim)
	for j := range columns {
		columns[j] = slices.Clone(t.axes[j].nodes)
	}
	t.rows(t.excess, func(row []float64, others []int) {
		for j, index := range others {
			fill(columns[j], t.axes[j].nodes[index])
		}
		t.Objective(row, columns)
		scale(row, 1)
	})
	least := floats.Min(t.excess)
	if math.IsInf(least, 0) {
		return &fp.InputError{Name: "objective", Want: "must be finite somewhere on the domain, and bounded below"}
	}
	floats.AddConst(-least, t.excess)
	t.weights, t.gamma = t.excess, math.NaN() // a fixed γ needs the values only once
	if t.Coordinate.Varying.Gamma != nil {
		t.weights = make([]float64, len(t.excess))
	}
	return nil
}

func (t *tensor) weigh(gamma float64) {
	copy(t.weights, t.excess)
	scale(t.weights, gamma)
	floats.Scale(-1, t.weights)
	vec.Exp(t.weights, t.weights)
	t.gamma = gamma
}

var errUnderflow = errors.New("the weight underflows wherever there is mass; lower gamma")

func (t *tensor) couple(x, masses [][]float64, gamma float64) ([]fp.Function, error) {
	if t.axes == nil {
		if err := t.tabulate(); err != nil {
			return nil, err
		}
	}
	if gamma != t.gamma {
		t.weigh(gamma)
	}
	for j, a := range t.axes {
		a.deposit(t.sharp.shares[j], t.blurred.shares[j], x[j], masses[j])
		clear(t.sharp.weights[j])
		clear(t.blurred.weights[j])
	}
	t.rows(t.weights, func(row []float64, others []int) {
		t.sharp.add(row, others)
		t.blurred.add(row, others)
	})
	if floats.Dot(t.blurred.weights[0], t.blurred.shares[0]) < 1e-280 {
		return nil, errUnderflow
	}
	// The sharp sum stands unless it is far from the other, as it is where the table does not resolve the weight.
	for j, a := range t.axes {
		for i, blurred := range t.blurred.weights[j] {
			gain := t.sharp.weights[j][i]/(blurred+1e-305) - 1
			square := 4 * gain * gain
			a.values[i] = -math.Log(blurred*(1+gain/(1+square*square*square)) + 1e-305)
		}
	}
	return objectivesOf(t.axes), nil
}

// sums are each coordinate's mass at its nodes, and its effective weight there.
type sums struct{ shares, weights [][]float64 }

func newSums(dim, size int) (s sums) {
	for range dim {
		s.shares, s.weights = append(s.shares, make([]float64, size)), append(s.weights, make([]float64, size))
	}
	return s
}

// add adds one line of the table to the weights.
func (s *sums) add(row []float64, others []int) {
	share := func(but int) float64 {
		product := 1.0
		for j, index := range others {
			if j != but {
				product *= s.shares[j][index]
			}
		}
		return product
	}
	last := len(others)
	floats.AddScaled(s.weights[last], share(last), row)
	along := floats.Dot(row, s.shares[last])
	for j, index := range others {
		s.weights[j][index] += share(j) * along
	}
}

func objectivesOf(axes []*axis) []fp.Function {
	objectives := make([]fp.Function, len(axes))
	for j, a := range axes {
		objectives[j] = a.interpolate
	}
	return objectives
}

func fill(dst []float64, v float64) {
	for i := range dst {
		dst[i] = v
	}
}

// scale turns values of F into γF, with +Inf where F has no weight.
func scale(values []float64, gamma float64) {
	for i, v := range values {
		if values[i] = gamma * v; !(v < math.Inf(1)) {
			values[i] = math.Inf(1)
		}
	}
}
