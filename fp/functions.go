package fp

// Function sets dst[i] to a function's value at x[i]. It may be called from several goroutines at once.
type Function func(dst, x []float64)

// Coefficient sets dst[i] to a coefficient's value at the position x[i], which lies y[i] from the centre.
// It may be called from several goroutines at once.
type Coefficient func(dst, x, y []float64)

// Field is a [Coefficient] that also depends on the time t. It may jump in t.
type Field func(dst, x, y []float64, t float64)

// Kernel sets dst[i] to the velocity that a unit of mass at z[i] gives to the position x[i].
// It may be called from several goroutines at once.
type Kernel func(dst, x, z []float64)

// FunctionOf makes a Function of a function of one point.
func FunctionOf(f func(x float64) float64) Function {
	if f == nil {
		return nil
	}
	return func(dst, x []float64) {
		for i := range dst {
			dst[i] = f(x[i])
		}
	}
}

// CoefficientOf makes a Coefficient of a function of one point.
func CoefficientOf(f func(x, y float64) float64) Coefficient {
	if f == nil {
		return nil
	}
	return func(dst, x, y []float64) {
		for i := range dst {
			dst[i] = f(x[i], y[i])
		}
	}
}

// KernelOf makes a Kernel of a function of two points.
func KernelOf(k func(x, z float64) float64) Kernel { return Kernel(CoefficientOf(k)) }

// FieldOf makes a Field of a function of one point and the time.
func FieldOf(f func(x, y, t float64) float64) Field {
	if f == nil {
		return nil
	}
	return func(dst, x, y []float64, t float64) {
		for i := range dst {
			dst[i] = f(x[i], y[i], t)
		}
	}
}
