package datafile

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/check"
	"fpsolve/internal/quadrature"
)

// The files of a result that hold its state.
const (
	densityFile = "density.csv"
	summaryFile = "summary.json"
)

// massTol is the share of the mass by which two files of one result, or two of its states, may differ.
const massTol = 1e-8

// state is a row of a result's series. A number that the command does not report stays 0.
type state struct {
	T, Mass, Condensate float64
	Center              float64
	V                   float64
	VError              float64 `json:"V_error"`
	Max                 float64
	MaxError            float64 `json:"max_error"`
	AbsorbedLeft        float64 `json:"absorbed_left"`
	AbsorbedRight       float64 `json:"absorbed_right"`
	Condensates         []grid.PointMass

	cellsError float64 // summed over the cells
	tol        float64
	timeError  float64 // that the run itself began with
	settled    bool    // it was the same at half its time
	radial     int
}

// restoreCondensate adds the point mass that the cells of a result leave out. A folder's summary must give it.
// A density.csv on its own may lie beside the summary of another run, which is then passed over.
func (in *Initial) restoreCondensate(p *profile, path string, isFolder bool) error {
	summary := filepath.Join(filepath.Dir(path), summaryFile)
	last, err := readState(summary, p)
	switch {
	case err == nil && (isFolder || last.Mass > 0 || filepath.Base(path) == densityFile):
		in.Condensate, in.Sinks, in.Files = last.Condensate, last.Condensates, append(in.Files, summary)
		in.Error, in.Radial, in.Absorbed = last.inherited(p), last.radial, last.AbsorbedLeft+last.AbsorbedRight
		in.Restart = last.restart(p, in.Error)
	case isFolder && !errors.Is(err, os.ErrNotExist):
		return inFile(summary, err)
	case p.firstMass-p.mass() > massTol*p.firstMass && !p.hasSharpPeak():
		p.warnings = append(p.warnings, fmt.Errorf("without its %s, it is read as a density on a line, and the mass %.6g that has left the cells since the first time as absorbed; give the result's folder to be sure",
			summaryFile, p.firstMass-p.mass()))
	case p.firstMass-p.mass() > massTol*p.firstMass:
		in.Condensate = p.firstMass - p.mass()
		in.Sinks = []grid.PointMass{{X: p.peak(), Mass: in.Condensate}}
		p.warnings = append(p.warnings, fmt.Errorf("without its %s, the mass %.6g that has left the cells since the first time is taken for a condensate at the peak, x = %v; give the result's folder to be exact",
			summaryFile, in.Condensate, p.peak()))
	default:
		p.warnings = append(p.warnings, fmt.Errorf("without its %s, a condensate that was there from the first time on cannot be seen and is left out; give the result's folder to be sure", summaryFile))
	}
	return nil
}

// inherited is the relative error that a saved state brings along: its own, and that of holding it as cell averages. It
// is 0 for a result that has no error estimates.
func (s state) inherited(p *profile) float64 {
	if !(s.cellsError > 0 && s.V > 0) {
		return 0
	}
	return max(s.cellsError/s.Mass, s.VError/s.V) + p.misplaced(s.radial)/math.Sqrt(s.V*s.Mass) + s.radialMisfit(p)
}

// restart returns the further errors of a saved state that has the given relative one.
func (s state) restart(p *profile, relative float64) fp.Restart {
	if relative == 0 || s.T == 0 && s.Max == 0 { // without estimates, or a steady state
		return fp.Restart{}
	}
	// A run's error in time is about that of its T*.
	r := fp.Restart{TimeError: s.timeError + 2*relative*s.T, PeakError: 1}
	curve, err := p.density().Radial(s.radial).On(p.x[0], p.x[len(p.x)-1])
	if s.Max > 0 && err == nil {
		r.PeakError, r.PeakMisfit = s.MaxError/s.Max, math.Abs(s.Max/(curve.Peak()*curve.OwnMass())-1)
	} else { // the cells about the peak are joined as far as the noise spreads in a share of that time
		r.TimeError += s.tol * s.T
	}
	if s.settled {
		r.TimeError = 0
	}
	return r
}

// resembles reports whether two states have the same V and the same resolved peak, within their errors.
func (s state) resembles(other state) bool {
	return math.Abs(s.V-other.V) <= s.VError+other.VError && s.Max > 0 && math.Abs(s.Max-other.Max) <= s.MaxError+other.MaxError
}

// misplaced estimates the mass times the distance by which the curve through the cells is off. Through cells twice as
// wide it is off by 16 times as much; half of that is assumed.
func (p *profile) misplaced(radial int) float64 {
	masses := p.cellMasses(radial)
	wide, joined := []float64{p.x[0]}, make([]float64, (len(p.f)+1)/2)
	for i, mass := range masses {
		if joined[i/2] += mass; i%2 == 1 || i == len(p.f)-1 {
			wide = append(wide, p.x[i+1])
		}
	}
	split, err := grid.Remap(wide, joined, p.x)
	moved := 0.0
	for i := 0; err == nil && i < len(masses); i += 2 {
		moved += math.Abs(split[i]-masses[i]) * (p.x[i+1] - p.x[i])
	}
	return moved / 8
}

// radialMisfit is the relative difference between the saved V and that of the curve through the shells, which
// misplaced does not see in full. It is 0 on a line.
func (s state) radialMisfit(p *profile) float64 {
	if s.radial == 0 {
		return 0
	}
	curve, err := p.density().Radial(s.radial).On(p.x[0], p.x[len(p.x)-1])
	if err != nil { // all the mass has condensed
		return 0
	}
	v, doubt := quadrature.Piecewise(func(r float64) float64 { return r * r * curve.At(r) }, p.x, 1e-10)
	v, doubt = v*curve.OwnMass(), doubt*curve.OwnMass()
	for _, c := range s.Condensates {
		v += c.Mass * c.X * c.X
	}
	return (math.Abs(v-s.V) + doubt) / s.V
}

// readState returns the row of a summary that belongs to the profile.
func readState(path string, p *profile) (state, error) {
	text, err := readText(path)
	if err != nil {
		return state{}, err
	}
	var summary struct {
		Series      []state
		Condensates []grid.PointMass // at the last time
		Settings    struct {
			Radial             int
			Tol                float64
			Drift, Interaction any
		}
		TimeError   float64 `json:"initial_time_error"`
		L1Error     float64 `json:"L1_error"`
		SteadyError float64 `json:"relative_error"`
	}
	if err := json.Unmarshal([]byte(text), &summary); err != nil {
		return state{}, fmt.Errorf("it is not the summary of a run in one dimension: %w", err)
	}
	i := slices.IndexFunc(summary.Series, func(s state) bool { return s.T == p.time })
	if i < 0 {
		return state{}, fmt.Errorf("its series has no row at t = %v, the last time in %s", p.time, densityFile)
	}
	s := summary.Series[i]
	s.cellsError, s.radial = summary.L1Error+summary.SteadyError*s.Mass, summary.Settings.Radial
	for _, earlier := range summary.Series[:i] {
		if earlier.T <= s.T/2 {
			s.settled = s.resembles(earlier)
		}
	}
	s.tol, s.timeError = summary.Settings.Tol, summary.TimeError
	if s.radial != 0 && (s.radial < 2 || s.radial > check.MaxRadial || p.x[0] < 0) {
		return state{}, fmt.Errorf("its dimension %d is not that of the cells of %s", s.radial, densityFile)
	}
	if len(summary.Condensates) > 0 && i == len(summary.Series)-1 {
		s.Condensates = summary.Condensates
	}
	if err := s.placeCondensates(p, summary.Settings.Drift == nil && summary.Settings.Interaction == nil); err != nil {
		return state{}, err
	}
	if total := p.massIn(s.radial) + s.Condensate; s.Mass > 0 && !(math.Abs(total-s.Mass) <= massTol*s.Mass) {
		return state{}, fmt.Errorf("its mass at t = %v is %v, but its condensate and the cells of %s add up to %v", p.time, s.Mass, densityFile, total)
	}
	return s, nil
}

// placeCondensates leaves a list of those that have mass. Under the drift −λy one that is not listed is at the centre.
func (s *state) placeCondensates(p *profile, confined bool) error {
	if len(s.Condensates) == 0 && confined {
		s.Condensates = []grid.PointMass{{X: s.Center, Mass: s.Condensate}}
	}
	s.Condensates = slices.DeleteFunc(s.Condensates, func(c grid.PointMass) bool { return c.Mass == 0 })
	placed := 0.0
	for _, c := range s.Condensates {
		if placed += c.Mass; c.Mass < 0 || c.X < p.x[0] || c.X > p.x[len(p.x)-1] {
			return fmt.Errorf("its condensate %v at x = %v is negative or beyond the walls", c.Mass, c.X)
		}
	}
	if math.Abs(placed-s.Condensate) > massTol*max(s.Mass, s.Condensate) {
		return fmt.Errorf("it does not say where its condensate of %v is, so no run can go on from it", s.Condensate)
	}
	return nil
}

// hasSharpPeak reports whether the cells look like those beside a condensate: the densest is tiny, or far above a neighbour.
func (p *profile) hasSharpPeak() bool {
	i, last := slices.Index(p.f, slices.Max(p.f)), len(p.f)-1
	return p.x[i+1]-p.x[i] < 1e-4*(p.x[last+1]-p.x[0]) || min(p.f[max(i-1, 0)], p.f[min(i+1, last)]) < 0.9*p.f[i]
}

// peak returns the shortest decimal in the densest cell. That is the centre itself where the user typed one.
func (p *profile) peak() float64 {
	i := slices.Index(p.f, slices.Max(p.f))
	left, right := p.x[i], p.x[i+1]
	if left <= 0 && 0 <= right {
		return 0
	}
	for digits := 0; ; digits++ { // 17 digits give the middle itself
		x, _ := strconv.ParseFloat(strconv.FormatFloat(left/2+right/2, 'e', digits, 64), 64)
		if left <= x && x <= right || digits == 16 {
			return x
		}
	}
}
