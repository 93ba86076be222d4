package formula

import (
	"fmt"
	"strings"
	"unicode"
)

// screen finds what leaves no trace in expr's tree: comments, pipes and the depth of brackets.
func screen(source string) error {
	var open []int
	runes := []rune(" " + source + " ")
	for at, r := range runes[1 : len(runes)-1] {
		previous, next := runes[at], runes[at+2]
		switch {
		case r == '/' && (next == '/' || next == '*'):
			return &mistake{at: at, message: fmt.Sprintf("%q is not an operator", string([]rune{r, next}))}
		case r == '|' && previous != '|' && (next != '|' || !standsBetweenValues(runes[:at+1], runes[at+3:])):
			return &mistake{at: at, message: `"|" stands between two conditions, for "or"; write abs(x) for |x|`}
		case r == 'e' && endsInNumber(runes[:at+1]) && !startsExponent(runes[at+2:]) && !unicode.IsLetter(next):
			return &mistake{at: at, message: `unexpected "e"; a product needs a *, as in 2*e^x, and a power of ten its digits, as in 2e-3`}
		case r == ';':
			return &mistake{at: at, message: `unexpected ";"`}
		case r == '(' || r == '[':
			if open = append(open, at); len(open) > maxLevels {
				return tooDeep(at)
			}
		case (r == ')' || r == ']') && len(open) > 0:
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return &mistake{at: open[len(open)-1], message: "this bracket is never closed"}
	}
	return screenComparisons(runes[1:])
}

func standsBetweenValues(before, after []rune) bool {
	left, right := strings.TrimSpace(string(before)), strings.TrimSpace(string(after))
	return left != "" && right != "" && !strings.ContainsAny(left[len(left)-1:], "+-*/%^<>=&|?:,([") && !strings.ContainsAny(right[:1], "*/%^<>=&|?:,)]")
}

func startsExponent(text []rune) bool {
	return unicode.IsDigit(text[0]) || (text[0] == '+' || text[0] == '-') && unicode.IsDigit(text[1])
}

// screenComparisons refuses a chain with == or != in it. Expr would compare the truth of 1<x with 2 in 1<x==2.
func screenComparisons(runes []rune) error {
	type chain struct{ compares, equates bool }
	chains := []chain{{}} // one for each open bracket
	for at := 0; at < len(runes)-1; at++ {
		r, next, last := runes[at], runes[at+1], &chains[len(chains)-1]
		equates := (r == '=' || r == '!') && next == '='
		switch {
		case r == '(' || r == '[':
			chains = append(chains, chain{})
		case (r == ')' || r == ']') && len(chains) > 1:
			chains = chains[:len(chains)-1]
		case strings.ContainsRune("&|?:,", r) || isWordAt(runes, at, "and") || isWordAt(runes, at, "or"):
			*last = chain{}
		case equates || r == '<' || r == '>':
			if last.equates || last.compares && equates {
				return &mistake{at: at, message: "== and != do not chain with other comparisons; write a<b && b==c, or (a<b)==c"}
			}
			*last = chain{true, equates}
		}
	}
	return nil
}
