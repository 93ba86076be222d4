package datafile

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// fewestDraws is the least number of samples. A shorter column is more likely a mistake.
const fewestDraws = 10

// isOneColumn reports whether most rows have one number.
func isOneColumn(text string) bool {
	sample := sampleLines(text)
	_, withOne := bestLayout(sample, 1)
	pair, withTwo := bestLayout(sample, 2)
	return withOne > 2*withTwo || pair.separator == ',' && hasDecimalCommas(sample)
}

// hasDecimalCommas tells lines such as 0,53 from pairs of whole numbers, in which x would not repeat again and again.
func hasDecimalCommas(sample []line) bool {
	wholes, most, rows := map[string]int{}, 0, 0
	for _, l := range sample {
		field := strings.TrimSpace(l.text)
		if _, ok := parseNumber(field, ','); ok && !strings.Contains(field, ".") {
			whole, _, _ := strings.Cut(field, ",")
			wholes[whole]++
			most, rows = max(most, wholes[whole]), rows+1
		} else if rows > 0 && !hasWordsOnly([]string{field}) {
			return false
		}
	}
	return rows >= fewestDraws && most > 4
}

// draws reads samples: a column or a row on its own, or a column beside row numbers. It returns nil for other tables.
func (t *table) draws(h header) (*profile, error) {
	if t.rows() == 1 && t.width() >= fewestDraws {
		return newDraws(t.values), t.checkAll()
	}
	j, guessed := t.drawColumn(h)
	if j < 0 {
		return nil, nil
	}
	if err := t.check(j); err != nil {
		return nil, err
	}
	values, named := t.column(j), h.namesDraws(j)
	switch {
	case !named && h.roles[j] != unknownRole && h.roles[j] != indexRole:
		return nil, faultf(h.number, "there is a column %s but none of positions; add one named x, or name samples x", quote(h.names[j]))
	case !named && t.text != "":
		return nil, faultf(t.lines[0], "%s is no number, which leaves one column; give x and f as numbers, or name samples x in a header", quote(t.text))
	case len(values) < fewestDraws:
		return nil, faultf(t.lines[0], "%d values are too few for samples, which take %d or more; a density needs two columns named x and f", len(values), fewestDraws)
	case h.roles[j] != drawRole && isEvenGrid(values):
		return nil, faultf(t.lines[0], "the only column is an even grid; add a column f, or name it samples if that is what it holds")
	case guessed:
		t.warnings = append(t.warnings, faultf(t.lines[0], "the first column is taken for row numbers and the second for samples; if they are x and f, name them so in a header"))
	case h.roles[j] != drawRole && slices.Min(values) >= 0 && roughness(values) < 0.5:
		t.warnings = append(t.warnings, faultf(t.lines[0], "the values are taken for samples, although they form a curve; if they are f, give two columns named x and f"))
	}
	return newDraws(values), nil
}

func newDraws(values []float64) *profile {
	slices.Sort(values)
	return &profile{kind: draws, x: values, time: math.NaN()}
}

// drawColumn returns the column of samples or −1, and whether only the values suggest it.
func (t *table) drawColumn(h header) (j int, guessed bool) {
	var rest []int // a table that was read and saved again has its row numbers twice
	for j := range t.width() {
		if h.roles[j] != indexRole || !t.isIndex(j) {
			rest = append(rest, j)
		}
	}
	switch {
	case t.width() == 1 || len(rest) == 0:
		return t.width() - 1, false
	case len(rest) == 1 && (h.namesDraws(rest[0]) || !t.styles[0].fractions): // 0.0, 1.0, … is a Series over x
		return rest[0], false
	case t.width() > 2 || !t.countsRows(0) || h.roles[0] == positionRole || h.roles[0] == densityRole:
		return -1, false
	case h.namesDraws(1):
		return 1, false
	case h.roles[1] == unknownRole && looksDrawn(t.column(1)):
		return 1, true
	}
	return -1, false
}

func (h header) namesDraws(j int) bool { return h.roles[j] == positionRole || h.roles[j] == drawRole }

// looksDrawn reports whether values vary from row to row as independent samples do, and as no curve does.
func looksDrawn(values []float64) bool {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(values))))
	return len(values) >= fewestDraws && 2*distinct > len(values) && roughness(values) > 1
}

// roughness is the mean step between neighbours over the mean distance from the mean: 1.4 for independent samples.
func roughness(values []float64) float64 {
	mean := stat.Mean(values, nil)
	var steps, spread float64
	for i, v := range values {
		steps, spread = steps+math.Abs(v-values[max(i-1, 0)]), spread+math.Abs(v-mean)
	}
	return steps / spread
}
