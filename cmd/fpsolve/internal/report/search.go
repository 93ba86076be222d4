package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/particle/optimize"
)

// numberedRun is a row of runs.csv.
type numberedRun struct {
	Number int `json:"run"`
	optimize.Run
}

// historyRow is a row of history.csv.
type historyRow struct {
	Number int `json:"run"`
	optimize.Sample
}

// Search reports the result of [optimize.Minimize].
func (s Subject) Search(p optimize.Problem, result *optimize.Result) *Report {
	var runs []numberedRun
	var history []historyRow
	unknown := slices.Repeat([]float64{math.NaN()}, p.Dim) // so that every row has all columns
	for i, run := range result.Runs {
		if run.X == nil {
			run.X = unknown
		}
		if run.Consensus == nil {
			run.Consensus = unknown
		}
		runs = append(runs, numberedRun{i + 1, run})
		for _, sample := range run.History {
			history = append(history, historyRow{i + 1, sample})
		}
	}
	return &Report{
		Fields:   record.Object{{Name: "runs", Value: result.Runs}, {Name: "best", Value: result.Best}, {Name: "success_rate", Value: result.SuccessRate}},
		Print:    func(page *table.Page) { s.printSearch(page, runs, result) },
		Files:    []folder.File{csvFile(RunsFile, slices.Values(runs)), csvFile(HistoryFile, slices.Values(history))},
		Warnings: result.Warnings,
	}
}

func (s Subject) printSearch(page *table.Page, runs []numberedRun, result *optimize.Result) {
	page.Title("%s", s.describe())
	printRows(page, runs, 21, []column[numberedRun]{
		{"run", false, func(run numberedRun) string { return strconv.Itoa(run.Number) }},
		{"value", false, func(run numberedRun) string { return table.Digits(run.Value, 7) }},
		{"iterations", false, func(run numberedRun) string { return strconv.Itoa(run.Iterations) }},
		{"evaluations", false, func(run numberedRun) string { return strconv.Itoa(run.Evaluations) }},
		{"stop", false, func(run numberedRun) string { return string(run.Stop) }},
		{"restarts", true, func(run numberedRun) string { return strconv.Itoa(run.Restarts) }},
		{"x", true, func(run numberedRun) string { return listOf(run.X) }},
	}, RunsFile)
	if result.Best.X == nil {
		return
	}
	facts := [][]string{{"best value", table.Digits(result.Best.Value, 10)}}
	const perLine, mostShown = 5, 50
	for i := 0; i < len(result.Best.X); i += perLine {
		if i == mostShown && !page.Full {
			facts = append(facts, []string{"", "and more: see --full or --json"})
			break
		}
		line := result.Best.X[i:min(i+perLine, len(result.Best.X))]
		label := fmt.Sprintf("at x%d…x%d", i+1, i+len(line))
		if len(line) == 1 {
			label = fmt.Sprintf("at x%d", i+1)
		}
		facts = append(facts, []string{label, listOf(line)})
	}
	if rate := result.SuccessRate; !math.IsNaN(rate) {
		facts = append(facts, []string{"success rate", fmt.Sprintf("%.0f of %d runs within %v of the minimiser", rate*float64(len(runs)), len(runs), optimize.SuccessRadius)})
	}
	page.Facts(facts)
}
