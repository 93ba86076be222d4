package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"fpsolve/grid"
	"fpsolve/internal/check"
)

// Initial is a density that was read from a file or a result folder.
type Initial struct {
	Density    grid.Density // with the condensate
	Mass       float64      // its own, the condensate included
	Span       [2]float64   // the least and the greatest x; for a result, its walls
	Condensate float64
	Center     float64  // where the condensate is; NaN if the source does not say
	Files      []string // what was read: the data, then the summary of a result if it was needed
	Warnings   []string
}

// ReadDensity reads a file with columns x and f, or the last state of a result, given as its folder or its density.csv.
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
	initial := &Initial{Span: [2]float64{p.x[0], p.x[len(p.x)-1]}, Center: math.NaN(), Files: []string{path}}
	if p.isResult() {
		if err := initial.restoreCondensate(p, path, isFolder); err != nil {
			return nil, err
		}
	}
	initial.Density, initial.Mass = p.density(), p.mass()+initial.Condensate
	if !(initial.Mass > 0 && check.IsFinite(initial.Mass)) {
		return nil, fmt.Errorf("%s: the density has mass %v: it must be finite and above 0", path, initial.Mass)
	}
	if initial.Condensate > 0 {
		initial.Density = initial.Density.WithPointMass(initial.Center, initial.Condensate)
	}
	for _, warning := range p.warnings {
		initial.Warnings = append(initial.Warnings, inFile(path, warning).Error())
	}
	return initial, nil
}

// profile is a density at points, or as averages over the cells between them.
type profile struct {
	x, f      []float64 // x increases
	time      float64   // NaN without a column of times
	firstMass float64   // of the cells at the earliest time
	warnings  []error
}

func (p *profile) hasCells() bool { return len(p.x) > len(p.f) }
func (p *profile) isResult() bool { return p.hasCells() && !math.IsNaN(p.time) }

func (p *profile) density() grid.Density {
	if p.hasCells() {
		return grid.Cells(p.x, p.f)
	}
	return grid.Points(p.x, p.f)
}

// mass is exact for cells, and for straight lines between points.
func (p *profile) mass() (sum float64) {
	for i := range len(p.x) - 1 {
		height := p.f[i]
		if !p.hasCells() {
			height = p.f[i]/2 + p.f[i+1]/2
		}
		sum += height * (p.x[i+1] - p.x[i])
	}
	return sum
}

func parseProfile(text string) (*profile, error) {
	t, err := parseTable(text, 2)
	if err != nil {
		return nil, err
	}
	h := t.findHeader()
	if t.isSideways(h) {
		if h, err = t.turn(); err != nil {
			return nil, err
		}
	}
	t.dropNumberedHeader(h)
	if h.find(coordinateRole) >= 0 && t.width() > 3 {
		return nil, faultf(h.number, "these are the marginals of several coordinates, not one density")
	}
	read := t.points
	if h.find(leftRole) >= 0 && h.find(rightRole) >= 0 && h.find(densityRole) >= 0 {
		read = t.cells
	}
	p, err := read(h)
	if err != nil {
		return nil, err
	}
	p.warnings = t.warnings
	return p, nil
}

// sample is one row: a point, or a cell up to right.
type sample struct {
	time, x, right, f float64
	line              int
}

// samples returns the rows sorted by time and x.
func (t *table) samples(h header, x, right, f int) ([]sample, error) {
	time := h.find(timeRole)
	if time == x || time == f {
		time = -1
	}
	if err := t.check(time, x, right, f); err != nil {
		return nil, err
	}
	samples := make([]sample, t.rows())
	for i := range samples {
		row := t.values[i*t.width():]
		samples[i] = sample{time: math.NaN(), x: row[x], right: row[right], f: row[f], line: t.lines[i]}
		if time >= 0 {
			samples[i].time = row[time]
		}
		if row[f] < 0 {
			return nil, faultf(t.lines[i], "f is %v at x = %v: it must not be negative", row[f], row[x])
		}
	}
	slices.SortFunc(samples, func(a, b sample) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.x, b.x), a.line-b.line)
	})
	return samples, nil
}

// latest returns the samples of the last time.
func latest(samples []sample) ([]sample, error) {
	last := samples[len(samples)-1].time
	samples = samples[slices.IndexFunc(samples, func(s sample) bool { return cmp.Compare(s.time, last) == 0 }):]
	if len(samples) > check.MaxCells {
		return nil, errors.New("it has more than 1e7 points")
	}
	return samples, nil
}

func (t *table) points(h header) (*profile, error) {
	x, f, err := t.pickColumns(h)
	if err != nil {
		return nil, err
	}
	samples, err := t.samples(h, x, x, f)
	if err != nil {
		return nil, err
	}
	all := len(samples)
	if samples, err = latest(samples); err != nil {
		return nil, err
	}
	p := &profile{time: samples[0].time}
	if len(samples) < all {
		t.warnings = append(t.warnings, faultf(samples[0].line, "only the rows of the last time, %v, are used", p.time))
	}
	for i, s := range samples {
		if i == 0 || s.x != samples[i-1].x {
			p.x, p.f = append(p.x, s.x), append(p.f, s.f)
		} else if before := samples[i-1]; s.f != before.f {
			return nil, faultf(s.line, "x = %v has f = %v here and f = %v on line %d; give each x once", s.x, s.f, before.f, before.line)
		}
	}
	if len(p.x) < 2 {
		return nil, faultf(samples[0].line, "this is the only point, and a density needs two or more")
	}
	return p, nil
}

func (t *table) cells(h header) (*profile, error) {
	all, err := t.samples(h, h.find(leftRole), h.find(rightRole), h.find(densityRole))
	if err != nil {
		return nil, err
	}
	samples, err := latest(all)
	if err != nil {
		return nil, err
	}
	p := &profile{time: samples[0].time, x: []float64{samples[0].x}}
	for i, s := range samples {
		if s.x != p.x[i] {
			return nil, faultf(s.line, "this cell starts at %v, but the one before it ends at %v", s.x, p.x[i])
		}
		if s.right < s.x {
			return nil, faultf(s.line, "the cell from %v to %v is reversed", s.x, s.right)
		}
		p.x, p.f = append(p.x, s.right), append(p.f, s.f)
	}
	p.dropEmptyCells()
	if len(p.f) == 0 {
		return nil, faultf(samples[0].line, "the cells have no width")
	}
	end := all[0].right
	for _, s := range all {
		if s.time == all[0].time {
			p.firstMass, end = p.firstMass+s.f*(s.right-s.x), s.right
		}
	}
	if last := samples[len(samples)-1]; p.isResult() && last.right < end {
		return nil, faultf(last.line, "the last state ends at x = %v and the first at %v: the file is cut short", last.right, end)
	}
	return p, nil
}

// dropEmptyCells removes the cells whose ends a spreadsheet has rounded to one number.
func (p *profile) dropEmptyCells() {
	kept := 0
	for i, f := range p.f {
		if p.x[i+1] > p.x[kept] {
			p.x[kept+1], p.f[kept] = p.x[i+1], f
			kept++
		}
	}
	p.x, p.f = p.x[:kept+1], p.f[:kept]
}
