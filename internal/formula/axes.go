package formula

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/feature"
)

// The most panels of one size that a search keeps. Features in x matter only near the mass, but all in t are met.
const (
	mostInSpace = 4096
	mostInTime  = 1 << 16
)

// place is a value for each of x, the centre and t.
type place struct{ x, center, t float64 }

// axis is a variable to search along, while the others are held at some place.
type axis struct {
	extent    interval
	focus     float64
	most      int
	variables func(panel interval, others place) [columns]interval
}

// exploration collects the features of a formula's parts in a box.
type exploration struct {
	box       feature.Box
	x, y, t   axis
	found     feature.Map
	landmarks [2][]float64 // in x and in t: where a part in that alone has a feature
}

func findIn(parts []*part, b feature.Box) feature.Map {
	e := newExploration(b)
	moves, varies := math.IsNaN(b.Center), b.Start < b.End
	var mixed []*part
	for _, p := range parts {
		inX, inY, inT := p.uses[columnX] || p.uses[columnY] && !moves, p.uses[columnY] && moves, p.uses[columnT] && varies
		still := place{center: b.Center, t: b.Start}
		switch {
		case inX && !inY && !inT:
			e.addAlone(p, &e.found.X, &e.landmarks[0], e.along(p, &e.x, still))
		case inT && !inX && !inY:
			e.addAlone(p, &e.found.T, &e.landmarks[1], e.along(p, &e.t, still))
		case p.landmark:
		case inY && !inX && !inT:
			e.addMoving(&e.found.Y, e.along(p, &e.y, still))
		case inX || inY:
			mixed = append(mixed, p)
		}
	}
	for _, p := range mixed {
		e.addMixed(p, varies && p.uses[columnT])
	}
	return e.found
}

func newExploration(b feature.Box) *exploration {
	length := b.Right - b.Left
	return &exploration{
		box: b,
		x: axis{interval{b.Left, b.Right}, (b.Focus[0] + b.Focus[1]) / 2, mostInSpace, func(x interval, at place) [columns]interval {
			return [columns]interval{x, x.minus(point(at.center)), point(at.t), point(at.center)}
		}},
		y: axis{interval{-length, length}, 0, mostInSpace, func(y interval, at place) [columns]interval {
			return [columns]interval{everything, y, point(at.t), everything}
		}},
		t: axis{interval{b.Start, b.End}, b.Start, mostInTime, func(t interval, at place) [columns]interval {
			return [columns]interval{point(at.x), point(at.x - at.center), t, point(at.center)}
		}},
	}
}

// along returns a part's features along an axis.
func (e *exploration) along(p *part, a *axis, others place) (found feature.Set) {
	operands := p.enclosure(func(panel interval) [columns]interval { return a.variables(panel, others) })
	s := search{behaviour: p.behaviour, operands: operands, axis: a.extent, live: a.extent, focus: a.focus, most: a.most}
	for _, m := range p.masks {
		s.live = m.trim(s.live, func(panel interval) [columns]interval { return a.variables(panel, others) })
	}
	if p.landmark {
		s.most = 16
	}
	found.Add(feature.Set{Breaks: s.breaks(), Scales: s.scales()})
	for _, omitted := range s.omitted {
		switch {
		case p.landmark:
		case a == &e.t:
			e.found.Crowded = true
		case a == &e.x:
			e.found.Omitted = append(e.found.Omitted, feature.Window{Left: omitted.lo, Right: omitted.hi})
		}
	}
	return found
}

func (e *exploration) addAlone(p *part, to *feature.Set, landmarks *[]float64, found feature.Set) {
	const most = 4
	*landmarks = append(*landmarks, found.Breaks[:min(len(found.Breaks), most-len(*landmarks))]...)
	if !p.landmark {
		to.Add(found)
	}
}

// addMoving takes in features whose breaks cannot be faces of a mesh, or stops of the steps.
func (e *exploration) addMoving(to *feature.Set, found feature.Set) {
	e.found.MovingBreaks = e.found.MovingBreaks || len(found.Breaks) > 0
	to.Add(feature.Set{Scales: append(found.Scales, feature.Gaps(found.Breaks)...)})
}

// addMixed searches a part in several variables along x and t, with the others held at a few places.
func (e *exploration) addMixed(p *part, inTime bool) {
	probes := e.probes()
	inX := e.alongEach(p, &e.x, probes)
	e.addSwept(&e.found.X, inX)
	if !inTime {
		return
	}
	for k, set := range inX { // a feature that moves only a little passes none of the other probes
		if len(set.Scales) > 0 {
			finest, at := finestOf(set.Scales), probes[k]
			at.x = (finest.From + finest.To) / 2
			probes = append(probes, at)
		}
	}
	e.addSwept(&e.found.T, e.alongEach(p, &e.t, probes))
}

// alongEach returns a part's features along an axis at each probe. A line on which the operation is negligible beside its values
// on the others, as far out on a bump, gets scales that are as much longer.
func (e *exploration) alongEach(p *part, a *axis, probes []place) (found []feature.Set) {
	const mostRelaxed = 1e30
	for _, at := range probes {
		found = append(found, e.along(p, a, at))
	}
	if p.behaviour.argument == nil {
		return found
	}
	argumentOn := func(at place) interval {
		return p.behaviour.argument(p.enclosure(func(panel interval) [columns]interval { return a.variables(panel, at) })(a.extent))
	}
	all := argumentOn(probes[0])
	for _, at := range probes[1:] {
		all = all.hull(argumentOn(at))
	}
	for k, at := range probes {
		own := argumentOn(at)
		relaxed := p.behaviour.radius(own, all) / p.behaviour.radius(own, own)
		for j := 0; j < len(found[k].Scales) && relaxed > 1; j++ {
			found[k].Scales[j].Length *= min(relaxed, mostRelaxed)
		}
	}
	return found
}

func finestOf(scales []feature.Scale) feature.Scale {
	return slices.MinFunc(scales, func(a, b feature.Scale) int { return cmp.Compare(a.Length, b.Length) })
}

// probes are spread over the box, half of them within the focus, and lie on the landmarks.
func (e *exploration) probes() (places []place) {
	b := e.box
	shares := [...]float64{0.001, 0.618, 0.236, 0.854, 0.472, 0.999, 0.09, 0.708}
	between := func(from, to float64, k int) float64 { return from + (to-from)*shares[k%len(shares)] }
	for k := range len(shares) + max(len(e.landmarks[0]), len(e.landmarks[1])) {
		at := place{between(b.Left, b.Right, k+3), b.Center, between(b.Start, b.End, k)}
		if k%2 == 0 {
			at.x = between(b.Focus[0], b.Focus[1], k/2)
		}
		if math.IsNaN(b.Center) {
			at.center = between(b.Left, b.Right, k+1)
		}
		if j := k - len(shares); j >= 0 {
			if math.IsNaN(b.Center) { // a break that moves with it would seem fixed if two probes had one centre
				at.center = b.Left + (b.Right-b.Left)*math.Mod(float64(k)*math.Sqrt2, 1)
			}
			for axis, coordinate := range [2]*float64{&at.x, &at.t} {
				if marks := e.landmarks[axis]; len(marks) > 0 {
					*coordinate = marks[j%len(marks)]
				}
			}
		}
		places = append(places, at)
	}
	return places
}

// addSwept takes in what was found along one axis at each probe. A break that two probes share stays in its place. The finest
// feature is taken to pass everywhere between the places where it was seen.
func (e *exploration) addSwept(to *feature.Set, found []feature.Set) {
	swept := feature.Scale{From: math.Inf(1), To: math.Inf(-1), Length: math.Inf(1)}
	for k, set := range found {
		var fixed, moving feature.Set
		for _, x := range set.Breaks {
			other := slices.IndexFunc(found, func(s feature.Set) bool { return hasBreak(s, x) })
			if other < k || slices.ContainsFunc(found[k+1:], func(s feature.Set) bool { return hasBreak(s, x) }) {
				fixed.Breaks = append(fixed.Breaks, x)
			} else {
				moving.Breaks = append(moving.Breaks, x)
			}
		}
		to.Add(fixed)
		moving.Scales = set.Scales
		var scales feature.Set
		e.addMoving(&scales, moving)
		if len(scales.Scales) > 0 {
			finest := finestOf(scales.Scales)
			swept = feature.Scale{From: min(swept.From, finest.From), To: max(swept.To, finest.To), Length: min(swept.Length, finest.Length)}
			to.Add(scales)
		}
	}
	if swept.From < swept.To {
		to.Add(feature.Set{Scales: []feature.Scale{swept}})
	}
}

func hasBreak(s feature.Set, x float64) bool {
	k, _ := slices.BinarySearch(s.Breaks, x-2e-14*math.Abs(x))
	return k < len(s.Breaks) && feature.SameBreak(x, s.Breaks[k])
}
