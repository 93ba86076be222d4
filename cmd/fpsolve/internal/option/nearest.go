package option

import (
	"cmp"
	"slices"
	"strings"
)

// Nearest returns the valid name that is most like a mistyped one.
func Nearest(typed string, valid []string) string {
	typed = strings.ToLower(typed[:min(len(typed), 64)])
	best, least := "", 0
	for _, name := range valid {
		lower := strings.ToLower(name)
		cost := 2 * editDistance(typed, lower)
		if min(len(typed), len(lower)) >= 3 && (strings.Contains(lower, typed) || strings.Contains(typed, lower)) {
			cost = min(cost, 3) // "tolerance" for tol: behind one slip of the finger, ahead of two
		}
		if best == "" || cost < least {
			best, least = name, cost
		}
	}
	return best
}

// Meant returns the flag that has a name among its synonyms, or "".
func Meant(name string, specs []Spec) string {
	for _, spec := range specs {
		if slices.Contains(spec.Synonyms, strings.ToLower(name)) {
			return spec.Name
		}
	}
	return ""
}

// NearestFlag returns the flag that an unknown name most likely stands for.
func NearestFlag(name string, specs []Spec) string {
	return cmp.Or(Meant(name, specs), Nearest(name, Names(specs)))
}

// editDistance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
