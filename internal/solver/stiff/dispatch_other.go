//go:build !amd64 || purego

package stiff

var byPath = [...]kernels{portable}
