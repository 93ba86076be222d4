package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// style is how the numbers of a column are written, below its first row.
type style struct {
	integers  bool // some have only digits
	fractions bool // some have more
	padded    bool // some are whole but end in .0, so that the writer would not have written a bare 0 or 1
}

func (s *style) note(field string) {
	if strings.Trim(field, "-0123456789") == "" {
		s.integers = true
	} else {
		s.fractions, s.padded = true, s.padded || strings.HasSuffix(field, ".0")
	}
}

// isPandasHeader recognises ",0,1", which pandas writes above an index and columns without names. With one such
// column, or a name for the index, it could also be a damaged row, and must be the file's first line.
func isPandasHeader(fields []string, first bool) bool {
	return len(fields) > 1 && countsUp(fields[1:]) && (fields[0] == "" && len(fields) > 2 || first && hasWordsOnly(fields[:1]))
}

// countsUp reports whether the fields are 0, 1, 2 and so on.
func countsUp(fields []string) bool {
	for i, field := range fields {
		if field != fmt.Sprint(i) {
			return false
		}
	}
	return true
}

// dropNumberedHeader looks at a first line 0,1, which is a row of data or what pandas writes above columns without
// names. The way the other rows are written, or their order, usually tells which.
func (t *table) dropNumberedHeader() {
	if !t.numbered || t.rows() < 3 {
		return
	}
	has := func(trait func(style) bool) bool { return slices.ContainsFunc(t.styles, trait) }
	isData := has(func(s style) bool { return s.integers && s.fractions }) || !has(func(s style) bool { return s.fractions })
	x := t.column(0)
	isStray := t.rows() > 3 && !isMonotone(x) && isMonotone(x[1:]) && (x[1] != 0 || !isData)
	switch {
	case isStray || !isData && (t.width() == 1 || has(func(s style) bool { return s.padded })):
		t.warnings = append(t.warnings, faultf(t.lines[0], "this line is taken for the header that pandas gives columns without names"))
		t.dropRow(0)
	case !isData:
		t.warnings = append(t.warnings, faultf(t.lines[0], "this line is taken for data; if it is the header that pandas gives columns without names, remove it"))
	}
}
