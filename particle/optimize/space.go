package optimize

import (
	"math"
	"slices"

	"fpsolve/internal/arith"
)

const (
	// farWall keeps a swarm without walls, whose spread can grow without end, from overflowing.
	farWall = 1e150
	// A side that is more than wideSide times as long as a coordinate is large says nothing of that coordinate's scale.
	wideSide = 1e5
)

// space is a problem as the swarms see it: without its pinned coordinates, and with a finite window on every side.
// One goroutine uses it.
type space struct {
	Problem             // of the free coordinates
	start   [][]float64 // likewise
	pins    *pins       // nil if all are free
	wide    bool        // some side is wide about home
}

func newSpace(p Problem, s Settings) *space {
	b := &space{Problem: p, start: s.Start, pins: pinsOf(p)}
	if b.pins != nil {
		b.Problem, b.start = b.pins.freeProblem(p), make([][]float64, len(s.Start))
		for i, x := range s.Start {
			b.start[i] = pick(x, b.pins.free)
		}
	}
	for j := range min(b.Dim, len(b.Bounds)) {
		side := b.side(j)
		b.wide = b.wide || isWide(side, min(max(0, side[0]), side[1]))
	}
	return b
}

func isWide(side [2]float64, x float64) bool {
	return endless(side) || side[1]-side[0] > wideSide*max(1, math.Abs(x))
}

func endless(side [2]float64) bool { return max(-side[0], side[1]) > maxBound }

// near returns the part of side j that gives the scale about a point: all of it, unless it is wide. A nil point is
// home, which is the first starting point or else the origin.
func (b *space) near(j int, point []float64) [2]float64 {
	side, x := b.side(j), 0.0
	if !b.wide {
		return side
	}
	if point != nil {
		x = point[j]
	} else if len(b.start) > 0 {
		x = b.start[0][j]
	}
	if x = min(max(x, side[0]), side[1]); !isWide(side, x) {
		return side
	}
	reach := standardSide / 2 * max(1, math.Abs(x))
	return [2]float64{max(side[0], x-reach, -farWall), min(side[1], x+reach, farWall)}
}

// whole returns side j if it is finite, and otherwise the part near the point.
func (b *space) whole(j int, point []float64) [2]float64 {
	if side := b.side(j); !endless(side) {
		return side
	}
	return b.near(j, point)
}

// within returns the point at a share u of a side.
func within(side [2]float64, u float64) float64 { return min(side[0]+u*(side[1]-side[0]), side[1]) }

// binned returns the problem with the finite sides that the density's bins divide.
func (b *space) binned() Problem {
	p := b.Problem
	if slices.ContainsFunc(p.Bounds, endless) {
		p.Bounds = make([][2]float64, p.Dim)
		for j := range p.Bounds {
			p.Bounds[j] = b.whole(j, nil)
		}
	}
	return p
}

// walls returns what confines coordinate j.
func (b *space) walls(j int, rule Boundary) arith.Walls {
	w := arith.Walls{Mirrors: [2]float64{-math.MaxFloat64 / 2, math.MaxFloat64 / 2}, Limits: [2]float64{-farWall, farWall}}
	for end, bound := range b.side(j) {
		if rule != Open && math.Abs(bound) < farWall {
			if w.Limits[end] = bound; rule == Reflect {
				w.Mirrors[end] = bound
			}
		}
	}
	return w
}

// variance returns the variance of particles as StopVariance counts it, with the lengths near the best point, and its
// mean over the coordinates if each side of the window is 6 long.
func (b *space) variance(columns [][]float64, window [][2]float64, best []float64, ownUnits bool) (total, standard float64) {
	for j, x := range columns {
		n, width := float64(len(x)), window[j][1]-window[j][0]
		// About any one particle the cancellation costs at most a factor N in relative error.
		sum, squares := arith.Moments(x, x[0], 1/width)
		share := max(0, squares-sum*sum/n) / n
		scale := length(window[j], ownUnits)
		if b.wide && !ownUnits {
			side := b.near(j, best)
			scale *= width / (side[1] - side[0])
		}
		total += share * scale * scale
		standard += share
	}
	return total, standard * standardSide * standardSide / float64(len(columns))
}

// moved reports whether the best point is in another valley than the anchor, which may be nil.
func (b *space) moved(anchor, best []float64) bool {
	const stayRadius = 0.05 // in a box whose sides are 6 long
	for j := range anchor {
		side := b.near(j, best)
		if math.Abs(anchor[j]-best[j])*standardSide/(side[1]-side[0]) > stayRadius {
			return true
		}
	}
	return anchor == nil
}
