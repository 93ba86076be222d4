package datafile

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// line is a line of a file that is not blank.
type line struct {
	number  int
	text    string // without comment marks
	comment bool   // the whole line is one
}

// linesOf yields the lines that hold more than separators. Brackets around a row, as in a printed matrix, are dropped.
func linesOf(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for raw := range strings.Lines(text) {
			number++
			l := line{number: number, text: strings.TrimRightFunc(raw, unicode.IsSpace)}
			start := strings.TrimLeft(l.text, " \t\"")
			if l.comment = startsComment(start); l.comment {
				l.text = strings.TrimLeft(start, "#%/! ")
			} else if strings.HasPrefix(start, "[") || strings.HasSuffix(strings.TrimSuffix(start, ";"), "]") && !strings.Contains(start, "[") {
				l.text = strings.TrimRight(strings.TrimLeft(l.text, "[ "), "],; ")
			}
			if strings.Trim(l.text, " \t,;|\"") != "" && !yield(l) {
				return
			}
		}
	}
}

// startsComment knows the comments of Python, R, MATLAB, C and Fortran, and tells them from #N/A and its kin.
func startsComment(text string) bool {
	if strings.HasPrefix(text, "#") {
		return !isSpreadsheetError(text)
	}
	return strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "!")
}

func isSpreadsheetError(text string) bool {
	for _, mark := range [...]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#NV", "#WERT!"} {
		if strings.HasPrefix(text, mark) {
			return true
		}
	}
	return false
}

// spaces, as a separator, stands for any run of white space.
const spaces = ' '

// separators are in order of preference: a comma may also be a decimal mark, and a space may be padding.
var separators = [...]rune{';', '\t', '|', ',', spaces}

// split appends a line's fields to dst, without quotes and padding, a comment after them or empty fields at the end.
func split(dst []string, text string, separator rune) []string {
	ends := func(r rune) bool { return r == separator || separator == spaces && unicode.IsSpace(r) }
	padding := func(r rune) bool { return unicode.IsSpace(r) && (r != separator || separator == spaces) }
	if separator == spaces {
		text = strings.TrimRight(text, ";,") // the end of a MATLAB row
	}
	for text != "" {
		text = strings.TrimLeftFunc(text, padding)
		if len(dst) > 0 && startsComment(text) {
			break
		}
		quoted := quotedLength(text)
		end := len(text)
		if i := strings.IndexFunc(text[quoted:], ends); i >= 0 {
			end = quoted + i
		}
		field := text[:end]
		if i := strings.IndexByte(field[quoted:], '#'); i >= 0 && quoted+i > 0 && unicode.IsSpace(rune(field[quoted+i-1])) {
			field, end = field[:quoted+i], len(text)
		}
		dst = append(dst, unquote(field))
		_, size := utf8.DecodeRuneInString(text[end:])
		text = text[end+size:]
	}
	for len(dst) > 0 && dst[len(dst)-1] == "" {
		dst = dst[:len(dst)-1]
	}
	return dst
}

// quotedLength returns the length of the text in double quotes at the start, or 0.
func quotedLength(text string) int {
	if !strings.HasPrefix(text, `"`) {
		return 0
	}
	for end := 1; ; end++ {
		i := strings.IndexByte(text[end:], '"')
		if i < 0 {
			return 0
		}
		if end += i + 1; !strings.HasPrefix(text[end:], `"`) {
			return end
		}
	}
}

// unquote also takes off the ways of a spreadsheet to keep a number as text, ="1.5" and '1.5.
func unquote(field string) string {
	if strings.HasPrefix(field, `="`) {
		field = field[1:]
	}
	return strings.TrimFunc(field, func(r rune) bool {
		return r == '"' || r == '\'' || r >= '‘' && r <= '„' || r == '\u200b' || unicode.IsSpace(r)
	})
}
