package survey

import "cmp"

// SignChange is a place at which a function passes from one of the signs −1, 0 and 1 to another, be it by a jump.
type SignChange struct {
	Before, After int
	From, To      float64 // it is 0 between these two, which are neighbouring numbers or the same if it does not rest there
}

// SignChanges returns those between the increasing points x, at which f has the given values.
func SignChanges(f Function, x, values []float64) (changes []SignChange) {
	for i := 1; i < len(x); i++ {
		c := SignChange{Before: cmp.Compare(values[i-1], 0), After: cmp.Compare(values[i], 0)}
		if c.Before == c.After {
			continue
		}
		c.From = leaves(f, c.Before, x[i-1], x[i])
		c.To = c.From
		if c.Before != 0 && c.After != 0 {
			c.To = leaves(f, c.After, x[i], x[i-1])
		}
		changes = append(changes, c)
	}
	return changes
}

// leaves bisects for the first point, on the way from a to b, at which f does not have the sign that it has at a.
func leaves(f Function, sign int, a, b float64) float64 {
	value, middle := make([]float64, 1), make([]float64, 1)
	for range 100 {
		middle[0] = a/2 + b/2
		if middle[0] == a || middle[0] == b {
			break
		}
		f(value, middle)
		if cmp.Compare(value[0], 0) == sign {
			a = middle[0]
		} else {
			b = middle[0]
		}
	}
	return b
}

// Falls returns the points at which a function passes from above 0 to below it, as far as its values at the increasing points x
// show. Where it rests at 0 on the way, that is the middle of the stretch.
func Falls(f Function, x []float64) (falls []float64) {
	values := make([]float64, len(x))
	f(values, x)
	above := -1 // the last sample above 0, if none since is below
	for i, v := range values {
		if v > 0 {
			above = i
		} else if v < 0 && above >= 0 {
			c := SignChanges(f, []float64{x[above], x[i]}, []float64{1, -1})[0]
			falls, above = append(falls, c.From/2+c.To/2), -1
		}
	}
	return falls
}
