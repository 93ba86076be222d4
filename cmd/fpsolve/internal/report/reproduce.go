package report

import (
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/reproduce"
	"fpsolve/cmd/fpsolve/internal/table"
)

// ExperimentList reports the names of the experiments.
func ExperimentList() *Report {
	experiments := reproduce.List()
	return &Report{
		Fields: record.Object{{Name: "experiments", Value: experiments}},
		Print: func(page *table.Page) {
			var rows [][]string
			for _, e := range experiments {
				rows = append(rows, []string{e.Name, e.Title})
			}
			page.Facts(rows)
			page.Line("Run one, or all, with: fpsolve reproduce NAME [--quick] --out DIR")
		},
	}
}

// Experiments reports the result of [reproduce.Run].
func (s Subject) Experiments(reports []*reproduce.Report) *Report {
	result := &Report{Fields: record.Object{{Name: "experiments", Value: reports}}}
	for _, experiment := range reports {
		result.Files = append(result.Files, experiment.Files()...)
	}
	result.Print = func(page *table.Page) {
		for _, experiment := range reports {
			experiment.Print(page)
		}
		if !s.Has("out") {
			page.Line("With --out DIR, the tables, figures and case files are written too.")
		}
	}
	return result
}
