//go:build !purego

package kernel

var sets = [...]Set{
	portable,
	{densityAVX2, riseAVX2, fluxAVX2, shiftAVX2, predictAVX2, sourceAVX2, measureAVX2, addAVX2, missAVX2, pushAVX2},
	{densityAVX512, riseAVX512, fluxAVX512, shiftAVX512, predictAVX512, sourceAVX512, measureAVX512, addAVX512, missAVX512, pushAVX512},
}
