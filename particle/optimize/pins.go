package optimize

import (
	"context"
	"slices"
)

// pins takes the coordinates whose bounds are equal out of a problem, and puts them back into its points.
type pins struct {
	point []float64 // has the pinned values in their places
	free  []int     // the other places
}

// pinsOf returns nil if no coordinate is pinned.
func pinsOf(p Problem) *pins {
	pinned := func(side [2]float64) bool { return side[0] == side[1] }
	if !slices.ContainsFunc(p.Bounds, pinned) {
		return nil
	}
	k := &pins{point: make([]float64, p.Dim)}
	for j := range k.point {
		if side := p.side(j); pinned(side) {
			k.point[j] = side[0]
		} else {
			k.free = append(k.free, j)
		}
	}
	return k
}

// freeProblem returns the problem of the free coordinates. Its objective is for one goroutine.
func (k *pins) freeProblem(p Problem) Problem {
	all, constants := make([][]float64, p.Dim), make([][]float64, p.Dim)
	objective := func(dst []float64, columns [][]float64) error {
		for j, value := range k.point {
			if place, free := slices.BinarySearch(k.free, j); free {
				all[j] = columns[place]
				continue
			}
			for len(constants[j]) < len(dst) {
				constants[j] = append(constants[j], value)
			}
			all[j] = constants[j][:len(dst)]
		}
		return p.Objective(dst, all)
	}
	return Problem{Dim: len(k.free), Objective: objective, Bounds: pick(p.Bounds, k.free)}
}

// restore returns a point of the free coordinates with all coordinates. It leaves nil as it is.
func (k *pins) restore(x []float64) []float64 {
	if k == nil || x == nil {
		return x
	}
	point := slices.Clone(k.point)
	for place, j := range k.free {
		point[j] = x[place]
	}
	return point
}

func pick[T any](all []T, places []int) []T {
	picked := make([]T, len(places))
	for k, j := range places {
		picked[k] = all[j]
	}
	return picked
}

// onlyPoint is the strategy when every coordinate is pinned.
type onlyPoint struct{}

func (onlyPoint) begin(*search, int) {}

func (onlyPoint) propose(*search) ([][]float64, []float64) { return nil, make([]float64, 1) }

func (onlyPoint) learn(context.Context, *search, float64) outcome { return finished }
