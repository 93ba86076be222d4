//go:build !purego

package arith

import "fpsolve/internal/vec"

func init() {
	byPath[vec.AVX2] = &kernels{
		add: addAVX2, sub: subAVX2, mul: mulAVX2, div: divAVX2, min: minAVX2, max: maxAVX2,
		less: lessAVX2, atMost: atMostAVX2, abs: absAVX2, choose: chooseAVX2, affine: affineAVX2,
		addSquares: addSquaresAVX2, stretch: stretchAVX2, moments: momentsAVX2, dot: dotAVX2, bins: binsAVX2,
	}
	byPath[vec.AVX512] = &kernels{
		add: addAVX512, sub: subAVX512, mul: mulAVX512, div: divAVX512, min: minAVX512, max: maxAVX512,
		less: lessAVX512, atMost: atMostAVX512, abs: absAVX512, choose: chooseAVX512, affine: affineAVX512,
		addSquares: addSquaresAVX512, stretch: stretchAVX512, moments: momentsAVX512, dot: dotAVX512, bins: binsAVX512,
	}
}
