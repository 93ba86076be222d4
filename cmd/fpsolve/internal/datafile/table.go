package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"fpsolve/internal/check"
)

// maxValues bounds the memory that a file of very short numbers can take.
const maxValues = 40_000_000

// table holds the columns of a file that are numbers.
type table struct {
	layout
	above    []line         // the last few titles, comments and headers
	fields   []int          // for each column, its place in a line
	labels   []string       // the first field of the first two rows
	text     string         // a field of the first row that is no number, if any
	numbered bool           // the file starts with the line 0, 1, 2, …
	styles   []style        // of each column
	values   []float64      // row by row; NaN where a cell is not a finite number
	lines    []int          // of each row
	faults   map[int]*fault // the first bad cell of a column, which matters only if the column is used
	warnings []error
}

func (t *table) rows() int  { return len(t.lines) }
func (t *table) width() int { return len(t.fields) }

func (t *table) column(j int) []float64 {
	column := make([]float64, t.rows())
	for i := range column {
		column[i] = t.values[i*t.width()+j]
	}
	return column
}

// check returns the earliest fault in the given columns.
func (t *table) check(columns ...int) error {
	var first *fault
	for _, j := range columns {
		if f := t.faults[j]; f != nil && (first == nil || f.line < first.line) {
			first = f
		}
	}
	if first == nil {
		return nil
	}
	return first
}

// parseTable reads a text whose rows have at least the given count of numbers.
func parseTable(text string, fewest int) (*table, error) {
	shape, err := findLayout(text, fewest)
	if err != nil {
		return nil, err
	}
	t := &table{layout: shape, faults: map[int]*fault{}}
	for i, numeric := range shape.numeric {
		if numeric {
			t.fields = append(t.fields, i)
		}
	}
	t.styles = make([]style, t.width())
	first, last, mark, err := t.survey(text)
	if err != nil {
		return nil, err
	}
	var fields []string
	for l := range linesOf(text) {
		switch {
		case l.number < first:
			t.above = append(t.above[max(0, len(t.above)-7):], l)
		case l.comment:
		case l.number > last:
			t.warnings = append(t.warnings, faultf(l.number, "the text below the data, from %s on, is ignored", quote(l.text)))
			return t, t.checkTitle()
		default:
			fields = split(fields[:0], l.text, t.separator)
			if err := t.addRow(l, fields, mark, l.number == last); err != nil {
				return nil, err
			}
		}
	}
	return t, t.checkTitle()
}

// survey finds the first and the last line of the data, and the decimal mark.
func (t *table) survey(text string) (first, last int, mark byte, err error) {
	var vote markVote
	var fields []string
	count := 0     // of the lines so far
	begun := false // a sound row was seen; until then a header shows that what looked like data was a title
	for l := range linesOf(text) {
		if l.comment {
			continue
		}
		fields = split(fields[:0], l.text, t.separator)
		if count++; !begun {
			if !t.startsData(fields) || isPandasHeader(fields, count == 1) {
				first = 0
				continue
			}
			first, begun = cmp.Or(first, l.number), t.isSound(fields)
		}
		if begun && !hasWordsOnly(fields) {
			last = l.number
			for _, i := range t.fields {
				if i < len(fields) {
					vote.add(l.number, fields[i])
				}
			}
		}
	}
	if !begun {
		return 0, 0, 0, errors.New("it has no rows of numbers")
	}
	mark, err = vote.result(t.separator)
	return first, last, mark, err
}

// isSound reports whether a row has a number wherever it should.
func (t *table) isSound(fields []string) bool {
	return len(fields) >= len(t.numeric) && !slices.ContainsFunc(t.fields, func(i int) bool { return !isNumber(fields[i]) })
}

func (t *table) addRow(l line, fields []string, mark byte, isLast bool) error {
	if len(t.values)+t.width() > maxValues {
		return faultf(l.number, "the file has more than %d numbers", maxValues)
	}
	// A surplus number, or a gap between spaces, leaves open which column each of the others is in.
	surplus := len(fields) > len(t.numeric) && isNumber(fields[len(t.numeric)])
	if surplus || len(fields) < len(t.numeric) && t.separator == spaces {
		ragged := &fault{l.number, fmt.Sprintf("%s has %d values where the other rows have %d", quote(strings.TrimSpace(l.text)), len(fields), len(t.numeric))}
		if surplus || !isLast {
			return ragged
		}
		for j := range t.fields { // it may yet prove to be the last edge of a histogram
			t.faults[j] = cmp.Or(t.faults[j], ragged)
		}
	}
	if t.rows() == 0 {
		t.numbered = countsUp(fields) && !slices.ContainsFunc(t.above, func(l line) bool { return !l.comment })
		for i, field := range fields {
			if i >= len(t.numeric) || !t.numeric[i] {
				t.text = cmp.Or(t.text, field)
			}
		}
	}
	if len(t.labels) < 2 && len(fields) > 0 {
		t.labels = append(t.labels, fields[0])
	}
	for j, i := range t.fields {
		field := ""
		if i < len(fields) {
			field = fields[i]
		}
		v, _ := parseNumber(field, mark)
		if !check.IsFinite(v) {
			v = math.NaN()
			t.noteFault(l, j, field)
		}
		if t.rows() > 0 {
			t.styles[j].note(field)
		}
		t.values = append(t.values, v)
	}
	t.lines = append(t.lines, l.number)
	return nil
}

func (t *table) noteFault(l line, column int, field string) {
	switch {
	case t.faults[column] != nil:
	case field == "":
		t.faults[column] = &fault{l.number, fmt.Sprintf("column %d of %s has no value", t.fields[column]+1, quote(l.text))}
	default:
		t.faults[column] = &fault{l.number, fmt.Sprintf("%s in column %d is not a finite number", quote(field), t.fields[column]+1)}
	}
}

func (t *table) dropRow(i int) {
	t.values, t.lines = slices.Delete(t.values, i*t.width(), (i+1)*t.width()), slices.Delete(t.lines, i, i+1)
}

// checkTitle looks at a line right above the data that may be a row with text in place of its first number. It is one
// if the text has digits, or if a header or another such row stands above it.
func (t *table) checkTitle() error {
	last := len(t.above) - 1
	if last < 0 || t.above[last].comment {
		return nil
	}
	l := t.above[last]
	fields := split(nil, l.text, t.separator)
	if t.width() == 1 && last > 0 && roleOf(t.above[last-1].text) == positionRole && !t.above[last-1].comment &&
		(strings.ContainsFunc(l.text, unicode.IsDigit) || strings.EqualFold(l.text, "n/a")) {
		return faultf(l.number, "%s is not a number; if this line is no data, start it with #", quote(l.text))
	}
	if len(fields) != len(t.numeric) || !isNumber(fields[len(fields)-1]) || isPandasHeader(fields, last == 0) {
		return nil
	}
	first := fields[t.fields[0]]
	if strings.ContainsFunc(first, unicode.IsDigit) || last > 0 && len(split(nil, t.above[last-1].text, t.separator)) == len(fields) {
		return faultf(l.number, "%s in column %d is not a number; if this line is no data, start it with #", quote(first), t.fields[0]+1)
	}
	t.warnings = append(t.warnings, faultf(l.number, "%s is taken for a title, not for data", quote(l.text)))
	return nil
}
