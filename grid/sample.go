package grid

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/internal/check"
	"fpsolve/internal/feature"
)

const (
	firstPanels = 2048
	mostPanels  = 1 << 19
	deepest     = 100 // halvings of a panel
)

// sampler fits parabolas to a function, halving each panel until the fit holds at two more points.
type sampler struct {
	f                 func(float64) float64
	space             space
	negligible        float64 // mass on the line that a panel may get wrong
	negligibleInSpace float64
	edges             []float64
	curves            []parabola
	unresolved        float64 // mass in panels that could not be halved again
	ends              [2]end
	peak              float64 // the greatest value on a panel that the fit resolves
	err               error
}

// firstEdges returns those of the panels that the sampler starts from: equal ones, more about 0, and some on each feature.
func firstEdges(w feature.Window, find feature.Finder) []float64 {
	const perWindow, perScale = 512, 4096
	known := find.In(w, 0, w.Origin())
	edges := slices.Concat(w.Edges(firstPanels), known.Breaks, known.Narrow(w.Length()/firstPanels).Knots(perScale))
	for _, inner := range w.Inner(w.Origin()) {
		edges = append(edges, inner.Edges(perWindow)...)
	}
	slices.Sort(edges)
	// Of two edges that differ by rounding, a wall or a break stays.
	kept := edges[:1]
	for _, x := range edges[1:] {
		_, isBreak := slices.BinarySearch(known.Breaks, x)
		switch last := len(kept) - 1; {
		case !feature.SameBreak(x, kept[last]) || last == 0 && x == w.Right:
			kept = append(kept, x)
		case last > 0 && (isBreak || x == w.Right):
			kept[last] = x
		}
	}
	return kept
}

func sample(f func(float64) float64, edges []float64, in space) (shape, error) {
	left, right := edges[0], edges[len(edges)-1]
	s := &sampler{f: f, space: in, edges: []float64{left}, ends: [2]end{findEnd(f, left, right), findEnd(f, right, left)}}
	rough, roughInSpace := 0.0, 0.0
	for i, b := range edges[1:] {
		middle := (edges[i] + b) / 2
		mass := s.value(middle) * (b - edges[i])
		rough, roughInSpace = rough+mass, roughInSpace+in.weigh(middle, mass)
	}
	s.negligible, s.negligibleInSpace = 1e-16*rough, 1e-16*roughInSpace
	for i := 1; i < len(edges) && s.err == nil; i++ {
		a, b := edges[i-1], edges[i]
		s.fit(a, b, s.valueInside(a, b), s.value((a+b)/2), s.valueInside(b, a), 0)
	}
	for _, e := range s.ends {
		if e.lost > 0 {
			s.unresolved += in.weigh(e.usable, s.value(e.usable)*math.Abs(e.usable-e.at))
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	p := newPieces(s.edges, s.curves, left, right)
	total := p.below[len(p.curves)]
	p.singular = s.peaksInSliver(p.max()*(right-left) > 1e3*total)
	spread := in.spread(f)
	p.beyond = func() float64 { return tailMass(spread, left, left-right) + tailMass(spread, right, right-left) }
	var fitted shape = p
	if !in.isLine() {
		fitted = in.shellsOf(p, p.beyond)
		total = fitted.between(left, right)
	}
	if s.unresolved > 1e-6*total {
		return nil, invalid(nil, "has a singularity that is too strong to integrate")
	}
	return fitted, nil
}

func (s *sampler) value(x float64) float64 {
	for _, e := range s.ends {
		x = e.standIn(x)
	}
	v := s.f(x)
	if !check.IsFinite(v) { // allow an isolated point, as in sin(x)/x
		v = s.f(x + 1e-15*math.Abs(x) + 1e-60)
	}
	if s.err == nil {
		s.err = checkValue(x, v)
	}
	return v
}

// valueInside is the value just beside x toward other, which keeps a jump at a panel's end out of the panel.
func (s *sampler) valueInside(x, other float64) float64 {
	return s.value(x + math.Copysign(1e-15*math.Abs(x)+1e-60*math.Abs(other), other-x))
}

func (s *sampler) fit(a, b, fa, fm, fb float64, depth int) {
	if s.err != nil {
		return
	}
	if len(s.curves) > mostPanels {
		s.err = invalid(fmt.Sprintf("too rough near x = %.6g", a), "must be piecewise smooth")
		return
	}
	width, mid := b-a, (a+b)/2
	curve := parabola{fa, 2*fm - (fa+fb)/2, fb}
	f1, f3 := s.value(a+width/4), s.value(b-width/4)
	miss := math.Abs(f1-curve.at(0.25)) + math.Abs(f3-curve.at(0.75))
	lost := miss * width / max(s.ends[0].leniency(a), s.ends[1].leniency(b))
	negligible := lost <= s.negligible && s.space.weigh(b, lost) <= s.negligibleInSpace
	switch {
	case curve[1] >= 0 && miss <= 1e-9*fm+min(4e-15*math.Abs(mid*(fb-fa))/width, 1e-4*fm): // the rounding of x shows on a steep slope
		if s.ends[0].noise(a)+s.ends[1].noise(b) < 1e-9 {
			s.peak = max(s.peak, curve.max())
		}
	case curve[1] >= 0 && (negligible || miss <= fm*(s.ends[0].noise(a)+s.ends[1].noise(b))):
	case negligible || max(fa, fm, fb) < 1e-300:
		curve[1] = (fa + fb) / 2
	case depth == deepest || width <= 1e-14*math.Abs(mid):
		level := min(f1, f3)
		curve = parabola{level, level, level}
		s.unresolved += s.space.weigh(b, level*width)
	default:
		s.fit(a, mid, fa, f1, fm, depth+1)
		s.fit(mid, b, fm, f3, fb, depth+1)
		return
	}
	s.edges, s.curves = append(s.edges, b), append(s.curves, curve)
}

// peaksInSliver reports whether the highest panel is one of the very narrow ones that close in on a singularity. A
// peak that is not tall, such as a logarithm's, must also fall off on both sides, unlike the top of a jump.
func (s *sampler) peaksInSliver(tall bool) bool {
	top := 0
	for i, curve := range s.curves {
		if curve.max() > s.curves[top].max() {
			top = i
		}
	}
	if s.curves[top].max() <= s.peak { // it is narrow, but smooth
		return false
	}
	left, right := s.edges[0], s.edges[len(s.curves)]
	share := (s.edges[top+1] - s.edges[top]) / (right - left)
	if tall || share > 1e-9 {
		return share < 1e-12
	}
	falls := func(x float64) bool { return x <= left || x >= right || s.value(x) < 0.9*s.curves[top].max() }
	return falls(s.edges[top]-1e-7*(right-left)) && falls(s.edges[top]+1e-7*(right-left))
}

// tailMass integrates f outward from a wall over growing steps, up to 1000 spans or to where it is no density.
func tailMass(f func(float64) float64, wall, span float64) float64 {
	mass := 0.0
	for near, far := 0.0, 1e-6; far < 1e3; near, far = far, far*1.01 {
		v := f(wall + span*(near+far)/2)
		if !(v >= 0) {
			break
		}
		mass += v * (far - near) * math.Abs(span)
	}
	return mass
}
