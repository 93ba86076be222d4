//go:build !amd64 || purego

package flux

var byPath = [...]kernels{portable}
