package datafile

import (
	"math"
	"slices"
	"strings"
)

// pickColumns decides which columns are x and f.
func (t *table) pickColumns(h header) (x, f int, err error) {
	for _, r := range []role{positionRole, densityRole} {
		if first := h.find(r); first >= 0 && slices.Contains(h.roles[first+1:], r) {
			return 0, 0, faultf(h.number, "more than one column could be %s; keep one, or name the others differently", quote(h.names[first]))
		}
	}
	x, f = h.find(positionRole), h.find(densityRole)
	if x >= 0 && f >= 0 {
		return x, f, nil
	}
	rest := t.candidates(h)
	if len(rest) != 2 {
		return 0, 0, faultf(t.lines[0], "the rows have %d numbers each; keep two columns, or name them x and f in a header%s", t.width(), t.commaAdvice())
	}
	first, second := rest[0], rest[1]
	switch {
	case x >= 0 && h.find(timeRole) >= 0 && t.width() == 2:
		return 0, 0, faultf(h.number, "there are times and positions, but no density; for samples keep only the positions")
	case x == second && (h.certain || h.names[x] == "x"), f == first && h.certain:
		return second, first, nil
	case x == first || f == second:
	case !isMonotone(t.column(first)) && isEvenGrid(t.column(second)):
		return 0, 0, faultf(t.lines[0], "the second column is an even grid and the first is not, so they may be f and x; name them in a header")
	}
	return first, second, nil
}

// unindexed returns the columns that the header calls neither times nor row numbers.
func (t *table) unindexed(h header) (rest []int) {
	for j, r := range h.roles {
		if t.width() == 2 || r != timeRole && !(r == indexRole && t.isIndex(j)) {
			rest = append(rest, j)
		}
	}
	return rest
}

// candidates returns the columns that may be x and f.
func (t *table) candidates(h header) []int {
	rest := t.unindexed(h)
	if len(rest) == 3 && rest[0] == 0 && h.roles[0] == unknownRole && t.countsRows(0) && isMonotone(t.column(rest[1])) && !t.maySplitDecimals() {
		t.warnings = append(t.warnings, faultf(t.lines[0], "the first column is taken for row numbers, and the next two for x and f"))
		return rest[1:]
	}
	return rest
}

// maySplitDecimals reports whether the commas between the columns could be decimal marks.
func (t *table) maySplitDecimals() bool {
	return t.separator == ',' && !slices.ContainsFunc(t.values, func(v float64) bool { return v != math.Trunc(v) })
}

func (t *table) commaAdvice() string {
	if t.maySplitDecimals() {
		return "; with decimal commas, put semicolons between the columns"
	}
	return ""
}

func isEvenGrid(values []float64) bool {
	return len(values) > 3 && isMonotone(values) && hasEvenSteps(values)
}

func hasEvenSteps(values []float64) bool {
	last := len(values) - 1
	step := (values[last] - values[0]) / float64(last)
	for i := range last {
		if math.Abs(values[i+1]-values[i]-step) > 0.01*math.Abs(step) {
			return false
		}
	}
	return true
}

// isSideways reports whether x and f are two rows, as numpy.savetxt(name, [x, f]) writes them.
func (t *table) isSideways(h header) bool {
	return t.rows() == 2 && h.known() == 0 && (t.width() > 3 || t.width() == 3 && !t.countsRows(0))
}

// turn makes the rows of a sideways table its columns, and their labels its header.
func (t *table) turn() (header, error) {
	if err := t.checkAll(); err != nil {
		return header{}, err
	}
	h := header{line: line{number: t.lines[0]}, names: t.labels, roles: make([]role, 2), certain: true}
	for j, label := range t.labels {
		if !t.numeric[0] && strings.TrimSpace(label) != "" {
			h.roles[j] = roleOf(label)
		}
	}
	count := t.width()
	values := make([]float64, 0, 2*count)
	for i := range count {
		values = append(values, t.values[i], t.values[count+i])
	}
	t.styles, t.numbered = []style{{fractions: true}, {fractions: true}}, false // rows are never numbered
	t.values, t.fields, t.lines = values, []int{0, 1}, slices.Repeat(t.lines[1:], count)
	return h, nil
}

func (t *table) checkAll() error {
	var bad []int
	for j := range t.faults {
		bad = append(bad, j)
	}
	slices.Sort(bad)
	return t.check(bad...)
}
