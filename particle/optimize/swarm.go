package optimize

import (
	"context"
	"math"
	"math/rand/v2"

	"fpsolve/internal/arith"
	"fpsolve/internal/random"
)

// noiseBlock is about how many normal numbers are drawn at once.
const noiseBlock = 1024

// swarm holds the particles and moves them. One goroutine uses it for run after run.
type swarm struct {
	space    *space
	settings Settings
	crowd    crowd // nil when β = 0
	walls    []arith.Walls
	window   [][2]float64 // where the particles were last scattered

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

func newSwarm(p *space, s Settings) *swarm {
	w := &swarm{
		space: p, settings: s, crowd: newCrowd(p.binned(), s), walls: make([]arith.Walls, p.Dim), window: make([][2]float64, p.Dim),
		columns: make([][]float64, p.Dim), batch: make([][]float64, p.Dim),
		values: make([]float64, s.Batch, s.Batch+1), consensus: make([]float64, p.Dim),
		weigher: weigher{weights: make([]float64, s.Batch+1)},
		noise:   make([]float64, s.Batch*max(1, noiseBlock/s.Batch)),
	}
	memory := make([]float64, p.Dim*s.Particles)
	for j := range w.columns {
		w.columns[j] = memory[j*s.Particles:][:s.Particles]
		w.walls[j] = p.walls(j, s.Boundary)
	}
	return w
}

// begin puts the swarm in the first state of a run.
func (w *swarm) begin(run int) {
	w.stream = random.New(w.settings.Seed, uint64(run))
	w.shuffle = rand.New(rand.NewPCG(w.settings.Seed, uint64(run)))
	w.unused, w.batchEnd, w.weigher.gamma = nil, w.settings.Particles, w.settings.Gamma
	w.scatter(w.columns, 0, nil)
	for i, x := range w.space.start {
		w.place(i, x)
	}
}

// scatter spreads particles uniformly over the box. A minimiser may be at the scale of a wide side or far below it, so
// there every other round stays near the best point, and the others keep a quarter of the particles at home.
func (w *swarm) scatter(columns [][]float64, round int, best []float64) {
	for j, x := range columns {
		side, atHome := w.space.near(j, best), 0
		if round%2 == 0 {
			side = w.space.whole(j, best)
			if w.space.wide && !w.settings.OwnUnits {
				atHome = (len(x) + 3) / 4
			}
		}
		w.window[j] = side
		w.stream.Uniforms(x)
		for i, u := range x {
			if i == len(x)-atHome {
				side = w.space.near(j, nil)
			}
			x[i] = within(side, u)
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

func (w *swarm) variance(best []float64) (total, standard float64) {
	return w.space.variance(w.columns, w.window, best, w.settings.OwnUnits)
}
