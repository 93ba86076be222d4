package quadrature

import "math"

// roundoff is the relative error below which the two rules differ only by rounding.
const roundoff = 0x1p-50

// panel is the integral over [a, b], its estimated error and the integral of |f|.
type panel struct{ a, b, value, err, magnitude float64 }

// The positive nodes of the 21-point Kronrod rule on [−1, 1], with its weights and those of the 10-point Gauss rule.
var nodes = [10]struct{ x, kronrod, gauss float64 }{
	{0.995657163025808080735527280689003, 0.011694638867371874278064396062192, 0},
	{0.973906528517171720077964012084452, 0.032558162307964727478818972459390, 0.066671344308688137593568809893332},
	{0.930157491355708226001207180059508, 0.054755896574351996031381300244580, 0},
	{0.865063366688984510732096688423493, 0.075039674810919952767043140916190, 0.149451349150580593145776339657697},
	{0.780817726586416897063717578345042, 0.093125454583697605535065465083366, 0},
	{0.679409568299024406234327365114874, 0.109387158802297641899210590325805, 0.219086362515982043995534934228163},
	{0.562757134668604683339000099272694, 0.123491976262065851077958109831074, 0},
	{0.433395394129247190799265943165784, 0.134709217311473325928054001771707, 0.269266719309996355091226921569469},
	{0.294392862701460198131126603103866, 0.142775938577060080797094273138717, 0},
	{0.148874338981631210884826001129720, 0.147739104901338491374841515972068, 0.295524224714752870173892994651338},
}

const middleWeight = 0.149445554002916905664936468389821

// kronrod applies both rules. Their difference is the Gauss rule's error, far above the Kronrod rule's on smooth f.
func kronrod(f func(float64) float64, a, b float64) panel {
	middle, half := a/2+b/2, b/2-a/2
	fine := middleWeight * f(middle)
	coarse, magnitude := 0.0, math.Abs(fine)
	for _, n := range nodes {
		left, right := f(middle-half*n.x), f(middle+half*n.x)
		fine += n.kronrod * (left + right)
		coarse += n.gauss * (left + right)
		magnitude += n.kronrod * (math.Abs(left) + math.Abs(right))
	}
	return panel{a, b, half * fine, math.Abs(half * (fine - coarse)), math.Abs(half) * magnitude}
}
