package optimize

import (
	"context"
	"math"

	"fpsolve/internal/random"
)

const (
	maxShapedDim = 1000
	// The first standard deviations of clouds, as shares of the window.
	wideStep, fineStep = 0.2, 0.005
	// Large clouds stop growing at this many coordinates.
	largestCloud = 1 << 20
)

// purpose says how a cloud starts.
type purpose int

const (
	refining purpose = iota // small, at a best point whose valley no cloud has been to the bottom of
	large                   // wide, and ever larger, so as to average ripples out
	narrow                  // small, to try one valley
	purposes
)

// shaped is the strategy of [CBS]: one descent after another.
type shaped struct {
	scout   *axial // finds the first value, unless the search has one
	stream  random.Stream
	descent *descent // nil between two
	purpose purpose

	spent     [purposes]int // evaluations
	particles int           // of the next large cloud
	refined   []float64     // the best point when a descent last reached it

	anchor      []float64 // the best point when a descent last found it moved
	spentAtMove int
	agreements  int // large clouds in a row that have ended at the best value known
}

func (h *shaped) begin(r *search, run int) {
	// The axial swarm has the stream of the run itself.
	*h = shaped{scout: h.scout, stream: random.New(r.settings.Seed, ^uint64(run)), particles: r.settings.Particles}
	h.scout.begin(r, run)
}

func (h *shaped) propose(r *search) (columns [][]float64, values []float64) {
	if r.X == nil {
		return h.scout.propose(r)
	}
	if h.descent == nil {
		h.launch(r)
	}
	h.descent.draw()
	return h.descent.columns, h.descent.values
}

func (h *shaped) owesRefinement(r *search) bool { return r.space.moved(h.refined, r.X) }

// launch begins the next descent. Narrow clouds get a quarter as many evaluations as large ones.
func (h *shaped) launch(r *search) {
	b := r.space
	draws := make([]float64, b.Dim+1)
	h.stream.Uniforms(draws)
	window, point := make([][2]float64, b.Dim), make([]float64, b.Dim)
	for j := range window {
		window[j] = b.near(j, r.X)
		point[j] = within(window[j], draws[j])
	}
	particles, step := 4+int(3*math.Log(float64(b.Dim))), wideStep
	switch {
	case h.refined == nil:
		h.purpose, point = refining, r.X
	case h.owesRefinement(r):
		h.purpose, point, step = refining, r.X, fineStep
	case 4*h.spent[narrow] < h.spent[large]:
		h.purpose, step = narrow, wideStep*math.Pow(fineStep/wideStep, draws[b.Dim])
		r.Restarts++
	default:
		h.purpose, particles = large, max(particles, h.particles)
		r.Restarts++
	}
	h.descent = newDescent(newCloud(b, r.settings.Boundary, &h.stream, particles, window, point, step), r.Value)
}

func (h *shaped) learn(ctx context.Context, r *search, least float64) outcome {
	d := h.descent
	if d == nil {
		h.scout.learn(ctx, r, least)
		return moving
	}
	h.spent[h.purpose] += len(d.values)
	if d.advance(r, least) {
		return moving
	}
	h.descent = nil
	h.takeStock(r, d)
	if r.settings.StopVariance > 0 && h.outOfPatience(r) {
		return finished
	}
	return restarting
}

func (h *shaped) takeStock(r *search, d *descent) {
	if h.purpose == refining || d.leads(r) {
		h.refined = append(h.refined[:0], r.X...)
	}
	if h.purpose != refining && d.agrees() {
		if h.purpose == large {
			h.agreements++
		}
		h.anchor = append(h.anchor[:0], r.X...) // one of several minima that are equally good
		return
	}
	if h.purpose == large {
		h.agreements, h.particles = 0, max(r.settings.Particles, min(3*len(d.values), largestCloud/r.space.Dim))
	}
	if r.space.moved(h.anchor, r.X) {
		h.anchor, h.spentAtMove, h.agreements = append(h.anchor[:0], r.X...), h.evaluations(), 0
	}
}

func (h *shaped) evaluations() int { return h.spent[refining] + h.spent[large] + h.spent[narrow] }

// outOfPatience is the rule of the axial swarm in evaluations, as clouds differ in size: a restart stands for 200 of them
// a dimension. A cloud that finds the best value again is better evidence, and stands for five restarts.
func (h *shaped) outOfPatience(r *search) bool {
	idle := h.evaluations() - h.spentAtMove
	return max((idle-3*h.spentAtMove)/(200*r.space.Dim), 5*h.agreements) >= r.settings.Restarts
}
