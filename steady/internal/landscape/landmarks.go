package landscape

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"fpsolve/internal/feature"
	"fpsolve/internal/logs"
	"fpsolve/internal/solver/survey"

	"gonum.org/v1/gonum/floats"
)

const (
	samples      = 4096
	maxBreaks    = 200
	maxLandmarks = 1000
)

// landmarks are the walls, the centre, and the points where the drift turns or a coefficient is not smooth.
type landmarks struct {
	*Equation
	points      []float64
	features    features
	least, most float64 // of ln |κ|
}

// findLandmarks surveys the domain, and ever smaller parts of it about the centre until those are of order 1.
func findLandmarks(e *Equation) (*landmarks, error) {
	l := &landmarks{Equation: e, points: []float64{e.Left, e.Right}, least: math.Inf(1), most: math.Inf(-1)}
	middle := min(max(e.Center, e.Left), e.Right)
	l.add(middle, 0)
	l.features = e.featuresIn(feature.Window{Left: e.Left, Right: e.Right})
	for _, x := range l.features.breaks {
		l.add(x, 0)
	}
	if err := l.addTurns(l.features.samples); err != nil {
		return nil, err
	}
	var parts [][2]float64
	for reach := max(middle-e.Left, e.Right-middle); parts == nil || reach > 2; reach /= 16 {
		parts = append(parts, [2]float64{max(e.Left, middle-reach), min(e.Right, middle+reach)})
	}
	parts[0] = [2]float64{e.Left, e.Right}
	for _, part := range slices.Backward(parts) {
		if err := l.addTurns(evenSamples(part[0], part[1])); err != nil {
			return nil, err
		}
	}
	for _, part := range slices.Backward(parts) {
		l.addBreaks(part[0], part[1])
	}
	if len(l.points) > maxLandmarks {
		return nil, unresolved(l.points[len(l.points)/2])
	}
	return l, nil
}

// add keeps the roundest number that x stands for, unless it lies within slack of a landmark.
func (l *landmarks) add(x, slack float64) {
	i, _ := slices.BinarySearch(l.points, x)
	if i == 0 || i == len(l.points) || min(x-l.points[i-1], l.points[i]-x) <= slack+4e-15*math.Abs(x) {
		return
	}
	if round, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 11, 64), 64); slack > 0 && math.Abs(x-round) <= 2e-15*math.Abs(x) {
		x = round
	} else if math.Abs(x) <= slack {
		x = 0
	}
	l.points = slices.Insert(l.points, i, x)
}

// evenSamples avoids round numbers, and has a point very close to each end.
func evenSamples(left, right float64) []float64 {
	x := make([]float64, samples+2)
	for i := range x {
		x[i] = left + (right-left)/samples*min(max(float64(i-1)+1/math.Pi, 1e-9), samples-1e-9)
	}
	return x
}

// addTurns checks the coefficients at increasing points but the outer two, and adds those where the drift changes its sign.
func (l *landmarks) addTurns(x []float64) error {
	y := slices.Clone(x)
	floats.AddConst(-l.Center, y)
	var v [coefficients][]float64
	for which := range v {
		v[which] = make([]float64, len(x))
		l.values(which, v[which], x, y)
		for i := 1; i < len(x)-1; i++ {
			if err := checkValue(which, x[i], v[which][i]); err != nil {
				return err
			}
		}
	}
	for _, change := range survey.SignChanges(l.ofX(drift), x, v[drift]) {
		i := min(max(sort.SearchFloat64s(x, change.From), 1), len(x)-1)
		step := x[i] - x[i-1]
		l.add(change.From, 1e-13*min(step, 1))
		if change.To != change.From {
			l.add(change.To, 1e-7*step)
		}
	}
	for i := 4; i < len(x)-1; i += 4 {
		logKappa := l.logKappa(logs.Of(v[noise][i]), logs.Of(v[crowding][i]))
		l.least, l.most = min(l.least, logKappa), max(l.most, logKappa)
	}
	return nil
}

// ofX returns a coefficient as a function of x alone.
func (l *landmarks) ofX(which int) survey.Function {
	return func(dst, x []float64) {
		y := slices.Clone(x)
		floats.AddConst(-l.Center, y)
		l.values(which, dst, x, y)
	}
}

func (l *landmarks) addBreaks(left, right float64) {
	for which := range coefficients {
		if l.function(which) == nil {
			continue
		}
		for _, x := range survey.Of(l.ofX(which), left, right).Breaks(maxBreaks) {
			l.add(x, 1e-3*(right-left)/samples)
		}
	}
}

func (e *Equation) logKappa(logH, logK float64) float64 {
	if e.NoisePower == 0 {
		logH = 0
	}
	return logs.Of(math.Abs(e.Beta)) + logK - e.NoisePower*e.Alpha*logH
}

// evenKappa returns ln |κ| if that is the same everywhere, and otherwise NaN.
func (l *landmarks) evenKappa() float64 {
	if l.least == l.most || l.most-l.least <= 1e-13*max(1, l.Alpha) {
		return l.least/2 + l.most/2
	}
	return math.NaN()
}
