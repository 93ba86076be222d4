package sorted

import (
	"slices"
	"testing"
)

func TestEqualKeysKeepTheirOrder(t *testing.T) {
	words := []string{"ccc", "b", "dd", "a", ""}
	By(words, func(w string) int { return len(w) })
	if want := []string{"", "b", "a", "dd", "ccc"}; !slices.Equal(words, want) {
		t.Errorf("got %q, want %q", words, want)
	}
}
