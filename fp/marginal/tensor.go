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
	results, err := solveCoupled(ctx, p, s, func(level int) fp.Coupling {
		return (&tensor{Problem: p, size: [...]int{2: 64, 3: 32}[p.Dim] << level}).couple
	})
	if results == nil {
		return nil, err
	}
	return collect(results, Tensor), err
}

// tensor couples the equations through a table of the weight on the product of their axes, made once.
type tensor struct {
	Problem
	size    int
	axes    []*axis
	weights []float64   // the last coordinate runs fastest
	shares  [][]float64 // each coordinate's mass at its nodes
}

// rows calls visit for each line of the table along the last coordinate, with the indices of the others.
func (t *tensor) rows(visit func(row []float64, others []int)) {
	others := make([]int, t.Dim-1)
	for row := range slices.Chunk(t.weights, t.size) {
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
	t.axes, t.weights = newAxes(t.Problem, t.size), make([]float64, int(nodes))
	columns := make([][]float64, t.Dim)
	for j := range columns {
		columns[j], t.shares = slices.Clone(t.axes[j].nodes), append(t.shares, make([]float64, t.size))
	}
	t.rows(func(row []float64, others []int) {
		for j, index := range others {
			fill(columns[j], t.axes[j].nodes[index])
		}
		t.Objective(row, columns)
		scale(row, t.Coordinate.Gamma)
	})
	least := floats.Min(t.weights)
	if math.IsInf(least, 0) {
		return &fp.InputError{Name: "objective", Want: "must be finite somewhere on the domain, and bounded below"}
	}
	for i, value := range t.weights {
		t.weights[i] = least - value
	}
	vec.Exp(t.weights, t.weights)
	return nil
}

var errUnderflow = errors.New("the weight underflows wherever there is mass; lower gamma")

func (t *tensor) couple(x, masses [][]float64) ([]fp.Function, error) {
	if t.axes == nil {
		if err := t.tabulate(); err != nil {
			return nil, err
		}
	}
	for j, a := range t.axes {
		a.deposit(t.shares[j], x[j], masses[j])
		floats.Scale(1/floats.Sum(t.shares[j]), t.shares[j])
		clear(a.values)
	}
	last := t.Dim - 1
	t.rows(func(row []float64, others []int) {
		share := func(but int) float64 {
			product := 1.0
			for j, index := range others {
				if j != but {
					product *= t.shares[j][index]
				}
			}
			return product
		}
		floats.AddScaled(t.axes[last].values, share(last), row)
		along := floats.Dot(row, t.shares[last])
		for j, index := range others {
			t.axes[j].values[index] += share(j) * along
		}
	})
	if floats.Dot(t.axes[last].values, t.shares[last]) < 1e-280 {
		return nil, errUnderflow
	}
	for _, a := range t.axes {
		for i, weight := range a.values {
			a.values[i] = -math.Log(weight + 1e-305)
		}
	}
	return objectivesOf(t.axes), nil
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
