package flux

import "math"

// End is the way between an end cell's middle and its wall. Mass leaves at the rate Out·g − In·w, where w is g at the wall.
type End struct {
	Out, In float64
	Slope   float64 // the derivative of Out·g by g
}

// End returns that on the left (side 0) or the right, as last evaluated. It has the coefficients of the nearest inner face,
// but so many times its conductance, and with still none of its drift.
func (o *Operator) End(side int, times float64, still bool) End {
	n := len(o.G)
	j, cell, outward := 1+side*(n-2), side*(n-1), float64(1-2*side)
	if still {
		outward = 0
	}
	crowded := outward * o.Between.Nonlinear[j] * o.U[cell]
	drift := outward*o.Between.Linear[j] + crowded
	conductance := max(times*o.Between.Diffusion[j], 1e-30*math.Abs(drift)+tiny)
	b, _ := bernoulli(math.Abs(drift) / conductance)
	e := End{Out: conductance*b + max(drift, 0), In: conductance*b + max(-drift, 0)}
	e.Slope = max(e.Out+e.Out/(e.Out+e.In)*o.alpha*crowded, 0)
	return e
}
