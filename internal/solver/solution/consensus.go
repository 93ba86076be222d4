package solution

import (
	"fmt"
	"math"
)

// patience is the work of a run from which on a sharper one is not worth the wait, once the centre is in doubt.
const patience = 5e6

// divergence is a further error of the centre at the time t if the two runs' centres have been far apart before. The
// problem then amplifies errors, and even where both end in one well, a third might not.
func divergence(p *pair, t, spread float64) float64 {
	if p.epoch.Weight == nil || !p.compares() {
		return 0
	}
	apart, travel := 0.0, 0.0
	for k := 0; k < len(p.fine.Checks) && p.job.Checks[k] <= t; k++ {
		center := p.fine.Checks[k].Center
		apart = max(apart, math.Abs(center-p.coarse.Checks[k].Center))
		travel = max(travel, math.Abs(center-p.fine.Samples[0].Center))
	}
	if apart < 0.01*spread {
		return 0
	}
	if gain := apart / (p.coarseTol * spread); gain > 1e3 {
		p.verdict.Hopeless = p.verdict.Hopeless || p.work > patience
		p.verdict.Detail = fmt.Sprintf("; the problem amplifies errors in the centre by a factor of %.0e or more", gain)
	}
	return min(8*apart, 2*max(travel, apart))
}

// emptiedWell is a further error of the centre in row i where a drift may sweep the mass out of a well. What the cells leave behind
// there can hold both runs' centres alike, but its amount differs between them.
func emptiedWell(p *pair, i int) float64 {
	m, coarse, fine := p.model, &p.coarse.Samples[i], &p.fine.Samples[i]
	swept := (m.Drift != nil || p.epoch.Kernel != nil) && m.Diffusion > 0 && p.epoch.Tails == nil
	if !swept || !(math.Abs(coarse.LogWeight-fine.LogWeight) > 0.5) {
		return 0
	}
	p.verdict.Detail = "; the consensus point hangs on a trace of mass that the runs do not agree on"
	p.verdict.Hopeless = p.verdict.Hopeless || p.work > patience
	return max(math.Abs(fine.Occupied[0]-fine.Center), math.Abs(fine.Occupied[1]-fine.Center))
}
