package marginal

import (
	"cmp"
	"fmt"
	"slices"

	"fpsolve/fp"
	"fpsolve/internal/check"
)

// Problem is d equations with the same coefficients, domain and initial data.
type Problem struct {
	Coordinate fp.Problem // each coordinate's equation; its Objective, Center and Minimizer are not used
	Dim        int

	// Objective sets dst[i] to F at the point whose coordinate j is columns[j][i]. It may be called from several
	// goroutines at once. It is not used if there are Terms.
	Objective func(dst []float64, columns [][]float64)
	Terms     []fp.Function // if F is a sum of one function of each coordinate, those functions; otherwise nil

	Minimizer []float64 // x* in V; nil is the least point that a search of the domain finds
}

const maxDim = 1000

// Validate returns an [*fp.InputError] for the first invalid field, or nil.
func (p Problem) Validate() error {
	each := fmt.Sprintf("must have one entry for each of the %d coordinates", p.Dim)
	missing := func(f fp.Function) bool { return f == nil }
	const solveOnly = "is not part of the optimiser's limit, which has the drift −λy and reflecting walls on a line; use solve"
	c := p.Coordinate
	err := cmp.Or(
		check.That(c.Interaction == nil, "interaction", nil, solveOnly),
		check.That(c.Confined(), "drift", nil, solveOnly),
		check.That(c.Radial == 0, "radial", nil, solveOnly),
		check.That(cmp.Or(c.Walls[0], fp.Reflect) == fp.Reflect && cmp.Or(c.Walls[1], fp.Reflect) == fp.Reflect, "walls", nil, solveOnly),
		check.Between("dim", p.Dim, 1, maxDim),
		check.That(p.Objective != nil || p.Terms != nil, "objective", nil, "is needed"),
		check.That(p.Terms == nil || len(p.Terms) == p.Dim && !slices.ContainsFunc(p.Terms, missing), "terms", nil, each),
		check.That(p.Minimizer == nil || len(p.Minimizer) == p.Dim, "minimizer", p.Minimizer, each),
	)
	for _, x := range p.Minimizer {
		err = cmp.Or(err, check.Finite("minimizer", x))
	}
	if err != nil {
		return err
	}
	return p.equation(0, func(dst, _ []float64) { clear(dst) }).Validate()
}

// equation is the problem of coordinate j for the given objective.
func (p Problem) equation(j int, objective fp.Function) fp.Problem {
	e := p.Coordinate
	e.Structure.Objective = nil // each coordinate has one of its own
	e.Objective, e.Center, e.Minimizer = objective, 0, nil
	if p.Minimizer != nil {
		e.Minimizer = &p.Minimizer[j]
	}
	return e
}
