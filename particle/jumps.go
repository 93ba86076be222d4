package particle

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"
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

// jumpFinder looks for the jumps of H at one time.
type jumpFinder struct {
	*swarm
	t   float64
	err error
}

func (f *jumpFinder) h2(x float64) float64 {
	var h2, k [1]float64
	x = f.within(x, 0)
	f.err = cmp.Or(f.err, f.problem.CoefficientsAt(h2[:], k[:], []float64{x}, []float64{x - f.center}, f.t))
	return h2[0]
}

// among yields each jump between n increasing samples, with the index of the sample before it.
func (f *jumpFinder) among(n int, sample func(j int) (x, h2 float64), yield func(j int, found jump)) {
	change := func(j int) float64 {
		if j < 0 || j+1 >= n {
			return 0
		}
		_, left := sample(j)
		_, right := sample(j + 1)
		return math.Abs(right - left)
	}
	for j := range n - 1 {
		var x, h2 [2]float64
		x[0], h2[0] = sample(j)
		x[1], h2[1] = sample(j + 1)
		if step := math.Abs(h2[1] - h2[0]); step > leastJump*h2[0] && step > isolation*max(change(j-1), change(j+1)) {
			if found, ok := f.closeIn(x, h2); ok {
				yield(j, found)
			}
		}
	}
}

// closeIn halves an interval toward the greater change of H². It is ok if most of the change stays, and H² is level on
// both sides, which it is not at a cusp. A layer that is far thinner than the interval acts as a jump too.
func (f *jumpFinder) closeIn(x, h2 [2]float64) (found jump, ok bool) {
	step, width := math.Abs(h2[1]-h2[0]), x[1]-x[0]
	for range 30 {
		middle := (x[0] + x[1]) / 2
		value, side := f.h2(middle), 0
		if math.Abs(value-h2[0]) > math.Abs(value-h2[1]) {
			side = 1
		}
		x[side], h2[side] = middle, value
	}
	at := (x[0] + x[1]) / 2
	slopes := func(aside float64) float64 {
		return math.Abs(f.h2(x[0]-aside)-h2[0]) + math.Abs(f.h2(x[1]+aside)-h2[1])
	}
	if ok = math.Abs(h2[1]-h2[0]) > step/2 && slopes(width/1000) < step/10; !ok {
		x = [2]float64{at - width/8, at + width/8}
		h2 = [2]float64{f.h2(x[0]), f.h2(x[1])}
		ok = math.Abs(h2[1]-h2[0]) > step/2 && slopes(width/8) < step/100
	}
	return jump{at: at, h: [2]float64{math.Sqrt(h2[0]), math.Sqrt(h2[1])}}, ok
}

func (sw *swarm) mayJump() bool { return ownH(&sw.problem) != nil && sw.problem.Sigma2 > 0 }

// hasJump reports whether H jumps anywhere in the domain at the start. Faults of H are left to the steps to report.
func (sw *swarm) hasJump() (has bool) {
	const probes = 2000
	if !sw.mayJump() {
		return false
	}
	f, x, h2 := jumpFinder{swarm: sw}, make([]float64, probes), make([]float64, probes)
	for _, w := range slices.Compact([]feature.Window{sw.structure.domain, sw.structure.near}) {
		for j := range x {
			x[j] = w.Left + w.Length()*(float64(j)+1/math.Pi)/probes
			h2[j] = f.h2(x[j])
		}
		f.among(probes, func(j int) (_, _ float64) { return x[j], h2[j] }, func(int, jump) { has = true })
	}
	for _, at := range sw.structure.X.Breaks {
		aside := 1e-12 * max(math.Abs(at), min(sw.length(), 1))
		left, right := f.h2(at-aside), f.h2(at+aside)
		has = has || math.Abs(right-left) > leastJump*left && math.Abs(f.h2(at+2*aside)-right) < leastJump*math.Abs(right-left)
	}
	return has && f.err == nil
}

// findJumps lists the jumps of H among the bins, at the time of the coefficients' samples. One at the seam of a ring is
// listed at both ends.
func (g *generalFlow) findJumps(t float64) error {
	if g.jumps = g.jumps[:0]; !g.mayJump() {
		return nil
	}
	f, c, n := jumpFinder{swarm: g.swarm, t: t}, g.coefficients, len(g.counts)
	f.among(2*n, func(j int) (x, h2 float64) {
		i := j/2 + j%2*n
		return g.bins.anchor + c.y[i], c.samples[0][i]
	}, func(j int, found jump) {
		found.halo = 2 * g.width(j/2)
		g.jumps = append(g.jumps, found)
	})
	if left, right := g.problem.Domain[0], g.problem.Domain[1]; g.periodic() {
		inset := 1e-9 * g.length()
		if before, after := f.h2(right-inset), f.h2(left+inset); math.Abs(after-before) > leastJump*before {
			h := [2]float64{math.Sqrt(before), math.Sqrt(after)}
			g.jumps = append(slices.Insert(g.jumps, 0, jump{left, h, 2 * g.width(0)}), jump{right, h, 2 * g.width(n-1)})
		}
	}
	return f.err
}

func (g *generalFlow) nearJump(x float64) bool {
	return slices.ContainsFunc(g.jumps, func(j jump) bool { return math.Abs(x-j.at) < j.halo })
}

// stepAtJumps is the longest step in which a kick seldom meets both a jump and the next one or a wall, and the drift
// at a jump stays small beside the kick.
func (g *generalFlow) stepAtJumps() float64 {
	const kicks = 3
	p, longest := &g.problem, math.Inf(1)
	for k, j := range g.jumps {
		ends, i := p.Domain, g.bin(j.at)
		if k+1 < len(g.jumps) {
			ends[1] = g.jumps[k+1].at
		}
		if k > 0 {
			ends[0] = g.jumps[k-1].at
		}
		for side, end := range ends {
			noise := p.Sigma2 * j.h[side] * j.h[side]
			speed := math.Abs(g.driftIn(i) * (1 + g.crowding.q[i]))
			if p.Radial > 0 {
				speed += (g.dimensions() - 1) * noise / (2 * j.at)
			}
			if gap := (end - j.at) / kicks; gap != 0 && noise > 0 {
				longest = min(longest, gap*gap/noise, change/g.fineness*noise/(speed*speed))
			}
		}
	}
	return longest
}

// cross takes anew the kicks of the particles near a jump.
func (p *passage) cross(r *sampler, b *block, from, kicks []float64) {
	const reach = 6 // in kicks
	exponent, unitKick := 2*sense(p.problem.Noise)-1, math.Sqrt(p.problem.Sigma2*p.noiseTime)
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
				kicks[i] = unitKick * j.h[side]
			}
			end := gap + float64(2*side-1)*kicks[i]*b.noise[i]
			if kicks[i] > 0 && 2*gap*end < r.ExpFloat64()*kicks[i]*kicks[i] {
				if side = 0; r.Float64() < toRight {
					side = 1
				}
				end = math.Abs(end) / kicks[i]
				kicks[i] = unitKick * j.h[side]
				end *= kicks[i]
			}
			b.x[i] = j.at + float64(2*side-1)*end
		}
	}
}
