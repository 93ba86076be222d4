package datafile

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"fpsolve/internal/check"
)

// entry is one row: a point, or a cell up to right.
type entry struct {
	time, x, right, f float64
	line              int
}

// entries returns the rows sorted by time and x.
func (t *table) entries(h header, x, right, f int) ([]entry, error) {
	time := h.find(timeRole)
	if time == x || time == f {
		time = -1
	}
	if err := t.check(time, x, right, f); err != nil {
		return nil, err
	}
	entries := make([]entry, t.rows())
	for i := range entries {
		row := t.values[i*t.width():]
		entries[i] = entry{time: math.NaN(), x: row[x], right: row[right], f: row[f], line: t.lines[i]}
		if time >= 0 {
			entries[i].time = row[time]
		}
	}
	if err := t.roundUpToZero(entries); err != nil {
		return nil, err
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.x, b.x), a.line-b.line)
	})
	return entries, nil
}

// roundUpToZero takes an f that is negative by rounding for 0: silently for float64's, with a warning for float32's.
func (t *table) roundUpToZero(entries []entry) error {
	byValue := func(a, b entry) int { return cmp.Compare(a.f, b.f) }
	least, greatest := slices.MinFunc(entries, byValue), slices.MaxFunc(entries, byValue).f
	for i, e := range entries {
		if e.f < -1e-6*max(greatest, 0) {
			return faultf(e.line, "f is %v at x = %v: it must not be negative", e.f, e.x)
		}
		entries[i].f = max(e.f, 0)
	}
	if least.f < -1e-12*greatest {
		t.warnings = append(t.warnings, faultf(least.line, "negative values of f, down to %v, are taken for 0", least.f))
	}
	return nil
}

// latest returns the entries of the last time.
func latest(entries []entry) ([]entry, error) {
	last := entries[len(entries)-1].time
	entries = entries[slices.IndexFunc(entries, func(s entry) bool { return cmp.Compare(s.time, last) == 0 }):]
	if len(entries) > check.MaxCells {
		return nil, errors.New("it has more than 1e7 points")
	}
	return entries, nil
}
