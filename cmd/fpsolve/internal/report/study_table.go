package report

import (
	"fmt"
	"math"
	"strconv"

	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/compare"
	"fpsolve/fp"
)

func printRefinement(page *table.Page, study *compare.Study) {
	printLevels(page, "Refining the particles", study.ByParticles)
	page.Line("Observed rate of the scatter: N^%s; sampling alone gives N^-0.5.", table.Digits(study.SamplingRate, 2))
	printLevels(page, "Refining the bins", study.ByBins)
	if math.IsNaN(study.BinsRate) {
		page.Line("No rate in the bins: their error does not stand out of the sampling error.")
	} else {
		page.Line("Observed rate of the distance: bins^%s.", table.Digits(study.BinsRate, 2))
	}
}

func printLevels(page *table.Page, title string, levels []compare.Level) {
	var rows [][]string
	for _, l := range levels {
		rows = append(rows, []string{strconv.Itoa(l.Particles), strconv.Itoa(l.Bins),
			table.Digits(l.Scatter, 2), table.Digits(l.Distance, 2), table.Digits(l.VError, 2)})
	}
	page.Title("%s", title)
	page.Table([]string{"particles", "bins", "scatter of one run", "distance W1", "relative error of V"}, rows)
}

func printParticleBlowup(page *table.Page, b *compare.ParticleBlowup, equation *fp.Blowup) {
	if b == nil {
		if equation != nil {
			page.Line("No blow-up time from the particles alone: that needs kq or cbo with the drift −λy, and a ball that fills during the run.")
		}
		return
	}
	var rows [][]string
	for _, l := range b.Levels {
		rows = append(rows, []string{strconv.Itoa(l.Particles), strconv.Itoa(l.Bins), table.Digits(l.Radius, 3), table.Measured(l.Time, l.StandardError)})
	}
	if rows != nil {
		page.Title("Blow-up from the particles alone")
		page.Table([]string{"particles", "bins", "radius", "the ball fills at"}, rows)
	}
	if math.IsNaN(b.Time) {
		return
	}
	line := fmt.Sprintf("particle_blowup is %s, extrapolated in radius^%s.", table.Measured(b.Time, b.Error), table.Digits(b.Order, 2))
	if equation != nil {
		line += " The equation has " + table.Measured(equation.Time, equation.Error) + "."
	}
	page.Line("%s", line)
}
