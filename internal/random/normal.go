package random

import "math"

// The conversions around products in this file forbid fused multiply-adds, which would change the bits.

func (s *Stream) normalsPortable(dst []float64) {
	for ; len(dst) > 0; dst = dst[Batch:] {
		for lane := range lanes {
			r := radius(s.next(lane))
			cos, sin := direction(s.next(lane))
			dst[lane], dst[lanes+lane] = float64(r*cos), float64(r*sin)
		}
	}
}

// radius is √(−2 ln u) for a uniform u in (0, 1]. With u = 2^exponent·m, ln m = 2 atanh((m−1)/(m+1)).
func radius(bits uint32) float32 {
	shifted := math.Float32bits(float32(int32(bits>>1|1))) - math.Float32bits(0x1p31/math.Sqrt2)
	exponent := float32(int32(shifted) >> 23)
	m := math.Float32frombits(shifted&(1<<23-1) + math.Float32bits(1/math.Sqrt2))
	s := (m - 1) / (m + 1)
	z := s * s
	fraction := float32(s * horner(z, horner(z, horner(z, -4./7, -4./5), -4./3), -4))
	return float32(math.Sqrt(float64(float32(exponent*(-2*math.Ln2)) + fraction)))
}

// direction is a uniform point on the unit circle: an angle within ±π/2, mirrored by the lowest bit.
func direction(bits uint32) (cos, sin float32) {
	angle := float32(int32(bits)) * (math.Pi * 0x1p-32)
	z := angle * angle
	sin = horner(z, horner(z, -1./39916800, 1./362880), -1./5040)
	sin = angle * horner(z, horner(z, horner(z, sin, 1./120), -1./6), 1)
	cos = horner(z, horner(z, horner(z, 1./479001600, -1./3628800), 1./40320), -1./720)
	cos = horner(z, horner(z, horner(z, cos, 1./24), -1./2), 1)
	return math.Float32frombits(math.Float32bits(cos) ^ bits<<31), sin
}

func horner(z, sum, next float32) float32 { return float32(z*sum) + next }
