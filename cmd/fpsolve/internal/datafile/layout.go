package datafile

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// layout is what the rows of numbers in a file look like.
type layout struct {
	separator rune
	numeric   []bool // for each field up to the last number, whether it is one
}

// findLayout chooses the separator that makes the most sense of a sample of lines, each to have at least the given
// count of numbers, and takes the commonest kind of row as the model.
func findLayout(text string, fewest int) (layout, error) {
	sample := sampleLines(text)
	if len(sample) == 0 {
		return layout{}, errors.New("it has no data, only blank lines and comments")
	}
	best, rows := bestLayout(sample, fewest)
	if rows == 0 {
		l := sample[len(sample)/2]
		return layout{}, faultf(l.number, "no line has %d or more numbers with commas, semicolons, tabs or spaces between them; this one is %s", fewest, quote(l.text))
	}
	return best, nil
}

func bestLayout(sample []line, fewest int) (best layout, bestRows int) {
	var bestLitter int
	for _, separator := range separators {
		pattern, rows, litter := trySeparator(sample, separator, fewest)
		if cmp.Or(rows-bestRows, bestLitter-litter) > 0 {
			best, bestRows, bestLitter = layout{separator, pattern}, rows, litter
		}
	}
	return best, bestRows
}

// sampleLines returns some of the last lines, where no title can be.
func sampleLines(text string) []line {
	const size = 64
	var ring [size]line
	count := 0
	for l := range linesOf(text) {
		if !l.comment {
			ring[count%size] = l
			count++
		}
	}
	sample := ring[:min(count, size)]
	slices.SortFunc(sample, func(a, b line) int { return a.number - b.number })
	return sample
}

// trySeparator counts the lines that become rows, and the fields in those that are litter: text, or gaps between
// tabs, which may only align columns.
func trySeparator(sample []line, separator rune, fewest int) (commonest []bool, rows, litter int) {
	votes := map[string]int{}
	most := 0
	for _, l := range sample {
		fields := split(nil, l.text, separator)
		pattern, numbers := make([]byte, len(fields)), 0
		others := 0
		for i, field := range fields {
			if isNumber(field) {
				pattern[i] = 1
				numbers++
			} else if field != "" || separator == '\t' {
				others++
			}
		}
		if numbers < fewest {
			continue
		}
		rows, litter = rows+1, litter+others
		key := strings.TrimRight(string(pattern), "\x00")
		if votes[key]++; votes[key] >= most {
			most, commonest = votes[key], make([]bool, len(key))
			for i := range commonest {
				commonest[i] = key[i] == 1
			}
		}
	}
	return commonest, rows, litter
}

// startsData reports whether a line is a row of data, perhaps a damaged one, and no title or header.
func (l layout) startsData(fields []string) bool {
	first := slices.Index(l.numeric, true)
	var numbers, wanted int
	for i, numeric := range l.numeric {
		if numeric {
			wanted++
			if i < len(fields) && isNumber(fields[i]) {
				numbers++
			}
		}
	}
	if numbers == wanted {
		return true
	}
	return numbers > 0 && len(fields) <= len(l.numeric) && (fields[first] == "" || isNumber(fields[first]) || startsLikeNumber(fields[first]))
}

// hasWordsOnly reports whether no field is a number or looks like one.
func hasWordsOnly(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return isNumber(field) || startsLikeNumber(field) })
}
