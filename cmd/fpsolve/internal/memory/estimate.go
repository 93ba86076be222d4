package memory

import (
	"cmp"
	"runtime"

	"fpsolve/compare"
	"fpsolve/fp"
	"fpsolve/internal/check"
	"fpsolve/particle"
	"fpsolve/particle/optimize"
)

// The sizes below are peaks of resident memory, measured on runs in which one part dwarfs the others.
const (
	perRow      = 1000
	perValue    = 200 // of --x or --observe, at one time
	perCell     = 800
	perParticle = 13
	perBin      = 220
	perStored   = 32  // a cell or a bin of a snapshot
	usualCells  = 400 // in a snapshot of a run that chooses its own mesh
)

// OfSolver estimates the need of [fp.Solve].
func OfSolver(s fp.Settings) Need {
	need := ofSeries(len(s.Times)+len(s.Snapshots), len(s.Observables))
	snapshots := float64(len(s.Snapshots) + 2)
	need["cells"] = perCell * float64(s.Cells)
	need["x"] = perValue * snapshots * float64(len(s.Points))
	if !s.DiscardSnapshots {
		need["snapshots"] = perStored * snapshots * float64(cmp.Or(s.Cells, usualCells))
	}
	return need
}

func ofSeries(rows, observables int) Need {
	return Need{"every": float64(rows) * (perRow + perValue*float64(observables))}
}

// OfSwarm estimates the need of [particle.Simulate], whose runs go side by side.
func OfSwarm(s particle.Settings) Need {
	s = s.WithDefaults()
	atOnce := min(s.Threads, s.Runs, max(1, check.MaxCoordinates/s.Particles))
	s.Threads = max(1, s.Threads/atOnce)
	finished := ofSeries(max(len(s.Times), 100)+len(s.Snapshots), len(s.Observables))
	finished["snapshots"] = perStored * float64(len(s.Snapshots)+2) * float64(s.Bins)
	return Need{}.Plus(float64(atOnce), ofOneSwarm(s)).Plus(float64(s.Runs-atOnce), finished)
}

func ofOneSwarm(s particle.Settings) Need {
	need := ofSeries(len(s.Times)+len(s.Snapshots), len(s.Observables))
	need["particles"] = perParticle * float64(s.Particles)
	need["bins"] = float64(s.Bins) * float64(perBin+4*s.Threads)
	need["snapshots"] = perStored * float64(len(s.Snapshots)) * float64(s.Bins)
	return need
}

// OfComparison estimates the need of [compare.Run], whose swarms run side by side.
func OfComparison(s compare.Settings) Need {
	s = s.WithDefaults()
	atOnce := min(s.Threads, s.Runs, max(1, check.MaxCoordinates/s.Particles.Particles))
	s.Particles.Threads, s.Particles.Snapshots = max(1, s.Threads/atOnce), nil
	histograms := float64(s.Runs) * float64(max(len(s.Times), 4)+1)
	return OfSolver(s.PDE).Plus(float64(atOnce), ofOneSwarm(s.Particles)).Plus(histograms, Need{"bins": 4 * perStored * float64(s.Particles.Bins)})
}

// OfSearch estimates the need of [optimize.Minimize], whose runs go side by side.
func OfSearch(p optimize.Problem, s optimize.Settings) Need {
	s = s.WithDefaults()
	atOnce := min(cmp.Or(s.Threads, s.Runs), runtime.GOMAXPROCS(0), s.Runs, max(1, check.MaxCoordinates/(s.Particles*p.Dim)))
	swarm := Need{"particles": float64(s.Particles)*8*float64(p.Dim) + float64(s.Batch)*50, "bins": 4 * float64(s.Bins)}
	if s.Method == optimize.CBS || s.Method == optimize.Auto && p.Dim <= 100 { // a cloud has four arrays of that size
		swarm["particles"] *= 5
	}
	return Need{"runs": float64(s.Runs) * (perRow + 16*float64(p.Dim))}.Plus(float64(atOnce), swarm)
}
