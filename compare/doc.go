// Package compare solves one problem with the finite volumes of package fp and with the swarms of package particle,
// and judges the difference.
//
// Each check measures one quantity in the same way on both sides. The difference it allows is a 99% sampling
// interval, plus the solver's error, plus a relative tolerance. A check that passes only because its interval is
// wide is inconclusive, and says how many particles would settle it. One that allows as much as it measures is marked as
// powerless.
package compare
