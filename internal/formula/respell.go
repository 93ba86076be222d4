package formula

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plain replaces the minus signs and spaces that come with text pasted from a paper or a web page, rune for rune.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("−–‐‑－", r):
			return '-'
		case unicode.Is(unicode.Zs, r) || r == '\u200b' || r == '\ufeff':
			return ' '
		}
		return r
	}, text)
}

// spellings pairs what users write with what expr reads. An earlier one goes first.
var spellings = [][2]string{
	{"×", "*"}, {"·", "*"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"²", "^2"}, {"³", "^3"},
	{".^", " ^"}, {".*", " *"}, {"./", " /"}, {"~=", "!="}, // MATLAB's
	{"&&", "&&"}, {"&", "&&"}, {"||", "||"}, {"|", "||"},
	{"?.", "? ."}, // or ?.5 would be "?." and 5
}

// respell puts text in expr's terms. For each rune of the source, and for its end, origins has the position in text.
func respell(text string) (source string, origins []int) {
	runes := []rune(Plain(text))
	var out strings.Builder
	var negations []int // the depths at which the bracket of a negation is open
	depth := 0
	for at, used := 0, 0; at < len(runes); at += used {
		var piece string
		switch piece, used = respellAt(runes, at); {
		case piece == "(":
			depth++
		case piece == ")":
			if depth--; len(negations) > 0 && negations[len(negations)-1] == depth {
				piece, negations = "))", negations[:len(negations)-1]
			}
		case negatesBracket(runes, at): // in expr, !(a)*2 is !((a)*2)
			piece, negations = "("+piece, append(negations, depth)
		}
		out.WriteString(piece)
		for range piece {
			origins = append(origins, at)
		}
	}
	return out.String(), append(origins, len(runes))
}

// respellAt returns the next piece of the source, and the number of runes that it stands for.
func respellAt(runes []rune, at int) (piece string, used int) {
	for _, s := range spellings {
		if hasAt(runes, at, s[0]) {
			return s[1], utf8.RuneCountInString(s[0])
		}
	}
	end := at
	for end < len(runes) && unicode.IsDigit(runes[end]) {
		end++
	}
	const int64Digits = 18
	if end-at > int64Digits && (at == 0 || !inWord(runes[at-1])) && (end == len(runes) || !inWord(runes[end])) {
		return string(runes[at:end]) + ".0", end - at
	}
	end = max(end, at+1)
	return string(runes[at:end]), end - at
}

func negatesBracket(runes []rune, at int) bool {
	switch {
	case runes[at] == '!':
		at++
	case isWordAt(runes, at, "not"):
		at += len("not")
	default:
		return false
	}
	for at < len(runes) && unicode.IsSpace(runes[at]) {
		at++
	}
	return hasAt(runes, at, "(")
}

func hasAt(runes []rune, at int, text string) bool {
	for _, r := range text {
		if at == len(runes) || runes[at] != r {
			return false
		}
		at++
	}
	return true
}

// inWord reports whether r can be part of a name or a number.
func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '.' }

// isWordAt reports whether an ASCII word stands alone at a position.
func isWordAt(runes []rune, at int, word string) bool {
	end := at + len(word)
	return hasAt(runes, at, word) && (at == 0 || !inWord(runes[at-1])) && (end == len(runes) || !inWord(runes[end]))
}

// endsInNumber reports whether the last word is a number.
func endsInNumber(runes []rune) bool {
	start := len(runes)
	for start > 0 && (unicode.IsDigit(runes[start-1]) || runes[start-1] == '.') {
		start--
	}
	return start < len(runes) && (start == 0 || !inWord(runes[start-1]))
}
