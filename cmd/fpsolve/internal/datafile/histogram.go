package datafile

import (
	"maps"
	"math"
	"slices"

	"fpsolve/internal/check"
)

// edgeColumns finds the columns with the left and the right edges of bins. One of the two may be −1.
func (t *table) edgeColumns(h header) (left, right int, ok bool) {
	left, right = h.find(leftRole), h.find(rightRole)
	if h.find(positionRole) >= 0 { // beside x, lower and upper may be a band about f
		return left, right, left >= 0 && right >= 0 && t.width() > 3 && (t.tiles(left, right) || h.namesCells())
	}
	if left >= 0 && right >= 0 {
		return left, right, true
	}
	if rest := t.unindexed(h); len(rest) >= 3 && t.tiles(rest[0], rest[1]) && (h.number > 0 && h.roles[rest[0]] != indexRole && !t.maySplitDecimals() || !t.countsRows(rest[0])) {
		return rest[0], rest[1], true
	}
	if left < 0 && right < 0 {
		left = h.find(edgeRole)
	}
	return left, right, (left >= 0 || right >= 0) && t.width() > 1
}

// tiles reports whether each row's left edge is the right edge of the row before.
func (t *table) tiles(left, right int) bool {
	a, b := t.column(left), t.column(right)
	for i := 1; i < len(a); i++ {
		if !(a[i] < b[i] && meets(b[i-1], a[i], b[i]-a[i])) {
			return false
		}
	}
	return len(a) > 1
}

// namesCells reports whether the header is that of a result's density.csv.
func (h header) namesCells() bool {
	return slices.ContainsFunc(h.names, func(name string) bool { return bare(name) == "xleft" }) && h.find(densityRole) >= 0
}

// bins reads a histogram, or the cells of a result.
func (t *table) bins(h header, left, right int) (*profile, error) {
	f, err := t.heightColumn(h, left, right)
	if err != nil {
		return nil, err
	}
	var p *profile
	if left >= 0 && right >= 0 {
		p, err = t.cells(h, left, right, f)
	} else {
		p, err = t.binsByOneEdge(h, max(left, right), f)
	}
	if err != nil || right >= 0 && left >= 0 && h.roles[f] == densityRole && (h.namesCells() || p.isResult()) {
		return p, err
	}
	p.kind, p.time = histogram, math.NaN()
	switch {
	case h.roles[f] == countRole:
		for i := range p.f {
			p.f[i] /= p.x[i+1] - p.x[i]
		}
	case h.roles[f] != densityRole && !hasEvenSteps(p.x):
		return nil, faultf(t.lines[0], "the bins differ in width, so it matters what column %d holds; name it density or count in a header", t.fields[f]+1)
	}
	return p, nil
}

func (t *table) heightColumn(h header, left, right int) (int, error) {
	for _, r := range []role{densityRole, countRole} {
		if f := h.find(r); f >= 0 {
			return f, nil
		}
	}
	rest := slices.DeleteFunc(t.unindexed(h), func(j int) bool { return j == left || j == right || h.roles[j] == positionRole })
	if len(rest) != 1 {
		return 0, faultf(t.lines[0], "beside the edges of bins there must be one column of heights; name it density or count in a header")
	}
	return rest[0], nil
}

// binsByOneEdge reads n + 1 edges beside n heights, or n edges of even bins, whose last width follows from the others.
func (t *table) binsByOneEdge(h header, edge, f int) (*profile, error) {
	outer, hasOuter := t.takeSpareEdge(edge, f)
	entries, err := t.entries(h, edge, edge, f)
	if err == nil {
		entries, err = latest(entries)
	}
	if err != nil {
		return nil, err
	}
	p := &profile{}
	for _, e := range entries {
		p.x, p.f = append(p.x, e.x), append(p.f, e.f)
	}
	first, last := p.x[0], p.x[len(p.x)-1]
	if !hasOuter {
		if len(p.x) < 2 || !hasEvenSteps(p.x) {
			return nil, faultf(t.lines[0], "one edge of each bin does not say how wide the outermost is; give both edges, or one more edge than heights")
		}
		width := (last - first) / float64(len(p.x)-1)
		if outer = last + width; h.roles[edge] == rightRole {
			outer = first - width
		}
		if h.roles[edge] == edgeRole {
			t.warnings = append(t.warnings, faultf(h.number, "%s is taken for the left edges of bins; name it left, right or center to be sure", quote(h.names[edge])))
		}
	}
	if outer < first {
		p.x = slices.Insert(p.x, 0, outer)
	} else {
		p.x = append(p.x, outer)
	}
	if !isMonotone(p.x) {
		return nil, faultf(t.lines[0], "the edges of the bins must all differ, and the one without a height must be the outermost")
	}
	return p, nil
}

// takeSpareEdge removes a last or first row that has an edge and no height, and returns that edge.
func (t *table) takeSpareEdge(edge, f int) (float64, bool) {
	edges, heights := t.column(edge), t.column(f)
	spare := slices.IndexFunc(heights, math.IsNaN)
	if last := t.rows() - 1; last < 1 || spare != 0 && spare != last || math.IsNaN(edges[spare]) || slices.ContainsFunc(heights[spare+1:], math.IsNaN) {
		return 0, false
	}
	maps.DeleteFunc(t.faults, func(j int, bad *fault) bool { return bad.line == t.lines[spare] && (j == f || spare > 0) })
	t.dropRow(spare)
	return edges[spare], true
}

// raggedRows reads a row of n + 1 edges and a row of n heights, in either order. It returns nil for any other text.
func raggedRows(text string) *profile {
	lines := sampleLines(text)
	if len(lines) != 2 {
		return nil
	}
	for _, separator := range separators {
		edges, heights := numbersIn(lines[0], separator), numbersIn(lines[1], separator)
		if len(edges) < len(heights) {
			edges, heights = heights, edges
		}
		if len(heights) >= 3 && len(edges) == len(heights)+1 && slices.IsSorted(edges) && isMonotone(edges) && hasEvenSteps(edges) && slices.Min(heights) >= 0 {
			warning := faultf(lines[0].number, "the two rows are taken for %d edges and the %d heights between them", len(edges), len(heights))
			return &profile{kind: histogram, x: edges, f: heights, time: math.NaN(), warnings: []error{warning}}
		}
	}
	return nil
}

// numbersIn returns a line's numbers, or nil if it has anything but those and a label before them.
func numbersIn(l line, separator rune) (numbers []float64) {
	for i, field := range split(nil, l.text, separator) {
		if v, ok := parseNumber(field, '.'); ok && check.IsFinite(v) {
			numbers = append(numbers, v)
		} else if i > 0 || !hasWordsOnly([]string{field}) {
			return nil
		}
	}
	return numbers
}
