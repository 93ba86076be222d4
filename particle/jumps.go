package particle

import (
	"math"
	"slices"
)

// jump is a point where H jumps. A kick across it is a step of a skew Brownian motion: once a path has touched the
// point, it ends on either side with a chance that the sense of the noise fixes. That is exact if H is constant on
// each side.
type jump struct {
	at   float64
	h    [2]float64 // on the left and on the right
	halo float64    // within which a bin's mean of H may mix the two
}

const (
	leastJump = 0.01 // relative, in H²
	isolation = 4    // a jump between samples is this many times the changes beside it
)

// findJumps lists the jumps of H among the bins, at the time of the coefficients' samples.
func (g *generalFlow) findJumps(t float64) error {
	g.jumps = g.jumps[:0]
	c, n := g.coefficients, len(g.counts)
	if ownH(&g.problem) == nil || g.problem.Sigma2 == 0 {
		return nil
	}
	index := func(j int) int { return j/2 + j%2*n } // of the j-th sample from the left
	h2 := c.samples[0]
	change := func(j int) float64 {
		if j < 0 || j+1 >= 2*n {
			return 0
		}
		return math.Abs(h2[index(j+1)] - h2[index(j)])
	}
	for j := range 2*n - 1 {
		left, right := index(j), index(j+1)
		if step := change(j); step > leastJump*h2[left] && step > isolation*max(change(j-1), change(j+1)) {
			found, err := g.closeIn([2]float64{c.x[left], c.x[right]}, [2]float64{h2[left], h2[right]}, t)
			if err != nil {
				return err
			}
			if math.Abs(found.h[1]*found.h[1]-found.h[0]*found.h[0]) > step/2 {
				found.halo = 2 * g.width(j/2)
				g.jumps = append(g.jumps, found)
			} else if sense(g.problem.Noise) != 0 && g.counts[j/2] > float64(g.inside)/(10*g.fineness) {
				g.steep = true
			}
		}
	}
	return nil
}

// closeIn halves an interval toward the greater change of H².
func (g *generalFlow) closeIn(x, h2 [2]float64, t float64) (jump, error) {
	v := &g.paths.velocity
	for range 30 {
		middle := (x[0] + x[1]) / 2
		v.x[0], v.y[0] = middle, middle-g.center
		if err := g.problem.CoefficientsAt(v.squares[0][:1], v.k[:1], v.x[:1], v.y[:1], t); err != nil {
			return jump{}, err
		}
		side := 0
		if math.Abs(v.squares[0][0]-h2[0]) > math.Abs(v.squares[0][0]-h2[1]) {
			side = 1
		}
		x[side], h2[side] = middle, v.squares[0][0]
	}
	return jump{at: (x[0] + x[1]) / 2, h: [2]float64{math.Sqrt(h2[0]), math.Sqrt(h2[1])}}, nil
}

func (g *generalFlow) nearJump(x float64) bool {
	return slices.ContainsFunc(g.jumps, func(j jump) bool { return math.Abs(x-j.at) < j.halo })
}

// stepBetweenJumps is the longest step in which a kick seldom meets both a jump and the next one, or a wall.
func (g *generalFlow) stepBetweenJumps() float64 {
	const kicks = 3
	longest := math.Inf(1)
	for k, j := range g.jumps {
		ends := g.problem.Domain
		if k+1 < len(g.jumps) {
			ends[1] = g.jumps[k+1].at
		}
		for side, end := range ends {
			gap := (end - j.at) / (kicks * j.h[side])
			longest = min(longest, gap*gap/g.problem.Sigma2)
		}
	}
	return longest
}

// cross takes anew the kicks of the particles near a jump.
func (p *passage) cross(r *sampler, b *block, from, kicks []float64) {
	const reach = 6 // in kicks
	exponent := 2*sense(p.problem.Noise) - 1
	for k, j := range p.jumps {
		low, high := math.Inf(-1), math.Inf(1) // the stretch that is nearest to this jump
		if k > 0 {
			low = (p.jumps[k-1].at + j.at) / 2
		}
		if k+1 < len(p.jumps) {
			high = (p.jumps[k+1].at + j.at) / 2
		}
		toRight := 1 / (1 + math.Pow(j.h[0]/j.h[1], exponent))
		for i, slot := range b.slots {
			move := &p.moves[slot/slotBytes]
			x := p.motion.center + move.keep*(from[i]-p.motion.center) + move.shift
			side, gap := int(math.Float64bits(j.at-x)>>63), math.Abs(x-j.at)
			if gap > max(j.halo, reach*kicks[i]) || x < low || x >= high {
				continue
			}
			if gap < j.halo {
				kicks[i] = p.unitKick * j.h[side]
			}
			end := gap + float64(2*side-1)*kicks[i]*b.noise[i]
			if kicks[i] > 0 && 2*gap*end < r.ExpFloat64()*kicks[i]*kicks[i] {
				if side = 0; r.Float64() < toRight {
					side = 1
				}
				end = math.Abs(end) / kicks[i] * p.unitKick * j.h[side]
			}
			b.x[i] = j.at + float64(2*side-1)*end
		}
	}
}
