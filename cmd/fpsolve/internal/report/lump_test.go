package report

import (
	"math"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
	"fpsolve/fp/marginal"
)

func TestLumpIsReported(t *testing.T) {
	const sentence = "the mass 0.750 ± 0.002 lies within 0.01 of the centre, at a root mean square distance of 0.00120 ± 3e-05."
	lump := &fp.Lump{Radius: 0.01, Mass: 0.75, MassError: 0.002, Width: 0.0012, WidthError: 3e-5}
	printed := func(r *Report) string {
		page := &table.Page{}
		r.Print(page)
		return page.String()
	}
	solve := func(lump *fp.Lump) *Report {
		subject := Subject{Values: settings.NewReader(settings.SolveFlags()).Values}
		return subject.Solution(fp.DefaultProblem(), fp.Settings{}, &fp.Result{Series: []fp.Row{{T: 1}}, Lump: lump})
	}
	number := func(o record.Object, name string) float64 { return o.Get(name).(float64) }
	if r := solve(lump); !strings.Contains(printed(r), sentence) || number(r.Outline, "lump_mass") != 0.75 || number(r.Outline, "lump_width") != 0.0012 {
		t.Errorf("with a lump:\n%s%v", printed(r), r.Outline)
	}
	if r := solve(nil); strings.Contains(printed(r), "lump") || !math.IsNaN(number(r.Outline, "lump_mass")) {
		t.Errorf("without one:\n%s%v", printed(r), r.Outline)
	}
	subject := Subject{Values: settings.NewReader(settings.MarginalFlags()).Values}
	text := printed(subject.Marginals(fp.Settings{}, &marginal.Result{Lump: []*fp.Lump{nil, lump}}))
	if !strings.Contains(text, sentence) || !strings.Contains(text, "x2 has no condensate") || strings.Contains(text, "x1 has") {
		t.Errorf("of marginals:\n%s", text)
	}
}
