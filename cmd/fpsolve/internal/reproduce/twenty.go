package reproduce

import (
	"fmt"
	"math"

	"fpsolve/cmd/fpsolve/internal/claim"
	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/internal/estimate"
	"fpsolve/particle/optimize"
)

type twentyRow struct {
	Objective       string  `json:"objective"`
	Particles       int     `json:"particles"`
	Method          string  `json:"method"`
	Successes       int     `json:"successes"`
	Runs            int     `json:"runs"`
	Distance        float64 `json:"distance"`
	Value           float64 `json:"value"`
	Iterations      float64 `json:"iterations"`
	IterationsError float64 `json:"iterations_error"`
	Successful      float64 `json:"if_successful"`
	SuccessfulError float64 `json:"if_successful_error"`
	Saving          float64 `json:"saving"`
	SavingError     float64 `json:"saving_error"`
}

func halfWidth(e estimate.Estimate) float64 { return (e.High - e.Low) / 2 }

func (l *lab) assumeSearchCase(s optimize.Settings) {
	l.assume("γ = %v. The paper gives none here, and the results depend strongly on it: with the 50 of its tests in one dimension, few runs stop before the limit on iterations.", s.Gamma)
	l.assume("Particles start uniformly in the box, and the rule at its sides is %q. The variance that stops a run is summed over the coordinates.", s.Boundary)
	l.assume("The objectives are fpsolve's built-in ones, not shifted or rescaled. The drift is 1 + β f^α, as in the paper's SDE and unlike its Algorithm 1.")
}

func twentyDimensions(l *lab) error {
	l.Paper = []string{"SL-CBO is about as accurate as CBO, above all with 100 or 200 particles, and needs 30% fewer iterations on average when it succeeds."}
	l.Columns = []string{
		"distance and value are the means for the last consensus point. iterations is the mean over all runs, and if_successful over those that end within 0.25 of the minimiser.",
		"saving is the share of if_successful that SL-CBO saves over the row's method. Errors are 95% intervals.",
		"control is CBO with the larger λ that SL-CBO gives a particle alone in its bin.",
	}
	design, base := claim.Paper(), run{file: "twenty", name: "slcbo"}
	if l.Quick {
		design.Particles, base.changes = []int{100}, keys{"runs": 8}
	}
	p, settings, err := l.loadSearch(base.with("", l.Twenty))
	if err != nil {
		return err
	}
	l.assumeSearchCase(settings)
	l.assume("The paper's tables of results and of objectives were not available, so only its text is compared.")
	if settings.Runs != design.Settings.Runs || l.Quick {
		l.assume("%d runs with %s particles; the paper has %d with %s.", settings.Runs, list(design.Particles), design.Settings.Runs, list(claim.Paper().Particles))
	}
	design.Dim, design.Settings = p.Dim, settings
	design.Progress = func(done, total int) { l.progress(base, float64(done)/float64(total)) }
	result, err := claim.Measure(l.ctx, design)
	for _, row := range result.Rows {
		for i, saving := range []estimate.Estimate{estimate.Unknown, row.Saving, row.ControlSaving} {
			o := outcomes(row)[i]
			l.addRow(twentyRow{row.Objective, row.Particles, methods[i], o.Successes, settings.Runs, o.Error, o.Value,
				o.Iterations.Value, halfWidth(o.Iterations), o.SuccessfulIterations.Value, halfWidth(o.SuccessfulIterations), saving.Value, halfWidth(saving)})
		}
	}
	if err != nil {
		return err
	}
	l.judgeTwenty(result, settings.Runs)
	l.drawTwenty(design, result)
	return nil
}

var methods = []string{"slcbo", "cbo", "control"}

func outcomes(row claim.Row) []claim.Outcome { return []claim.Outcome{row.SLCBO, row.CBO, row.Control} }

func (l *lab) judgeTwenty(t claim.Table, runs int) {
	var successes [3]int
	atLimit := 0
	for _, row := range t.Rows {
		for i, o := range outcomes(row) {
			successes[i], atLimit = successes[i]+o.Successes, atLimit+o.AtLimit
		}
	}
	l.found("Of %d runs each, SL-CBO succeeds in %d, CBO in %d and the control in %d. The limit on iterations ends %d of all these, which hides what they would have needed.",
		runs*len(t.Rows), successes[0], successes[1], successes[2], atLimit)
	for i, saving := range []estimate.Estimate{t.Saving, t.ControlSaving} {
		other := []string{"CBO", "the control"}[i]
		if math.IsNaN(saving.Value) {
			l.found("There is no case in which both SL-CBO and %s succeed %d times, so no saving can be given.", other, claim.MinSuccesses)
			continue
		}
		l.found("Over %s, SL-CBO saves %.1f%% of the iterations (95%% interval: %.1f%% to %.1f%%), on average over the cases in which both succeed %d times or more.",
			other, 100*saving.Value, 100*saving.Low, 100*saving.High, claim.MinSuccesses)
	}
}

func (l *lab) drawTwenty(d claim.Design, t claim.Table) {
	var panels []figure.Panel
	for _, particles := range d.Particles {
		title, objectives := fmt.Sprint(particles, " particles"), figure.Axis{Names: d.Objectives}
		rate := figure.Panel{Title: title, X: objectives, Y: figure.Axis{Label: "success rate", Min: -0.05, Max: 1.05}}
		effort := figure.Panel{Title: title, X: objectives, Y: figure.Axis{Label: "iterations of a successful run", Log: true}}
		for i, label := range []string{"SL-CBO", "CBO", "CBO with the larger λ"} {
			rates := figure.Curve{Label: label, Style: figure.Dots, Colour: figure.Distinct(i)}
			efforts := rates
			for _, row := range t.Rows {
				if row.Particles == particles {
					x, o := float64(len(rates.X))+0.2*float64(i-1), outcomes(row)[i]
					rates, efforts = withEstimate(rates, x, o.SuccessRate), withEstimate(efforts, x, o.SuccessfulIterations)
				}
			}
			rate.Curves, effort.Curves = append(rate.Curves, rates), append(effort.Curves, efforts)
		}
		panels = append(panels, rate, effort)
	}
	l.addFigure("d20", panels...)
}

func withEstimate(c figure.Curve, x float64, e estimate.Estimate) figure.Curve {
	c.X, c.Y, c.Low, c.High = append(c.X, x), append(c.Y, e.Value), append(c.Low, e.Low), append(c.High, e.High)
	return c
}
