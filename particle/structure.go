package particle

import (
	"math"
	"slices"
	"sort"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/feature"
)

// structure is where the coefficients jump or vary quickly: what their formulas show, and what the caller has declared.
type structure struct {
	feature.Map
	box          feature.Box
	domain, near feature.Window // near is the part about the initial data
}

func newStructure(p *fp.Problem, initial *grid.Measure) structure {
	s := structure{domain: feature.Window{Left: p.Domain[0], Right: p.Domain[1]}}
	s.box = feature.Box{Left: p.Domain[0], Right: p.Domain[1], Center: p.Center, End: p.Time, Focus: [2]float64{initial.Quantile(0.01), initial.Quantile(0.99)}}
	if p.Objective != nil {
		s.box.Center = math.NaN()
	}
	s.near = s.domain.Near(s.box.Focus)
	if find := p.Structure.Coefficients; find != nil {
		s.Map = find(s.box)
	}
	if find := p.Structure.Gamma; find != nil && gammaVaries(p) {
		inTime := find(s.box)
		s.Add(feature.Map{T: inTime.T, Crowded: inTime.Crowded})
	}
	s.Add(feature.Map{X: feature.Declared(p.Breaks, s.domain), T: feature.Declared(p.Stops, feature.Window{Right: p.Time})})
	return s
}

// probes returns sets of places at which to watch the coefficients change: over the domain, near the mass, and on narrow features.
func (s *structure) probes() (sets [][placeProbes]float64) {
	var x [placeProbes]float64
	for _, w := range slices.Compact([]feature.Window{s.domain, s.near}) {
		for i := range x {
			x[i] = w.Left + w.Length()*(float64(i)+1/math.Pi)/placeProbes
		}
		sets = append(sets, x)
	}
	narrow := feature.Midpoints(s.X.Narrow(s.near.Length()/(4*placeProbes)).Knots(placeProbes), 1)
	if len(narrow) == 0 {
		return sets
	}
	for i := range x {
		x[i] = narrow[i*len(narrow)/placeProbes]
	}
	return append(sets, x)
}

// marks returns the times at which steps must end besides the given increasing ones, so that none passes over a jump or a pulse.
// complete is false if that takes too many.
func (s *structure) marks(given []float64, fineness float64) (marks []float64, complete bool) {
	const narrow = 1.0 / 50 // of the final time
	final, perScale, most := s.box.End, fineness/20, 4*mostSteps*fineness
	about := func(t float64) (before, after float64) {
		ends := [2]float64{0, final}
		i := sort.SearchFloat64s(given, t)
		if i > 0 {
			ends[0] = given[i-1]
		}
		if i < len(given) {
			ends[1] = given[i]
		}
		return ends[0], ends[1]
	}
	for _, t := range s.T.Breaks {
		if before, after := about(t); min(t-before, after-t) > 1e-12*t {
			marks = append(marks, t)
		}
	}
	for _, scale := range s.T.Scales {
		count := math.Ceil(perScale * (scale.To - scale.From) / scale.Length)
		if scale.Length > narrow*final {
			continue
		}
		if count+float64(len(marks)) > most {
			return marks, false
		}
		wave := scale.To-scale.From > 16*scale.Length // the errors of its crests and troughs cancel, so it needs fewer marks
		for _, t := range (feature.Window{Left: scale.From, Right: scale.To}).Edges(int(count)) {
			if before, after := about(t); !wave || after-before > scale.Length {
				marks = append(marks, t)
			}
		}
	}
	return marks, !s.Crowded
}
