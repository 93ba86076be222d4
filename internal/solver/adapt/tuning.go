package adapt

import (
	"math"
)

// The constants below were tuned for speed on seeded random problems. None enters an error estimate, which comes from
// comparing runs: a poor value costs time, or a further run.

// When the mesh is reviewed, in steps.
const (
	ReviewOften  = 3
	reviewRarely = 6
	coarsenEvery = 24 // steps between attempts to do with fewer cells
)

// What is done about the worst face's weighted error, over its target.
const (
	targetPerTol      = 0.07  // that target, over the run's tolerance
	chaseTargetPerTol = 0.014 // the same while mass chases a moving centre
	tolerated         = 16    // above this the mesh is rebuilt
	rejected          = 64    // and above this the steps since the last review are taken again
	worthFewer        = 0.75  // the share of the cells that a coarser mesh must stay under
	mostShrunk        = 0.5   // a contracting mesh is rebuilt at this scale, since the weights take the cells as they were built
)

// The sizes of cells.
const (
	finestStep, coarsestStep = 0.25, 64 // the range of factors by which one remeshing changes a width
	leastCells               = 24       // no cell is wider than this share of the domain, at a tolerance of 1e-5
	mostCells                = 20_000
	aboveFloor               = 4 // a cell is refined only if it is so many times its least width
)

// When a grid is fitted to the singular points.
const (
	// Peaked is the α·β K f^α above which the nonlinear drift makes a peak that is much narrower than the linear one would.
	Peaked = 30
	// nearPoint is the share of the mass's spread within which such a peak counts, unless blow-up is expected there.
	nearPoint = 0.1
)

// The features of the coefficients.
const (
	waveError      = 1e-5 // of the flux on a wave that advances by one radian in a cell
	seenPhase      = 2    // the most radians in a cell at which the density still shows a feature
	unseenShare    = 1e-3 // of the target, below which an exposure needs no feature seen
	narrowFeature  = 0.1  // a feature is narrow below this share of the density's own length
	featureShare   = 0.1  // of the density's relative error at each face of a narrow feature, which shifts mass across it
	nearlyUnstable = 0.25 // the share of the diffusion from which on an interaction's gain needs its wave resolved
)

// The indicators.
const (
	manyScales    = 2.5  // how much more the errors on a fitted grid count: its many scales take more cells and steps
	usualTurnover = 30   // the most that counts as plain transport
	foresight     = 1.1  // a collapse counts if it is foreseen before so many final times
	smoothCells   = 8    // cells to a length that resolve a smooth density at a tolerance of 1e-5
	fanGain       = 20   // the rarefaction rate, over that of blurring, at which errors count in full is one over this
	tallSpike     = 10   // a density so many times the usual one is a spike
	gibbsAccuracy = 1e-3 // the relative accuracy of the weighted mass, without which the centre's equation breaks down
	shockCells    = 2.5  // the cells by which an error in a shock moves mass
	tailShare     = 0.01 // of a tail's relative error that counts in each cell
	rareBelow     = 1e3  // an observable is rare if it could be so many times its scale
	steepestTail  = 0.05 // the ratio of two neighbours in a tail that is still resolved
	relaxedWakes  = 1e4  // the steps discount errors within so many times Floors.Wake
)

// growth is the most by which a cell is wider than its neighbour.
func growth(tol float64) float64 { return min(0.25*math.Pow(tol/1e-5, 1.0/9), 0.35) }

// The tails in logarithms.
const (
	roughLogs     = 0.05 // the most error in a step, over a tail's depth in ln f
	tailReach     = 0.2  // the share of the way to the well that a displacement of a tail is relative to
	logMeshShare  = 0.2  // of that displacement, which counts at each node
	junctionShare = 0.1  // and in the cells that feed a tail
	flutterShare  = 0.01 // of a step's error in a centre that a tail decides, which counts on a moving mesh
	narrowTail    = 100  // cells count less if so many of them do not cover the way
)

// The consensus point, and a lump behind it.
const (
	gathered    = 1e-3  // the share of V below which the second moment about the centre ceases to be a scale
	weightShare = 0.3   // of the width of the weighted mass, which is the least scale of the centre's distance from x*
	lumpShare   = 0.03  // of the spread, within which errors count only by the centre's speed
	lumpRough   = 0.1   // the most relative error there
	lumpSlow    = 0.1   // of the tolerance: a centre with so little way to go is slowed down
	lumpFloor   = 0.003 // the narrowest cell, over the distance at which the lump then trails
	lumpDrag    = 3000  // the relaxation time that slows it, in units of the time to cross that cell
)
