package datafile

import (
	"cmp"
	"slices"
)

// points reads the values of f at points x.
func (t *table) points(h header) (*profile, error) {
	x, f, err := t.pickColumns(h)
	if err != nil {
		return nil, err
	}
	all, err := t.entries(h, x, x, f)
	if err != nil {
		return nil, err
	}
	entries, err := latest(all)
	if err != nil {
		return nil, err
	}
	p := &profile{time: entries[0].time}
	if len(entries) < len(all) {
		t.warnings = append(t.warnings, faultf(entries[0].line, "only the rows of the last time, %v, are used", p.time))
	}
	inOrder := orderAlongX(entries)
	for rest := entries; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].x == rest[0].x {
			count++
		}
		if err := p.addPoint(rest[:count], inOrder); err != nil {
			return nil, err
		}
		rest = rest[count:]
	}
	if p.x[0] == p.x[len(p.x)-1] {
		return nil, faultf(entries[0].line, "this is the only point, and a density needs two or more")
	}
	if !inOrder && looksDrawn(p.f) {
		return nil, faultf(t.lines[0], "x is in no order and f is no curve, so these may be samples; keep only their column, or sort the rows by x%s", t.commaAdvice())
	}
	return p, nil
}

// orderAlongX reports whether the file's rows follow x, up or down. If so, it puts those of one x in the order in
// which a rising x meets them.
func orderAlongX(entries []entry) bool {
	if slices.IsSortedFunc(entries, func(a, b entry) int { return a.line - b.line }) {
		return true
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.x, b.x), b.line-a.line) })
	return slices.IsSortedFunc(entries, func(a, b entry) int { return b.line - a.line })
}

// addPoint adds the rows of one x. In a file that is in order they may be a step, also by way of 0 as the outline of
// two bars is.
func (p *profile) addPoint(rows []entry, inOrder bool) error {
	first, last := rows[0], rows[len(rows)-1]
	for _, row := range rows {
		if row.f == first.f || inOrder && (row.f == last.f || row.f == 0) {
			continue
		}
		if row.line < first.line {
			row, first = first, row
		}
		return faultf(row.line, "x = %v has f = %v here and f = %v on line %d; give each x once, or for a step twice in rows sorted by x", row.x, row.f, first.f, first.line)
	}
	p.x, p.f = append(p.x, first.x), append(p.f, first.f)
	if last.f != first.f {
		p.x, p.f = append(p.x, last.x), append(p.f, last.f)
	}
	return nil
}
