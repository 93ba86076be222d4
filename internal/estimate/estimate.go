// Package estimate gives 95% confidence intervals for means, proportions and what is derived from them.
package estimate

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const quantile = 0.975 // of a two-sided 95% interval

// Estimate is a measured value with its 95% confidence interval. What the runs cannot tell is NaN.
type Estimate struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`

	variance, freedom float64 // of Value
}

// Unknown stands for a value that could not be measured.
var Unknown = Estimate{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}

// student gives Student's interval about a value whose variance is a sum of independent parts, with the
// Welch–Satterthwaite degrees of freedom.
func student(value float64, parts ...Estimate) Estimate {
	e, spread := Estimate{Value: value, Low: value, High: value, freedom: math.Inf(1)}, 0.0
	for _, part := range parts {
		e.variance += part.variance
		spread += part.variance * part.variance / part.freedom
	}
	if e.variance > 0 {
		e.freedom = e.variance * e.variance / spread
		half := distuv.StudentsT{Sigma: math.Sqrt(e.variance), Nu: e.freedom}.Quantile(quantile)
		e.Low, e.High = value-half, value+half
	}
	return e
}

// scaled is the part that factor·e adds to a variance.
func (e Estimate) scaled(factor float64) Estimate {
	return Estimate{variance: e.variance * factor * factor, freedom: e.freedom}
}

// Mean gives Student's interval.
func Mean(samples []float64) Estimate {
	n := float64(len(samples))
	value, variance := stat.MeanVariance(samples, nil)
	if n < 2 {
		return Estimate{Value: value, Low: math.NaN(), High: math.NaN()}
	}
	return student(value, Estimate{variance: variance / n, freedom: n - 1})
}

// Proportion gives Wilson's interval.
func Proportion(successes, trials int) Estimate {
	z, k, n := distuv.UnitNormal.Quantile(quantile), float64(successes), float64(trials)
	middle, half := (k+z*z/2)/(n+z*z), z*math.Sqrt(k*(n-k)/n+z*z/4)/(n+z*z)
	return Estimate{Value: k / n, Low: max(0, middle-half), High: min(1, middle+half)}
}

// Saving is 1 − a/b for independent estimates, with the delta method's interval.
func Saving(a, b Estimate) Estimate {
	ratio := a.Value / b.Value
	return student(1-ratio, a.scaled(1/b.Value), b.scaled(ratio/b.Value))
}

// Average is the mean of those independent estimates that are known.
func Average(estimates []Estimate) Estimate {
	sum, known := 0.0, []Estimate(nil)
	for _, e := range estimates {
		if !math.IsNaN(e.Value) {
			sum, known = sum+e.Value, append(known, e)
		}
	}
	n := float64(len(known))
	for k, e := range known {
		known[k] = e.scaled(1 / n)
	}
	return student(sum/n, known...)
}
