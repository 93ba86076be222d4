package optimize

import (
	"context"
	"math"
	"math/rand/v2"

	"fpsolve/internal/arith"
	"fpsolve/internal/random"
)

// farWall keeps an open swarm, whose spread can grow without end, from overflowing.
const farWall = 1e150

// noiseBlock is about how many normal numbers are drawn at once.
const noiseBlock = 1024

// swarm holds the particles and moves them. One goroutine uses it for run after run.
type swarm struct {
	problem  Problem
	settings Settings
	crowd    crowd // nil when β = 0
	walls    []arith.Walls

	columns   [][]float64 // columns[j][i] is coordinate j of particle i
	batch     [][]float64 // the part of the columns that this iteration works on
	batchEnd  int
	values    []float64 // of the batch
	consensus []float64
	weigher   weigher

	stream  random.Stream
	shuffle *rand.Rand
	noise   []float64
	unused  []float64 // the end of noise
}

func newSwarm(p Problem, s Settings) *swarm {
	w := &swarm{
		problem: p, settings: s, crowd: newCrowd(p, s), walls: make([]arith.Walls, p.Dim),
		columns: make([][]float64, p.Dim), batch: make([][]float64, p.Dim),
		values: make([]float64, s.Batch, s.Batch+1), consensus: make([]float64, p.Dim),
		weigher: weigher{weights: make([]float64, s.Batch+1)},
		noise:   make([]float64, s.Batch*max(1, noiseBlock/s.Batch)),
	}
	memory := make([]float64, p.Dim*s.Particles)
	for j := range w.columns {
		w.columns[j] = memory[j*s.Particles:][:s.Particles]
		w.walls[j] = s.Boundary.walls(p.side(j))
	}
	return w
}

// begin puts the swarm in the first state of a run.
func (w *swarm) begin(run int) {
	w.stream = random.New(w.settings.Seed, uint64(run))
	w.shuffle = rand.New(rand.NewPCG(w.settings.Seed, uint64(run)))
	w.unused, w.batchEnd, w.weigher.gamma = nil, w.settings.Particles, w.settings.Gamma
	w.scatter(w.columns)
	for i, x := range w.settings.Start {
		w.place(i, x)
	}
}

// scatter spreads particles uniformly over the box.
func (w *swarm) scatter(columns [][]float64) {
	for j, x := range columns {
		side := w.problem.side(j)
		w.stream.Uniforms(x)
		for i, u := range x {
			x[i] = min(side[0]+u*(side[1]-side[0]), side[1])
		}
	}
}

func (w *swarm) place(i int, x []float64) {
	for j, column := range w.columns {
		column[i] = x[j]
	}
}

// endOfEpoch reports whether too few particles are left for another batch.
func (w *swarm) endOfEpoch() bool { return w.batchEnd+w.settings.Batch > w.settings.Particles }

// nextBatch takes the next particles, in an order that is drawn anew for each epoch.
func (w *swarm) nextBatch() {
	size := w.settings.Batch
	if w.endOfEpoch() {
		if w.batchEnd = 0; size < w.settings.Particles {
			w.shuffle.Shuffle(w.settings.Particles, w.swap)
		}
	}
	for j, x := range w.columns {
		w.batch[j] = x[w.batchEnd:][:size]
	}
	w.batchEnd += size
}

func (w *swarm) swap(a, b int) {
	for _, x := range w.columns {
		x[a], x[b] = x[b], x[a]
	}
}

// agree sets the consensus point of the batch, given the least value. That belongs to the point remembered, if there is
// one, and otherwise to a particle.
func (w *swarm) agree(least float64, remembered []float64) {
	values := w.values
	if remembered != nil {
		values = append(values, least)
	}
	weights := w.weigher.weigh(&w.settings, values, least)
	for j, x := range w.batch {
		mean := arith.Dot(x, weights)
		if remembered != nil {
			mean += weights[len(x)] * remembered[j]
		}
		limits := w.walls[j].Limits // the sum can pass them by a rounding
		w.consensus[j] = min(max(mean, limits[0]), limits[1])
	}
}

// move takes one step of the batch and returns its length in time. It leaves off early if ctx ends.
func (w *swarm) move(ctx context.Context) (dt float64) {
	s := &w.settings
	dt = s.Dt
	if w.crowd != nil {
		dt = w.crowd.survey(ctx, w.batch, dt)
	}
	spread := math.Sqrt(s.Sigma2 * dt)
	for j, x := range w.batch {
		if len(w.unused) == 0 {
			if ctx.Err() != nil {
				break
			}
			w.stream.Normals(w.noise)
			w.unused = w.noise
		}
		factor := w.unused[:len(x)]
		w.unused = w.unused[len(x):]
		arith.Affine(factor, factor, spread, 1-s.Lambda*dt)
		if w.crowd != nil {
			w.crowd.addPull(factor, j, x, -s.Lambda*dt)
		}
		arith.Stretch(x, factor, w.consensus[j], w.walls[j])
	}
	return dt
}

func (b Boundary) walls(side [2]float64) arith.Walls {
	noMirrors := [2]float64{-math.MaxFloat64 / 2, math.MaxFloat64 / 2}
	switch b {
	case Reflect:
		return arith.Walls{Mirrors: side, Limits: side}
	case Clip:
		return arith.Walls{Mirrors: noMirrors, Limits: side}
	}
	return arith.Walls{Mirrors: noMirrors, Limits: [2]float64{-farWall, farWall}}
}

// variance returns the swarm's variance as StopVariance counts it, and its mean over the coordinates in a box whose
// sides are 6 long.
func (w *swarm) variance() (total, standard float64) {
	n := float64(w.settings.Particles)
	for j, x := range w.columns {
		side := w.problem.side(j)
		// About any one particle the cancellation costs at most a factor N in relative error.
		sum, squares := arith.Moments(x, x[0], 1/(side[1]-side[0]))
		share := max(0, squares-sum*sum/n) / n
		scale := length(side, w.settings.OwnUnits)
		total += share * scale * scale
		standard += share
	}
	return total, standard * standardSide * standardSide / float64(len(w.columns))
}

// standardDistance is the maximum norm of a − b in a box whose sides are 6 long.
func (w *swarm) standardDistance(a, b []float64) (distance float64) {
	for j := range a {
		side := w.problem.side(j)
		distance = max(distance, math.Abs(a[j]-b[j])*standardSide/(side[1]-side[0]))
	}
	return distance
}
