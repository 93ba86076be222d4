package formula

import (
	"math"
	"slices"
	"strconv"

	"fpsolve/internal/feature"
	"fpsolve/internal/sorted"
)

// search looks along one axis for the features that one operation makes, by bisecting every panel that might hold one.
type search struct {
	behaviour behaviour
	operands  func(panel interval) (a, b interval) // encloses them
	axis      interval
	live      interval // the part of it in which the operation has an effect
	focus     float64
	most      int        // panels of one size
	omitted   []interval // hold the panels that were left out, as the farthest from the focus
}

func (s *search) halves(p interval) [2]interval {
	middle := p.lo/2 + p.hi/2
	return [2]interval{{p.lo, middle}, {middle, p.hi}}
}

// atRounding reports whether a panel is too narrow to divide.
func (s *search) atRounding(p interval) bool {
	return p.width() <= max(4e-16*p.abs().hi, 1e-40*s.axis.width())
}

func (s *search) nearest(panels []interval) []interval {
	if len(panels) <= s.most {
		return panels
	}
	sorted.By(panels, func(a interval) float64 { return a.distance(s.focus) })
	for _, p := range panels[s.most:] {
		side := slices.IndexFunc(s.omitted, func(other interval) bool { return other.lo < s.focus == (p.lo < s.focus) })
		if side < 0 {
			s.omitted = append(s.omitted, p)
		} else {
			s.omitted[side] = s.omitted[side].hull(p)
		}
	}
	return panels[:s.most]
}

func (s *search) branch(p interval) interval { return s.behaviour.branch(s.operands(p)) }

// breaks returns the points inside the axis at which the operation changes its branch.
func (s *search) breaks() (found []float64) {
	if s.behaviour.branch == nil {
		return nil
	}
	for panels := []interval{s.live}; len(panels) > 0; {
		var next []interval
		for _, p := range s.thin(panels) {
			switch branch := s.branch(p); {
			case !(branch.lo < branch.hi):
			case !s.atRounding(p):
				halves := s.halves(p)
				next = append(next, halves[:]...)
			case p.distance(0) <= 1e-15*min(s.axis.width(), 1): // exp(x) − 1 is 0 that far out
				found = append(found, 0)
			default:
				found = append(found, roundest(p))
			}
		}
		panels = next
	}
	return slices.DeleteFunc(found, func(x float64) bool { return feature.SameBreak(x, s.axis.lo) || feature.SameBreak(x, s.axis.hi) })
}

// thin keeps the number of panels down. Where terms cancel, enclosures are too wide, and leave many panels in doubt whose
// two ends are on one branch. Those go first.
func (s *search) thin(panels []interval) []interval {
	if len(panels) <= s.most {
		return panels
	}
	crossing := slices.DeleteFunc(slices.Clone(panels), func(p interval) bool { return s.branch(point(p.lo)) == s.branch(point(p.hi)) })
	if len(crossing) < len(panels)/1000 {
		return crossing
	}
	return s.nearest(panels)
}

// roundest is the number with the fewest digits in a panel at rounding, which is the one that a formula names.
func roundest(p interval) float64 {
	if round, _ := strconv.ParseFloat(strconv.FormatFloat(p.lo, 'g', 14, 64), 64); p.distance(round) <= p.width() {
		return round
	}
	return p.lo
}

// length is that over which the operation changes by a fair part of its size, as far as a panel tells.
func (s *search) length(p, whole interval) float64 {
	argument := s.behaviour.argument(s.operands(p))
	radius := s.behaviour.radius(argument, whole)
	if math.IsInf(radius, 1) || !(argument.width() > 0) {
		return math.Inf(1)
	}
	return p.width() * radius / argument.width()
}

// scales returns those that are well below the length of the axis.
func (s *search) scales() []feature.Scale {
	if s.behaviour.argument == nil {
		return nil
	}
	whole := s.behaviour.argument(s.operands(s.axis))
	var leaves []feature.Scale
	for panels := []interval{s.live}; len(panels) > 0; {
		var next []interval
		for _, p := range s.nearest(panels) {
			switch length, halves := s.length(p, whole), s.halves(p); {
			case length >= p.width()/2 || s.behaviour.periodic && s.even(length, halves, whole):
				leaves = append(leaves, feature.Scale{From: p.lo, To: p.hi, Length: length})
			case p.width() <= 1e3*max(4e-16*p.abs().hi, 1e-40*s.axis.width()): // a singular point
				leaves = append(leaves, feature.Scale{From: p.lo, To: p.hi})
			default:
				next = append(next, halves[:]...)
			}
		}
		panels = next
	}
	sorted.By(leaves, func(a feature.Scale) float64 { return a.From })
	return slices.DeleteFunc(withoutSingular(leaves), func(l feature.Scale) bool { return !(l.Length < s.axis.width()/8) })
}

// even reports whether both halves of a panel have about its length.
func (s *search) even(length float64, halves [2]interval, whole interval) bool {
	return math.Abs(math.Log(s.length(halves[0], whole)/length)) < 0.2 && math.Abs(math.Log(s.length(halves[1], whole)/length)) < 0.2
}

// withoutSingular drops the leaves whose lengths only shrink toward a singular point, which has the length 0. A power law has
// no scale of its own, and the point is a break or a wall.
func withoutSingular(leaves []feature.Scale) (kept []feature.Scale) {
	const uneven = 0.5 // the most by which the lengths may fall on the way out
	dropped := make([]bool, len(leaves))
	for k, leaf := range leaves {
		if leaf.Length > 0 {
			continue
		}
		dropped[k] = true
		for _, step := range [2]int{-1, 1} {
			for j, longest := k+step, 0.0; 0 <= j && j < len(leaves) && leaves[j].Length > uneven*longest; j += step {
				if math.Abs(leaves[j].From-leaf.From) > 1e3*leaves[j].Length { // as beside a jump of the argument
					break
				}
				dropped[j], longest = true, max(longest, leaves[j].Length)
			}
		}
	}
	for k, leaf := range leaves {
		if !dropped[k] {
			kept = append(kept, leaf)
		}
	}
	return kept
}
