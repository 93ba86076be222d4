// Package sorted orders short lists by a key. Unlike package slices, it does not add a copy of the algorithm to the command for each
// type.
package sorted

import (
	"cmp"
	"sort"
)

// By sorts a list by increasing keys, and keeps the order of equal ones.
func By[T any, K cmp.Ordered](list []T, key func(T) K) {
	if len(list) > 1 {
		sort.SliceStable(list, func(i, j int) bool { return cmp.Less(key(list[i]), key(list[j])) })
	}
}
