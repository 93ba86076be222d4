package reproduce

import (
	"fmt"
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/internal/root"
	"fpsolve/particle"
	"fpsolve/steady"
)

type binsRow struct {
	Eta      setting         `json:"eta"`
	Alpha    setting         `json:"alpha"`
	Mass     setting         `json:"mass"`
	Bins     int             `json:"bins"`
	Blur     float64         `json:"blur"`
	Scheme   particle.Scheme `json:"scheme"`
	T        setting         `json:"t"`
	Steps    int             `json:"steps"`
	VRatio   float64         `json:"V_ratio"`
	VError   float64         `json:"V_ratio_error"`
	Distance float64         `json:"distance"`
}

// blurBins are the numbers of bins for which the closed form alone is binned. They are odd, so the centre is no edge.
var blurBins = []float64{11, 31, 101, 301, 1001, 3001, 10_001, 30_001, 100_001}

func roleOfBins(l *lab) error {
	a := choose(l, allowance{steps: 30_000}, allowance{particles: 5000, steps: 6000})
	counts := choose(l, []int{51, 201, 2001, 100_001}, []int{51, 201, 601})
	l.Paper = []string{"An accurate steady state can take very many bins, up to about 100000, and η = 1/8 is harder than η = 0."}
	l.Columns = []string{
		"blur is the L¹ distance of the closed form from its own averages over that many equal bins, over its mass, the condensate left out. It needs no particles.",
		"A row shows the paper's scheme if that reaches the final time, else the stable scheme if the bins are few enough for that, else how far the paper's got. V_ratio is V over that of the closed form.",
		distanceColumn,
	}
	l.assumeSteadyCase()
	l.assume("The paper's text does not list its numbers of bins; here they are %s.", list(counts))
	l.assumeAllowance(a)
	var panels []figure.Panel
	blurs := figure.Panel{X: figure.Axis{Label: "bins", Log: true}, Y: figure.Axis{Label: "L¹ distance from the bins' averages", Log: true}}
	for i, r := range []regime{
		{0, 2.25, heavyMass}, {0.125, 2.25, heavyMass}, {0, 2.25, lightMass}, {0, 0.5, lightMass}, {0.125, 1.5, lightMass}, {0.125, 1.5, heavyMass},
	} {
		s, panel, err := l.binsRegime(r, counts, a)
		if err != nil {
			return err
		}
		curve := figure.Curve{Label: r.String(), X: blurBins, Style: figure.JoinedDots, Colour: figure.Distinct(i)}
		for _, bins := range blurBins {
			curve.Y = append(curve.Y, blur(s.closed, s.state, int(bins)))
		}
		l.judgeBlur(curve)
		panels, blurs.Curves = append(panels, panel), append(blurs.Curves, curve)
	}
	drawn := l.addFigure("bins", panels...)
	for _, bins := range counts {
		drawn.Order = append(drawn.Order, binsLabel(bins))
	}
	l.addFigure("blur", blurs)
	return nil
}

func binsLabel(bins int) string { return fmt.Sprint(bins, " bins") }

func (l *lab) binsRegime(r regime, counts []int, a allowance) (s settled, panel figure.Panel, err error) {
	var profiles []figure.Profile
	for i, bins := range counts {
		if s, err = l.firstToSettle(r.run().with(fmt.Sprint("-bins", bins), keys{"bins": bins}), a); err != nil {
			return s, panel, err
		}
		row := binsRow{setting(r.eta), setting(r.alpha), setting(r.mass), bins, blur(s.closed, s.state, bins),
			s.settings.Scheme, setting(s.last().T), s.last().Steps, math.NaN(), math.NaN(), s.distance()}
		if s.finished {
			row.VRatio, row.VError = s.last().V/s.state.V, s.last().VError/s.state.V
			profiles = append(profiles, figure.Profile{Snapshot: s.histogram(), Label: binsLabel(bins), Colour: figure.Distinct(i), Style: figure.Dots})
		}
		l.addRow(row)
	}
	slices.Reverse(profiles) // the coarsest on top
	panel = figure.LogLogPanel(append(profiles, figure.SteadyProfile(s.closed, s.state)))
	panel.Title = r.String()
	return s, panel, nil
}

// firstToSettle falls back on the stable scheme where the paper's cannot reach the final time.
func (l *lab) firstToSettle(r run, a allowance) (settled, error) {
	published, err := l.settle(withScheme(r, particle.Paper), a)
	if err != nil || published.finished || published.settings.Bins > choose(l, 2001, 201) { // the stable step shrinks with the bins
		return published, err
	}
	stable, err := l.settle(withScheme(r, particle.Stable), a)
	if err != nil || stable.finished {
		return stable, err
	}
	return published, nil
}

func (l *lab) judgeBlur(c figure.Curve) {
	const goal = 0.01
	for i, blur := range c.Y {
		if blur < goal {
			l.found("%s: %.0f bins bring the blur below %v%%.", c.Label, c.X[i], 100*goal)
			return
		}
	}
	last := len(c.X) - 1
	l.found("%s: %.0f bins still leave a blur of %s%%.", c.Label, c.X[last], table.Digits(100*c.Y[last], 2))
}

// blur takes an odd number of bins on a domain that is symmetric about 0. The profile falls away from 0, so within a
// bin it crosses its average once, and the distance is twice the surplus up to that point.
func blur(p steady.Problem, state *steady.State, bins int) float64 {
	wall := p.Domain[1]
	width, sum := 2*wall/float64(bins), 0.0
	for i := 0; i <= bins/2; i++ {
		left, right := max(0, (float64(i)-0.5)*width), min(wall, (float64(i)+0.5)*width)
		average := state.MassBetween(left, right) / (right - left)
		if average*wall < 1e-6*sum { // the rest of the tail adds nothing
			break
		}
		// The surplus is stationary at the crossing, which therefore need not be exact.
		crossing, err := root.Find(func(x float64) float64 { return state.Density(x) - average }, left, right, 1e-4*width)
		if err == nil { // otherwise the profile is flat to rounding
			sum += 4 * (state.MassBetween(left, crossing) - average*(crossing-left))
		}
	}
	return sum / (p.Mass - state.Condensate)
}
