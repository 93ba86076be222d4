package datafile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"

	"fpsolve/fp"
	"fpsolve/grid"
	"fpsolve/internal/check"

	"gonum.org/v1/gonum/floats"
)

// Initial is a density that was read from a file or a result folder.
type Initial struct {
	Density    grid.Density     // with the condensate
	Mass       float64          // its own, the condensate included
	Span       [2]float64       // the least and the greatest x; for a result, its walls
	Condensate float64          // in all
	Sinks      []grid.PointMass // its parts
	Absorbed   float64          // what the walls of a result have taken; it is no part of Mass
	IsResult   bool             // it has the form of a result's density.csv
	Radial     int              // the dimension of a result, where its summary gives one; Mass is then that in space
	Time       float64          // of a result's state
	Error      float64          // relative, of a result's state; 0 for other data
	Restart    fp.Restart       // its further errors
	Files      []string         // what was read: the data, then the summary of a result if it was needed
	Reading    string           // how the file was understood, as a phrase that follows "read as"
	Warnings   []string

	samples bool
}

// ReadDensity reads points of a density, a histogram or samples from a file, or the last state of a result, given as
// its folder or its density.csv.
// An error starts with the file's name, and the line where there is one.
func ReadDensity(path string) (*Initial, error) {
	info, err := os.Stat(path)
	isFolder := err == nil && info.IsDir()
	if isFolder {
		if _, err := os.Stat(filepath.Join(path, densityFile)); err != nil {
			return nil, fmt.Errorf("%s: the folder has no %s, so it is not a result to go on from", path, densityFile)
		}
		path = filepath.Join(path, densityFile)
	}
	text, err := readText(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	p, err := parseProfile(text)
	if err != nil {
		return nil, inFile(path, err)
	}
	initial := &Initial{Span: [2]float64{p.x[0], p.x[len(p.x)-1]}, Files: []string{path}, Reading: p.reading(), samples: p.kind == draws}
	if initial.IsResult, initial.Time = p.isResult(), p.time; initial.IsResult {
		if err := initial.restoreCondensate(p, path, isFolder); err != nil {
			return nil, err
		}
	}
	initial.Density, initial.Mass = p.density(), p.massIn(initial.Radial)+initial.Condensate
	if !(initial.Mass > 0 && check.IsFinite(initial.Mass)) {
		return nil, fmt.Errorf("%s: the density has mass %v: it must be finite and above 0", path, initial.Mass)
	}
	for _, sink := range initial.Sinks {
		initial.Density = initial.Density.WithPointMass(sink.X, sink.Mass)
	}
	for _, warning := range p.warnings {
		initial.Warnings = append(initial.Warnings, inFile(path, warning).Error())
	}
	return initial, nil
}

// MassIn returns the mass that data of no known dimension have as a radial density.
func (in *Initial) MassIn(radial int) (float64, error) {
	if in.samples {
		return in.Mass, nil
	}
	measure, err := in.Density.Radial(radial).On(0, max(in.Span[1], math.SmallestNonzeroFloat64))
	if err != nil {
		return 0, err
	}
	return measure.OwnMass(), nil
}

// kind is what the numbers of a file stand for.
type kind int

const (
	pointValues  kind = iota // f at each x; an x that comes twice is a step
	cellAverages             // of a smooth density, between the x
	histogram                // heights between the x
	draws                    // the x are samples, and there is no f
)

// profile is the density that a file describes.
type profile struct {
	kind      kind
	x, f      []float64 // x does not fall
	time      float64   // NaN without a column of times
	firstMass float64   // of the cells at the earliest time
	warnings  []error
}

func (p *profile) hasCells() bool { return p.kind == cellAverages || p.kind == histogram }
func (p *profile) isResult() bool { return p.hasCells() && !math.IsNaN(p.time) }

func (p *profile) density() grid.Density {
	switch p.kind {
	case draws:
		return grid.Samples(p.x)
	case cellAverages:
		return grid.Cells(p.x, p.f)
	case histogram:
		var x, f []float64
		for i, height := range p.f {
			x, f = append(x, p.x[i], p.x[i+1]), append(f, height, height)
		}
		return grid.Points(x, f)
	}
	return grid.Points(p.x, p.f)
}

// mass is exact for cells, and for straight lines between points.
func (p *profile) mass() (sum float64) {
	if p.kind == draws {
		return 1
	}
	for i := range len(p.x) - 1 {
		height := p.f[i]
		if !p.hasCells() {
			height = p.f[i]/2 + p.f[i+1]/2
		}
		sum += height * (p.x[i+1] - p.x[i])
	}
	return sum
}

// massIn is that of a result's cells, which are shells if it is radial.
func (p *profile) massIn(radial int) float64 {
	if radial == 0 {
		return p.mass()
	}
	return floats.Sum(p.cellMasses(radial))
}

func (p *profile) cellMasses(radial int) []float64 {
	masses := make([]float64, len(p.f))
	for i, f := range p.f {
		masses[i] = grid.ShellMass(radial, p.x[i], p.x[i+1], f)
	}
	return masses
}

func (p *profile) reading() string {
	span := fmt.Sprintf("from %.4g to %.4g", p.x[0], p.x[len(p.x)-1])
	switch {
	case p.kind == draws:
		return fmt.Sprintf("%d samples, smoothed", len(p.x))
	case p.isResult():
		return fmt.Sprintf("the state at t = %v", p.time)
	case p.kind == cellAverages:
		return fmt.Sprintf("averages over %d cells %s", len(p.f), span)
	case p.kind == histogram:
		return fmt.Sprintf("a histogram of %d bins %s", len(p.f), span)
	case !isMonotone(p.x):
		return fmt.Sprintf("%d points %s, with steps", len(p.x), span)
	}
	return fmt.Sprintf("%d points %s", len(p.x), span)
}

func parseProfile(text string) (*profile, error) {
	if p := raggedRows(text); p != nil {
		return p, nil
	}
	fewest := 2
	if isOneColumn(text) {
		fewest = 1
	}
	t, err := parseTable(text, fewest)
	if err != nil {
		return nil, err
	}
	h := t.findHeader()
	if t.isSideways(h) {
		if h, err = t.turn(); err != nil {
			return nil, err
		}
	}
	t.dropNumberedHeader()
	p, err := t.profile(h)
	if err != nil {
		return nil, err
	}
	p.warnings = t.warnings
	return p, nil
}

// profile decides what kind of data the table holds.
func (t *table) profile(h header) (*profile, error) {
	if h.find(coordinateRole) >= 0 && t.width() > 3 {
		return nil, faultf(h.number, "these are the marginals of several coordinates, not one density")
	}
	if left, right, ok := t.edgeColumns(h); ok {
		return t.bins(h, left, right)
	}
	if p, err := t.draws(h); p != nil || err != nil {
		return p, err
	}
	return t.points(h)
}
