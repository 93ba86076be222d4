package datafile

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
)

// Of a mass of 4, 1.5 has gone into a condensate at 0.3 by t = 0.5.
const (
	lastCells     = "0.5,-1,0.25,0.4\n0.5,0.25,0.375,12\n0.5,0.375,1,0.8\n"
	resultCells   = "t,x_left,x_right,f\n0,-1,0,2\n0,0,1,2\n" + lastCells
	resultSummary = `{"series": [{"t": 0, "mass": 4, "center": 0, "condensate": 0},
		{"t": 0.5, "mass": 4, "max": null, "center": 0.31, "condensate": 1.5},
		{"t": 0.6, "mass": 4, "center": 0.4, "condensate": 2}]}`
)

func TestResultGoesOnWithItsCondensate(t *testing.T) {
	otherRun := strings.ReplaceAll(resultSummary, `"mass": 4`, `"mass": 5`)
	for name, c := range map[string]struct {
		dir, file string
		center    float64
		warnings  int
	}{
		"folder":             {folderWith(t, densityFile, resultCells, summaryFile, resultSummary), "", 0.31, 0},
		"file in its folder": {folderWith(t, densityFile, resultCells, summaryFile, resultSummary), densityFile, 0.31, 0},
		"file alone":         {folderWith(t, densityFile, resultCells), densityFile, 0.3, 1},
		"beside another run": {folderWith(t, densityFile, resultCells, summaryFile, otherRun), densityFile, 0.3, 1},
	} {
		in, err := ReadDensity(filepath.Join(c.dir, c.file))
		if err != nil || in.Mass != 4 || in.Condensate != 1.5 || in.Sinks[0].X != c.center || len(in.Warnings) != c.warnings {
			t.Fatalf("%s: %+v, %v", name, in, err)
		}
		if m, err := in.Density.On(-1, 1); err != nil || math.Abs(m.Between(0.25, 0.375)-0.75) > 1e-15 {
			t.Errorf("%s: %v, %v", name, m, err)
		}
	}
}

func TestLoneStateWarnsOfAnUnseenCondensate(t *testing.T) {
	in, err := ReadDensity(filepath.Join(folderWith(t, "last.csv", "t,x_left,x_right,f\n"+lastCells), "last.csv"))
	if err != nil || in.Mass != 2.5 || len(in.Warnings) != 1 || !strings.Contains(in.Warnings[0], "condensate") {
		t.Errorf("%+v, %v", in, err)
	}
}

func TestFolderWhoseFilesDisagreeIsRefused(t *testing.T) {
	for summary, want := range map[string]string{
		strings.ReplaceAll(resultSummary, "1.5", "1"):   "add up to 3.5",
		strings.ReplaceAll(resultSummary, "0.5", "0.4"): "no row at t = 0.5",
		strings.ReplaceAll(resultSummary, "0.31", "7"):  "beyond the walls",
		resultSummary[:40]: "not the summary",
	} {
		if _, err := ReadDensity(folderWith(t, densityFile, resultCells, summaryFile, summary)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
