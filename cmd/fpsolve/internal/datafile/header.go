package datafile

import (
	"regexp"
	"slices"
	"strings"
)

// role is what a column holds, to judge by its name.
type role int

const (
	unknownRole role = iota
	positionRole
	densityRole
	leftRole
	rightRole
	edgeRole  // of bins, without saying which
	countRole // the mass in a bin
	drawRole  // samples
	timeRole
	indexRole
	coordinateRole // of the densities of marginals
)

// bare returns a name without case, units in brackets and what stands between words.
func bare(name string) string {
	if end := strings.IndexAny(name, "([/:"); end >= 0 {
		name = name[:end]
	}
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" _-.${}\\\u00a0", r) }), "")
}

const edgeWords = `(?:x|bin|cell|class|interval|edge|bound|boundary|limit)*s?`

var (
	leftName  = regexp.MustCompile(`^(?:xl|` + edgeWords + `(?:left|lo|low|lower|start|begin|from|min)` + edgeWords + `)$`)
	rightName = regexp.MustCompile(`^(?:xr|` + edgeWords + `(?:right|hi|high|upper|end|stop|to|max)` + edgeWords + `)$`)
)

func roleOf(name string) role {
	name = bare(name)
	switch name {
	case "x", "xi", "xs", "position", "pos", "positionx", "xposition", "location", "grid", "mids", "center", "centre", "xcenter", "xcentre",
		"centers", "centres", "bincenter", "bincentre", "bincenters", "bincentres", "mid", "midpoint":
		return positionRole
	case "f", "f0", "fi", "fs", "fx", "density", "densityf", "dens", "pdf", "rho", "ρ", "dichte", "densité", "densità", "densidad":
		return densityRole
	case "edge", "edges", "xedge", "xedges", "binedge", "binedges", "bins", "breaks":
		return edgeRole
	case "count", "counts", "n", "frequency", "freq", "probability", "prob":
		return countRole
	case "sample", "samples", "draw", "draws":
		return drawRole
	case "t", "time":
		return timeRole
	case "", "unnamed", "index", "idx", "i", "id", "row", "rownames", "level0", "no", "nr", "#":
		return indexRole
	case "coordinate":
		return coordinateRole
	}
	if leftName.MatchString(name) {
		return leftRole
	}
	if rightName.MatchString(name) {
		return rightRole
	}
	return unknownRole
}

// header names the table's columns.
type header struct {
	line
	names   []string
	roles   []role
	certain bool // it is neither a comment nor a run of words, either of which may be a title
}

func (h header) find(r role) int { return slices.Index(h.roles, r) }

// known counts the columns whose names say what they hold.
func (h header) known() (count int) {
	for _, r := range h.roles {
		if r != unknownRole && r != indexRole {
			count++
		}
	}
	return count
}

// findHeader returns the line above the data that names the most columns. Without one, all roles are unknown.
func (t *table) findHeader() header {
	best := header{names: make([]string, t.width()), roles: make([]role, t.width())}
	for _, l := range slices.Backward(t.above) {
		text := l.text
		if _, list, found := strings.Cut(text, ":"); found && l.comment { // as in "# columns: x f"
			text = list
		}
		for _, separator := range append([]rune{t.separator}, separators[:]...) {
			h, fits := t.align(split(nil, text, separator), separator)
			h.line, h.certain = l, !l.comment && separator != spaces
			if fits && (h.known() > best.known() || best.number == 0 && !l.comment) {
				best = h
			}
		}
	}
	return best
}

// align matches names to columns. They may cover all fields, only the numbers, or all but the row names, as in R.
func (t *table) align(names []string, separator rune) (h header, fits bool) {
	if slices.ContainsFunc(names, func(name string) bool {
		return slices.Contains([]string{"vs", "vs.", "versus", "against", "of", "over"}, name)
	}) {
		return h, false
	}
	filled := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	inPlace := len(names) == len(t.numeric) || len(names) > len(t.numeric) && separator == t.separator && separator != spaces
	switch {
	case len(filled) == t.width() && !(inPlace && names[0] == "" && t.numeric[0] && t.isIndex(0)): // the blank may name an index
		h.names = filled
	case inPlace:
		for _, i := range t.fields {
			h.names = append(h.names, names[i])
		}
	case len(filled) == t.width()-1 && t.isIndex(0) && !t.maySplitDecimals():
		h.names = slices.Insert(filled, 0, "")
	case len(names) == t.width()-1 && t.width() > 1 && t.countsRows(t.width()-1) && !t.maySplitDecimals():
		h.names = append(names, "")
	default:
		return h, false
	}
	for _, name := range h.names {
		h.roles = append(h.roles, roleOf(name))
	}
	return h, true
}

// isIndex reports whether a column holds distinct whole numbers, as the row names of a sorted or filtered table do.
func (t *table) isIndex(j int) bool {
	column := t.column(j)
	slices.Sort(column)
	for i, v := range column {
		if v < 0 || v != float64(int64(v)) || i > 0 && v == column[i-1] {
			return false
		}
	}
	return true
}

// countsRows reports whether a column is 0, 1, 2, … or 1, 2, 3, ….
func (t *table) countsRows(j int) bool {
	column := t.column(j)
	return (column[0] == 0 || column[0] == 1) && isMonotone(column) && t.isIndex(j) && column[len(column)-1]-column[0] == float64(len(column)-1)
}

// isMonotone reports whether the values rise at every step, or fall at every step.
func isMonotone(values []float64) bool {
	rises, falls := true, true
	for i := 1; i < len(values); i++ {
		rises, falls = rises && values[i] > values[i-1], falls && values[i] < values[i-1]
	}
	return rises || falls
}
