package datafile

import "math"

// cells reads averages f between the edges in two columns.
func (t *table) cells(h header, left, right, f int) (*profile, error) {
	all, err := t.entries(h, left, right, f)
	if err != nil {
		return nil, err
	}
	entries, err := latest(all)
	if err != nil {
		return nil, err
	}
	p := &profile{kind: cellAverages, time: entries[0].time, x: []float64{entries[0].x}}
	for i, s := range entries {
		if !meets(p.x[i], s.x, s.right-s.x) {
			return nil, faultf(s.line, "this cell starts at %v, but the one before it ends at %v", s.x, p.x[i])
		}
		if s.right < s.x {
			return nil, faultf(s.line, "the cell from %v to %v is reversed", s.x, s.right)
		}
		p.x, p.f = append(p.x, s.right), append(p.f, s.f)
	}
	p.dropEmptyCells()
	if len(p.f) == 0 {
		return nil, faultf(entries[0].line, "the cells have no width")
	}
	end := all[0].right
	for _, s := range all {
		if s.time == all[0].time {
			p.firstMass, end = p.firstMass+s.f*(s.right-s.x), s.right
		}
	}
	if last := entries[len(entries)-1]; p.isResult() && last.right < end {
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

// meets reports whether a cell of the given width starts where another ends, but for rounding.
func meets(end, start, width float64) bool { return math.Abs(end-start) <= 1e-6*math.Abs(width) }
