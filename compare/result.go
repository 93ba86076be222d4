package compare

import (
	"strconv"

	"fpsolve/fp"
	"fpsolve/particle"
)

// Verdict is the outcome of a check, or of all of them.
type Verdict string

const (
	Agree        Verdict = "agree"
	Inconclusive Verdict = "inconclusive" // no difference was found, but a large one could have been missed
	Disagree     Verdict = "disagree"
)

// Quantity is what a check measures.
type Quantity string

const (
	Variance       Quantity = "V"
	DecayRate      Quantity = "decay_rate"      // minus the least-squares slope of ln V over the run
	Center         Quantity = "center"          // the consensus point; left out for a fixed centre
	Wasserstein    Quantity = "wasserstein"     // the W₁ distance from the equation's density, so 0 on its side
	CentralMass    Quantity = "central_mass"    // the mass within Result.Radius of the centre
	BlowupTime     Quantity = "blowup_time"     // see Blowup
	SteadyDistance Quantity = "steady_distance" // the W₁ distance from the closed-form steady state
	AbsorbedLeft   Quantity = "absorbed_left"   // the mass that an absorbing wall has taken
	AbsorbedRight  Quantity = "absorbed_right"
	Mass           Quantity = "mass" // what those walls have left inside
)

// SinkMass returns the quantity of the mass within Result.Radius of Result.Sinks[i]. The first is "sink_mass_1".
func SinkMass(i int) Quantity { return Quantity("sink_mass_" + strconv.Itoa(i+1)) }

// Observed returns the quantity of Settings.Observables[i]. The first is "observed_1".
func Observed(i int) Quantity { return Quantity("observed_" + strconv.Itoa(i+1)) }

// Result is what [Run] found.
type Result struct {
	// Verdict is Disagree if any check is, else Inconclusive if any is or the comparison did not finish.
	Verdict Verdict `json:"verdict"`
	Checks  []Check `json:"checks"`
	Blowup  *Blowup `json:"blowup"` // nil when the equation does not blow up by the final time
	Radius  float64 `json:"radius"` // of CentralMass and SinkMass
	// Particles is the size of each swarm that was judged. Setting it repeats the result.
	Particles int `json:"particles"`
	// Sinks are the places that can hold a condensate, or where one that moves forms, unless that is the centre.
	// SinkMass then stands in place of CentralMass, and the Balls of PDE and Runs are about each sink in turn.
	Sinks []float64 `json:"sinks"`

	PDE       *fp.Result         `json:"-"`
	Runs      []*particle.Result `json:"-"` // with the same rows and snapshot times as PDE; nil unless all finished
	Distances []float64          `json:"-"` // the W₁ distance of each of those from the equation, at the final time
	Warnings  []string           `json:"-"`
}

// Check compares one quantity. An undefined number is NaN.
type Check struct {
	Name          Quantity `json:"name"`
	T             float64  `json:"t"` // NaN for DecayRate and BlowupTime
	PDE           float64  `json:"pde"`
	Particles     float64  `json:"particles"`      // over all runs
	StandardError float64  `json:"standard_error"` // of Particles
	Allowed       float64  `json:"allowed"`        // the sum of the next three
	Sampling      float64  `json:"sampling"`       // half the width of the 99% interval
	SolverError   float64  `json:"solver_error"`
	Tolerance     float64  `json:"tolerance"` // RTol times the quantity's scale
	Verdict       Verdict  `json:"verdict"`
	// ParticlesNeeded is the size of swarm that would settle an inconclusive check, or NaN if size is not the cause.
	ParticlesNeeded float64 `json:"particles_needed"`
	// Powerless says that Allowed is no less than the size of what the check measures, so that its agreement shows nothing.
	Powerless bool `json:"powerless"`
}

// Blowup is the blow-up time as far as particles can see it: the first time at which the ball of Radius about
// X holds Mass. For KQ that is the mass of the critical profile in the ball, if the equation reaches it after
// T*/3, and otherwise the mass that the equation has there at T*; but at least 1% of all the mass.
// A side on which it never happens has NaN.
type Blowup struct {
	Radius    float64 `json:"radius"`
	Mass      float64 `json:"mass"`
	PDE       float64 `json:"pde"`
	Particles float64 `json:"particles"`
	Limit     float64 `json:"limit"` // the equation's T*, for a radius of 0
	X         float64 `json:"x"`     // the centre, or the sink that has the first condensate
}
