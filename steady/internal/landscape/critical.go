package landscape

import (
	"math"
	"slices"

	"fpsolve/internal/logs"
)

// I = J e^(−αΦ) has the slope ακΦ′ e^(−αΦ), so its local minima, the anchors, are the wells of Φ for bosons and its
// crests for fermions. J = 0 at the lowest of them.

func (t *terrain) isAnchor(joint int) bool {
	return (joint == 0 || t.pieces[joint-1].climbs(-1)) && (joint == len(t.pieces) || t.pieces[joint].climbs(1))
}

// balance is the change of I along a walk, as the logarithms of its gains and of its losses.
type balance struct{ up, down, highest float64 }

var noChange = balance{math.Inf(-1), math.Inf(-1), 0}

func (b *balance) add(p *piece, step int, logGain float64) {
	if p.climbs(step) {
		b.up = logs.Add(b.up, logGain)
	} else {
		b.down = logs.Add(b.down, logGain)
	}
	if p.Beta > 0 { // the rounding of a barrier is passed on to the well behind it
		b.highest = max(b.highest, p.Alpha*(p.potential+p.rise()))
	}
}

// tied reports a change within rounding. The critical mass hangs on its root, so two wells that are equally deep must
// be known as such.
func (b balance) tied() bool {
	return b.up == b.down || math.Abs(b.up-b.down) <= 1e-12+1e-13*b.highest
}

// sumCritical sets J at the start of each piece.
func (t *terrain) sumCritical() error {
	gains, err := t.logGains()
	if err != nil {
		return err
	}
	lowest, change := -1, noChange
	if t.isAnchor(0) {
		lowest = 0
	}
	for p, joint := range t.walk(0, 1) {
		if change.add(p, 1, gains[p]); t.isAnchor(joint) && (lowest < 0 || change.down > change.up && !change.tied()) {
			lowest, change = joint, noChange
		}
	}
	t.sumFrom(lowest, math.Inf(-1))
	for _, step := range [2]int{-1, 1} {
		change = noChange
		for p, joint := range t.walk(lowest, step) {
			switch change.add(p, step, gains[p]); {
			case !t.isAnchor(joint):
			case change.tied() || change.up < change.down:
				t.logBalanced = max(t.logBalanced, change.up)
				t.sumFrom(joint, math.Inf(-1))
			default:
				t.sumFrom(joint, change.up+math.Log(-math.Expm1(change.down-change.up)))
			}
		}
	}
	slices.Sort(t.zeros)
	return nil
}

// logGains returns the size of the change of I over each piece.
func (t *terrain) logGains() (map[*piece]float64, error) {
	gains := make(map[*piece]float64, len(t.pieces))
	for i, p := range t.pieces {
		p.logStart = math.Inf(-1)
		potential, logJ := p.end()
		gains[p] = logJ - t.Alpha*potential
		endsAtWall := i == 0 && p.climbs(-1) || i == len(t.pieces)-1 && p.climbs(1)
		if math.IsInf(logJ, 1) && !endsAtWall {
			return nil, p.noProfile()
		}
	}
	return gains, nil
}

// sumFrom sums J to both sides of an anchor at which ln I is given.
func (t *terrain) sumFrom(anchor int, logI float64) {
	if math.IsInf(logI, -1) {
		t.zeros = append(t.zeros, anchor)
	}
	for _, step := range [2]int{-1, 1} {
		logJ := math.NaN()
		for p, joint := range t.walk(anchor, step) {
			if !p.climbs(step) {
				break
			}
			if joint == anchor+step {
				if logJ = logI + t.Alpha*p.potential; t.Beta < 0 {
					logJ += t.Alpha * p.rise()
				}
			}
			p.logStart = logJ
			_, logJ = p.end()
		}
	}
}

// besideJoint returns the one or two pieces that meet at a joint.
func (t *terrain) besideJoint(joint int) []*piece {
	return t.pieces[max(joint-1, 0):min(joint+1, len(t.pieces))]
}
