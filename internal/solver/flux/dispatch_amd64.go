//go:build !purego

package flux

var byPath = [...]kernels{
	portable,
	{densityAVX2, byMassAVX2, powerAVX2, balancedPecletAVX2, flatPecletAVX2, twoPointAVX2, recenterAVX2,
		smoothnessAVX2, roughnessAVX2, stencilAVX2, faceValueAVX2, blendAVX2, jacobianAVX2},
	{densityAVX512, byMassAVX512, powerAVX512, balancedPecletAVX512, flatPecletAVX512, twoPointAVX512, recenterAVX512,
		smoothnessAVX512, roughnessAVX512, stencilAVX512, faceValueAVX512, blendAVX512, jacobianAVX512},
}
