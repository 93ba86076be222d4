package datafile

import (
	"math"
	"strconv"
	"strings"
)

// parseNumber reads a number whose decimal mark is '.' or ','. The other mark, a space or an apostrophe may group
// thousands. It knows Fortran's exponent and typographic signs and digits. NaN and Inf count as numbers.
func parseNumber(field string, mark byte) (float64, bool) {
	if mark == '.' || !strings.Contains(field, ".") {
		if v, ok := parsePlain(field); ok {
			return v, true
		}
	}
	if len(field) > 400 || !startsLikeNumber(field) {
		return math.NaN(), false
	}
	field = strings.Map(plainRune, field)
	digits := strings.TrimLeft(field, "+-")
	end := strings.IndexAny(digits, "eE"+string(mark))
	if end < 0 {
		end = len(digits)
	}
	whole, ok := ungroup(digits[:end])
	if !ok || mark == ',' && strings.Contains(digits[end:], ".") {
		return math.NaN(), false
	}
	return parsePlain(field[:len(field)-len(digits)] + whole + strings.Replace(digits[end:], string(mark), ".", 1))
}

func parsePlain(field string) (float64, bool) {
	v, err := strconv.ParseFloat(field, 64)
	if err != nil && !math.IsInf(v, 0) || strings.Contains(field, "_") {
		return math.NaN(), false
	}
	return v, true
}

func plainRune(r rune) rune {
	switch r {
	case '−', '–':
		return '-'
	case 'd', 'D':
		return 'e'
	case '\u00a0', '\u202f', '\u2009', '\'', '’':
		return ' '
	}
	if r >= '＋' && r <= '９' { // the full-width forms of East Asian keyboards
		return r - '＋' + '+'
	}
	return r
}

// ungroup removes the marks between thousands, if they stand where they should.
func ungroup(whole string) (string, bool) {
	first := strings.IndexAny(whole, "., ")
	if first < 0 {
		return whole, true
	}
	groups := strings.Split(whole, whole[first:first+1])
	ok := first >= 1 && first <= 3 && whole[0] != '0'
	for _, group := range groups[1:] {
		ok = ok && len(group) == 3
	}
	joined := strings.Join(groups, "")
	return joined, ok && !strings.ContainsAny(joined, "., ")
}

func startsLikeNumber(field string) bool {
	for _, r := range field {
		if r = plainRune(r); !strings.ContainsRune("+-.,", r) {
			return r >= '0' && r <= '9'
		}
	}
	return false
}

// isNumber reports whether a field is a number with either decimal mark, or stands for a missing one.
func isNumber(field string) bool {
	if _, ok := parseNumber(field, '.'); ok || field == "NA" || isSpreadsheetError(field) {
		return true
	}
	_, ok := parseNumber(field, ',')
	return ok && !strings.HasSuffix(field, ",")
}

// markVote finds a file's decimal mark from the numbers that can be read with only one of the two.
type markVote struct {
	point, comma, either witness
}

// witness is the first number of its kind; its line is 0 if there is none.
type witness struct {
	line  int
	field string
}

func (v *markVote) add(line int, field string) {
	hasComma := strings.Contains(field, ",")
	if !hasComma && (v.point.line > 0 || !strings.Contains(field, ".")) {
		return
	}
	_, withPoint := parseNumber(field, '.')
	_, withComma := parseNumber(field, ',')
	var kind *witness
	switch {
	case withPoint && !withComma:
		kind = &v.point
	case withComma && !withPoint:
		kind = &v.comma
	case withComma && hasComma:
		kind = &v.either
	}
	if kind != nil && kind.line == 0 {
		*kind = witness{line, field}
	}
}

func (v *markVote) result(separator rune) (byte, error) {
	switch {
	case v.point.line > 0 && v.comma.line > 0:
		return 0, faultf(max(v.point.line, v.comma.line), "%s on line %d has a decimal comma and %s on line %d a decimal point; use one of the two",
			quote(v.comma.field), v.comma.line, quote(v.point.field), v.point.line)
	case v.comma.line > 0:
		return ',', nil
	case v.either.line == 0:
		return '.', nil
	case separator == ';' && v.point.line == 0:
		return ',', nil
	case v.point.line > 0 && separator != ';':
		return '.', nil
	}
	return 0, faultf(v.either.line, "the comma in %s may be a decimal mark or group thousands; write numbers with a decimal point and no grouping", quote(v.either.field))
}
