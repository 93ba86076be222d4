package tracking

import (
	"math"

	"fpsolve/internal/solver/adapt"
	"fpsolve/internal/solver/analysis"
	"fpsolve/internal/solver/model"

	"gonum.org/v1/gonum/floats"
)

// mayGather reports whether mass may gather at a sink that is none of an epoch's singular points.
func mayGather(e *analysis.Epoch) bool {
	return e.MovingSinks && (e.Model.Superlinear() || e.Model.Diffusion == 0)
}

// canFollow reports whether the centre is free to go with such a sink or with one at a jump, and the drift about that is
// smooth enough.
func canFollow(e *analysis.Epoch) bool {
	free := e.Weight == nil && e.Model.Domain.Radial == 0
	return free && (mayGather(e) || e.Features.MovingBreaks && e.Model.Drift != nil) && (e.Kernel == nil || e.Kernel.Smooth())
}

// Choose returns the epoch that a scene's equation should have: its present one, the analysed one, or that with a centre
// which follows a sink. firstSample is the first time after 0 at which results are wanted.
func Choose(s Scene, analysed *analysis.Epoch, firstSample float64) *analysis.Epoch {
	if !canFollow(analysed) {
		return analysed
	}
	q, d := s.Equation, driftOf(s)
	e, place := q.Epoch, d.state.Place
	if e.FollowsSink && (q.Center.LostSink() || e.Region.AtEnd(place.Center+place.SinkOffset)) {
		return analysed
	}
	// A condensate stays on its point, and a jump is best on a face whatever the density.
	if held, _ := s.Condensates.Condensed(&d.state); held || e.FollowsSink && e.Features.MovingBreaks && e.Central.Power == 0 {
		return e
	}
	densest := floats.MaxIdx(q.Flux.G)
	g := q.Flux.G[densest]
	switch {
	case e.FollowsSink && !e.Central.Degenerate && e.Model.Alpha*e.Central.Enhancement(1, g) < adapt.Peaked/4:
		return analysed
	case e.FollowsSink && q.Flux.G[d.state.Profile.Core[0]] > g/2:
		return e
	}
	i := d.downstream(densest)
	if !d.inner(i) {
		return analysed
	}
	sink := d.sinkIn(i)
	x := place.Center + sink.At
	if d.pointNear(i) != nil || e.Region.AtEnd(x) || !worthFollowing(e, sink, g) {
		return e
	}
	if s.T == 0 {
		x = capture(e.Model, x, sink, firstSample)
	}
	return analysed.Following(e.Region.Inside(x), s.T, sink)
}

// worthFollowing reports whether a sink is a jump that moves, or about to make a sharp peak of the density g.
func worthFollowing(e *analysis.Epoch, sink *analysis.SingularPoint, g float64) bool {
	m := e.Model
	sharpens := sink.Regime != analysis.Bounded || m.Superlinear() && m.Alpha >= 1+sink.Power
	return e.Features.MovingBreaks && sink.Power == 0 || sharpens && (sink.Degenerate || m.Alpha*sink.Enhancement(1, g) >= adapt.Peaked)
}

// capture returns the place of an initial point mass that the drift would take to the sink at x in no time, or else x. A saved
// condensate lies that close to its sink, but not on it.
func capture(m *model.Model, x float64, sink *analysis.SingularPoint, firstSample float64) float64 {
	for _, atom := range m.Initial.Measure.PointMasses() {
		distance := math.Abs(atom.X - x)
		rate := sink.Attraction * math.Pow(distance, sink.Power-1) * sink.Enhancement(distance, m.Mass*atom.Mass/distance)
		if rate*firstSample > 1e12 {
			return atom.X
		}
	}
	return x
}
