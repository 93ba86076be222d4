package analysis

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/feature"
	"fpsolve/internal/solver/consensus"
	"fpsolve/internal/solver/model"
	"fpsolve/internal/solver/survey"
)

func holdCenter(e *Epoch, at float64, seen feature.Map) {
	e.Model, e.Center, e.Weight = e.Model.WithFixedCenter(at), at, nil
	e.Features = findFeatures(e, seen)
}

// newWeight returns that of a model's objective.
func newWeight(m *model.Model) (*consensus.Weight, error) {
	gamma := consensus.ConstantGamma(m.Gamma)
	if m.GammaAt != nil {
		times := survey.Points(gammaFeatures(m), []feature.Window{{Right: m.Final}}, 256)
		var err error
		if gamma, err = consensus.VaryingGamma(m.GammaAt, slices.Concat([]float64{0}, times, []float64{Before(m.Final)})); err != nil {
			return nil, err
		}
	}
	windows := Windows(m)
	var known feature.Set
	if m.Structure.Objective != nil {
		known = m.Structure.Objective(feature.Box{Left: m.Domain.Left, Right: m.Domain.Right, Focus: firstFocus(m)}).X
	} else {
		known = survey.Features(m.Objective, slices.Concat(windows, windows[0].Zoom(m.Breaks)), noticeableInSpace)
	}
	return consensus.NewWeight(m.Objective, gamma, known, windows), nil
}

// startConsensus puts the centre on the consensus point of the initial data.
func startConsensus(e *Epoch, o Options) error {
	m := e.Model
	points := slices.Concat(survey.Points(e.Weight.Features, Windows(m), 128), m.Initial.Quantiles[:])
	gamma, err := e.Weight.Gamma.At(0)
	if err != nil {
		return err
	}
	center, width := e.Weight.OfData(m.Initial.Measure, gamma, points, 1e-13*m.Domain.Scale())
	if atUnderflow(m.Initial.Measure, center, 10*width+1e-9*m.Domain.Scale()) {
		return fmt.Errorf("at t = 0 the consensus point is decided where the initial density underflows, near x = %.6g; "+
			"lower gamma, or give the data as a formula, a Gaussian or with their logarithm", center)
	}
	if math.IsNaN(center) {
		return fmt.Errorf("%w at t = 0", consensus.ErrNoWeight)
	}
	e.Center = e.Region.Inside(center)
	for _, atom := range m.Initial.Measure.PointMasses() { // a saved condensate is off the consensus point by that result's error
		if math.Abs(atom.X-center) < m.Domain.Scale()/256 {
			e.Center = e.Region.Inside(atom.X)
		}
	}
	if !o.Coupled {
		e.StartCenter = center
	}
	return nil
}

// holdIfStill holds the centre where the weight confines it to next to no distance, and returns that distance. Such a place is the
// least point of F, if the data have mass there. Without noise, it is the least point of their support, which no mass leaves.
func holdIfStill(e *Epoch, o Options) (neglected float64, err error) {
	m := e.Model
	best, err := o.LeastPoint()
	if err != nil {
		return 0, err
	}
	within := m.Domain.Walls()
	if m.Diffusion == 0 && m.Drift == nil && m.Beta >= 0 {
		within[0], within[1] = m.Initial.Support(m.Domain)
		best = e.StartCenter
	} else if !(m.Initial.Measure.At(best) > 0) {
		return 0, nil
	}
	reach := e.Weight.Reach(best, within)
	if !(reach <= 0.02*o.Tol*m.Initial.Spread(best)*leastContraction(m)) || math.Abs(best-e.StartCenter) > reach {
		return 0, nil
	}
	holdCenter(e, best, o.Seen)
	e.Held = true
	return reach, nil
}

// leastContraction is about the share of the data's spread that is left at the end. Noise at the centre keeps it up.
func leastContraction(m *model.Model) float64 {
	if m.Diffusion*m.At(m.Minimizer, 0, 0).H2 > 0 || m.Powers != nil && m.Diffusion > 0 && m.Powers.Eta < 1 {
		return 1
	}
	return math.Exp(-m.LinearRate() * m.Final)
}

// Tails says how those that can draw the consensus point to a better well are carried.
type Tails struct {
	Thin   float64 // the density below which a cell belongs to one
	Onset  float64 // the shortest time that matters to them
	Length float64 // the distance over which they must reach
}

// LeastGain is the logarithm of the weight in a well, over that in the bulk, down to which a tail to it stays in logarithms.
const LeastGain = 2

// planTails gives the epochs Tails if the data are thin in a well that is much better than any they fill, and the coefficients are
// smooth enough for differences of ln f. If not, it is an error that masses could not show the way to that well.
func planTails(epochs []*Epoch, o Options) error {
	const (
		thinShare = 1e-3 // of the data's usual density
		deep      = 400  // the gain up to which masses do as well, and are sturdier
		underflow = 600  // the gain that they cannot reach
	)
	e := epochs[0]
	m, well := e.Model, e.Weight.Wells[0]
	gain := math.Inf(1)
	for _, x := range m.Initial.Quantiles {
		gain = min(gain, e.Weight.Gamma.Most*(e.Weight.At(x)-e.Weight.Least()))
	}
	length := m.Initial.Spread(well)
	tails := &Tails{Thin: thinShare * m.Mass / length, Length: length}
	left, right := m.Initial.Support(m.Domain)
	silent := m.Diffusion == 0 && (left > m.Domain.Left || right < m.Domain.Right)
	if !(gain > deep) || m.Mass*m.Initial.Measure.At(well) > tails.Thin || silent {
		return nil
	}
	for _, e := range epochs {
		if obstacle := obstacleToTails(e); obstacle != "" {
			if gain < underflow || m.Initial.Measure.LogAt(well) > -underflow {
				return nil
			}
			return fmt.Errorf("the consensus point depends on densities of about e^−%.3g, on the way to x = %.6g, and those cannot be followed with %s; "+
				"lower gamma to %.3g, or start from data with mass there", gain, well, obstacle, 0.9*e.Weight.Gamma.Most*underflow/gain)
		}
	}
	tails.Onset = min(o.FirstSample, 1/e.Rate)
	if e.Central.Degenerate { // the tail then depends on the centre's path from the very start
		tails.Onset = min(tails.Onset, 1/(e.Rate*gain))
	}
	for _, e := range epochs {
		e.Tails = tails
	}
	return nil
}

// obstacleToTails names what rules out their equation, or is "".
func obstacleToTails(e *Epoch) string {
	switch {
	case e.Walls[0].Singular() || e.Walls[1].Singular():
		return "a singular wall"
	case e.Central.Cusp != 0:
		return "a cusp at the centre"
	case e.Kernel != nil:
		return "an interaction"
	case len(e.Breaks) > 0 && e.Model.Powers == nil: // ln f would jump where H does
		return "coefficients that jump or kink"
	}
	return ""
}

// gammaFeatures are those in time.
func gammaFeatures(m *model.Model) feature.Set {
	switch {
	case m.GammaAt == nil || m.Objective == nil:
		return feature.Set{}
	case m.Structure.Gamma != nil:
		return m.Structure.Gamma(feature.Box{Left: m.Domain.Left, Right: m.Domain.Right, End: m.Final}).T
	}
	whole := feature.Window{Right: m.Final}
	return survey.Features(func(dst, times []float64) {
		for k, t := range times {
			dst[k], _ = m.GammaAt(t) // its range reports what is invalid
		}
	}, append([]feature.Window{whole}, whole.Zoom(m.Stops)...), noticeableInTime)
}

// atUnderflow reports whether data fall below the range of a float64 within a distance of x, and have no logarithm beyond.
func atUnderflow(data *grid.Measure, x, distance float64) bool {
	level := data.LogAt(x)
	return -750 < level && level < -680 && math.IsInf(min(data.LogAt(x-distance), data.LogAt(x+distance)), -1)
}
