package run

import (
	"cmp"
	"math"
	"slices"

	"fpsolve/internal/solver/condensate"
	"fpsolve/internal/solver/equation"
	"fpsolve/internal/solver/mesh"
	"fpsolve/internal/solver/profile"
	"fpsolve/internal/solver/volumes"
)

// track is what a run keeps of one equation.
type track struct {
	*buffers
	run    *run
	own    *equation.Equation // that of the job; the line's is another while the centre follows a sink
	gauges []condensate.Gauge // one for each site
	trace  Trace

	tol      float64 // that of measuring
	earliest float64 // a time before which neither blow-up nor a sample can come
	smallest float64 // the least radius of a ball about the origin
	leastV   float64 // errors in V are relative to no less than this

	blur      float64  // the square of the distance that the initial data spread by the first sample
	spread    float64  // the root mean square distance of the mass from the centre, as last weighed
	flat      float64  // the width within which a collapsing density is flat to the tolerance; 0 if there is none
	blurred   float64  // the width at a site below which the noise leaves nothing that counts
	restless  float64  // the width below which mass behind a moving centre is not followed; 0 if all is
	withheld  float64  // the distance to a well that underflow may be keeping the consensus point from, as last weighed
	finest    float64  // the shortest distance from the centre that the job asks about; +Inf if there is none
	collapses bool     // blow-up is foreseen before the end, as last weighed
	spiked    bool     // the initial data have a point mass
	deep      bool     // the cells at the sites must fit into the balls of the gauges
	reviewed  int      // the step at which the mesh was last tried for fewer cells
	loose     int      // the step before which the centre takes up no sink
	cleared   float64  // the last time at which no condensate could have been forming away from the sites
	history   *history // nil unless the run is a pilot

	energy     float64 // the free energy after so many steps
	energyStep int
}

// buffers is the part of a track that the next run can use again.
type buffers struct {
	volumes.Line
	sampler  sampler
	maker    mesh.Builder
	transfer profile.Transfer
	fading   []bool // the cells whose errors count less for being narrow
	factors  []float64
	levers   []float64 // the weights that come from the consensus point
	shocked  []float64 // how far each cell lies in a shock, as last weighed under a moving centre
	ahead    []float64 // the way from each cell of a tail to its well, in units of that cell
	wishes   []mesh.Size
}

// Negligible is the share of its scale below which a value that can die out is no longer found to a relative tolerance.
const Negligible = 1e-6

func newTrack(r *run, e *equation.Equation, b *buffers) *track {
	t := &track{buffers: b, run: r, own: e, tol: r.Tol, smallest: smallestRadius(e), spiked: len(e.Initial.PointMasses()) > 0}
	t.trace = Trace{Blowup: math.NaN(), Samples: make([]Sample, 0, len(r.Times)), Checks: make([]Sample, 0, len(r.Checks))}
	if r.Single != nil {
		t.tol = r.Single.tol()
	}
	if t.Origin = e.Center; r.pilot {
		t.history = new(history)
	}
	t.adopt(e)
	t.sampler.prepare(e, r.Observables)
	t.finest = t.finestAsked()
	soon := min(r.Times[1], 1/e.Rate)
	h2 := e.At(e.Center, e.Initial.Quantile(0.5)-e.Center, soon).H2
	if t.blur = 2 * e.Diffusion * h2 * soon; slices.Contains(e.Sites, &e.Core) {
		t.blur = max(t.blur, math.Pow(e.Core.Blur(soon), 2))
	}
	if e.Leaks() {
		t.leastV = Negligible * e.Mass / e.Copies() * cmp.Or(math.Pow(e.Spread(e.Minimizer), 2), t.blur)
	}
	t.noteStart()
	return t
}

// noteStart sets the blow-up time of data that are condensed already.
func (t *track) noteStart() {
	if slices.ContainsFunc(t.Sites, t.startsCondensed) {
		t.trace.Blowup = 0
	}
}

// adopt gives the line an equation, and the track its gauges. The line still needs a mesh.
func (t *track) adopt(e *equation.Equation) {
	t.Start(e, t.run.Single == nil, 1e-3*t.tol)
	t.transfer.Merge = e.Gradient() && !e.Moves() // the potential would pull it there, too fast for Newton's method
	t.earliest, t.gauges, t.blurred, t.deep = t.run.Times[1], nil, 0, false
	for _, s := range e.Sites {
		t.earliest = min(t.earliest, t.earliestAt(s))
	}
	for k, s := range e.Sites {
		t.gauges = append(t.gauges, condensate.Gauge{Site: s, Equation: e, Number: k, Tol: 2 * t.tol, Earliest: t.earliest, Fixed: t.run.Single != nil})
	}
}

func (t *track) earliestAt(s *equation.Site) float64 {
	if !t.Crowds() || s.PointMass() > 0 || !(s.Pull > 0) {
		return math.Inf(1)
	}
	spread := t.Spread(t.Center + s.At)
	if _, time := s.Collapse(spread, t.Mass*t.Initial.Peak()*math.Pow(spread, s.Cusp)); time > 0 {
		return time
	}
	return 1e-12 * t.run.Times[1]
}

func (t *track) startsCondensed(s *equation.Site) bool {
	touched := false
	for _, gap := range [2]float64{-1e-12 * (t.Right - t.Left), 1e-12 * (t.Right - t.Left)} {
		touched = touched || t.Kernel == nil && t.Initial.Density(t.Center+s.At+gap) > 0 && gap*t.At(t.Center, s.At+gap, 0).Pull > 0
	}
	return s.Regime == equation.Absorbing || s.Regime == equation.Arriving && touched || s.Regime != equation.Bounded && s.PointMass() > 0
}

func (t *track) finestAsked() float64 {
	finest := cmp.Or(t.sampler.finest, math.Inf(1))
	for _, x := range t.run.Points {
		for _, s := range t.Sites {
			if y := math.Abs(x - t.Center - s.At); t.Weight == nil && y > 2e-12*(t.Right-t.Left) {
				finest = min(finest, y)
			}
		}
	}
	return finest
}

// unknowns returns the track's part of a vector of the system's.
func (t *track) unknowns(all []float64) []float64 { return t.run.system.Part(all, &t.Line) }

// state describes the track's unknowns at a time. It holds until the line's next use.
func (t *track) state(unknowns []float64, time float64) condensate.State {
	_, shift := t.Split(unknowns)
	if t.SetTime(time); t.Focused {
		_ = t.Aim(unknowns, time) // the next step reports what is invalid
	}
	place := equation.Place{T: time, Center: t.Origin + shift, Astray: t.Astray()}
	return condensate.State{Profile: t.Profile(unknowns), Place: place, Speed: t.Speed(), Field: &t.Line}
}

// present returns the system's unknowns.
func (t *track) present() []float64 {
	if t.run.stepper == nil {
		return t.run.first
	}
	return t.run.stepper.State
}

// now is the time of those.
func (t *track) now() float64 {
	if t.run.stepper == nil {
		return 0
	}
	return t.run.stepper.Time
}
