package compare

import (
	"math"
	"slices"
)

// allowForLump makes inconclusive the differences that a lump explains, if the swarm's bins do not resolve its peak.
//
// The lump follows the centre at the rate λ(1 + β f^α), and the centre moves no faster than the lump follows. A histogram has too
// low an f there, and gains on it only as a small power of the bins. So the swarm's centre is shifted, with the lump and V.
func (c *comparison) allowForLump(checks []Check) {
	lump, last := c.pde.Lump, len(c.pde.Series)-1
	if lump == nil {
		return
	}
	snapshots := c.runs[0].Snapshots
	if c.pde.Series[last].Max <= 2*slices.Max(snapshots[len(snapshots)-1].F) {
		return
	}
	for i := range checks {
		k := &checks[i]
		if k.Verdict != Disagree || !slices.Contains([]Quantity{Center, Wasserstein, Variance}, k.Name) {
			continue
		}
		center := c.center(k.T)
		shift := math.Abs(center.particles - center.pde)
		explained := shift
		if k.Name == Variance {
			explained = c.problem.Mass * shift * (2*center.size + shift)
		}
		if shift < lump.Radius && math.Abs(k.Particles-k.PDE) <= k.Allowed+explained {
			k.Verdict = Inconclusive
			c.explain(k.Name, "%s depends on the peak of a lump behind the centre, which is narrower than the swarm's bins; "+
				"compare up to an earlier time")
		}
	}
}
