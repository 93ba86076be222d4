//go:build !purego

package stiff

var byPath = [...]kernels{
	portable,
	{combineAVX2, sourceAVX2, normAVX2, addAVX2, missAVX2, pushAVX2},
	{combineAVX512, sourceAVX512, normAVX512, addAVX512, missAVX512, pushAVX512},
}
