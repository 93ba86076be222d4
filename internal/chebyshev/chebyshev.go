// Package chebyshev interpolates and integrates a smooth function on [0, 1], from its values at 17 points.
package chebyshev

import "math"

const degree = 16

// Values are a function's values at the nodes.
type Values [degree + 1]float64

// Series holds the coefficients of a polynomial in Chebyshev's basis, with room for an integral's.
type Series [degree + 2]float64

var cosines = func() (c [2 * degree]float64) {
	for k := range c {
		c[k] = math.Cos(math.Pi * float64(k) / degree)
	}
	return c
}()

// Node returns node i. They rise from 0 to 1.
func Node(i int) float64 { return (1 - cosines[i]) / 2 }

// Fit returns the polynomial through the values.
func (v *Values) Fit() (s Series) {
	for k := range v {
		sum := (v[degree] + v[0]*cosines[k%2*degree]) / 2
		for j := 1; j < degree; j++ {
			sum += v[degree-j] * cosines[j*k%(2*degree)]
		}
		s[k] = sum * 2 / degree
	}
	s[0] /= 2
	s[degree] /= 2
	return s
}

// Weights returns those of Clenshaw and Curtis's rule on the nodes. All are positive.
func Weights() (weights Values) {
	for i := range weights {
		var unit Values
		unit[i] = 1
		fit := unit.Fit()
		integral := fit.Integral()
		weights[i] = integral.At(1)
	}
	return weights
}

// At evaluates the polynomial by Clenshaw's recurrence.
func (s *Series) At(u float64) float64 {
	twice, next, after := 4*u-2, 0.0, 0.0
	for k := len(s) - 1; k > 0; k-- {
		next, after = s[k]-after+twice*next, next
	}
	return s[0] - after + twice/2*next
}

// Integral returns the integral from 0 of a fitted polynomial.
func (s *Series) Integral() (integral Series) {
	for k := 1; k < len(s); k++ {
		difference := s[k-1]
		if k == 1 {
			difference *= 2
		}
		if k < degree {
			difference -= s[k+1]
		}
		integral[k] = difference / float64(4*k)
	}
	integral[0] = -integral.At(0)
	return integral
}

// Roughness estimates the error of a fitted polynomial by its last coefficients.
func (s *Series) Roughness() float64 {
	return max(math.Abs(s[degree-2]), math.Abs(s[degree-1]), math.Abs(s[degree]))
}
