//go:build !linux && !darwin && !windows

package memory

// limits knows none on the other systems.
func limits() []limit { return nil }
