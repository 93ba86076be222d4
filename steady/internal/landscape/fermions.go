package landscape

import (
	"errors"
	"math"

	"fpsolve/internal/chebyshev"
	"fpsolve/internal/logs"
)

var errFull = errors.New("full")

// capacity is the mass of fermions that are at their limit everywhere.
func (p *Profile) capacity() float64 {
	total := math.Inf(-1)
	for _, c := range p.cells {
		var v chebyshev.Values
		for i, n := range c.nodes {
			v[i] = n.logFactor - c.at(c.tau(i)).kappa/c.Alpha
		}
		total = logs.Add(total, logRule(&v))
	}
	return math.Exp(total)
}

// checkBalance looks at a dense sea under an uneven κ, whose shores hang on a difference that rounding hides. Symmetry
// makes that 0, unless the sea reaches a crest or a wall on one side only.
func (p *Profile) checkBalance() error {
	t := p.terrain
	if t.Beta >= 0 || !math.IsNaN(t.evenKappa) || t.logBalanced-p.logA < math.Log(1e3) {
		return nil
	}
	least, most := math.Inf(1), math.Inf(-1) // of ln(|κ| e^(−αΦ)/A) on the crests
	for _, joint := range t.zeros {
		crest := t.besideJoint(joint)[0]
		wet := crest.at(crest.outer).kappa - t.Alpha*crest.nodeAt(crest.inner).potential - p.logA
		least, most = min(least, wet), max(most, wet)
	}
	if most-least > 1e-6 && most > math.Log(1e-11) {
		return errors.New("the fermions are so dense that rounding decides on which side of the well they lie; " + advice)
	}
	p.Warnings = append(p.Warnings, "the fermions are so dense that the slightest asymmetry of K or H would move them; "+
		"the two sides of the well are taken to balance exactly")
	return nil
}
