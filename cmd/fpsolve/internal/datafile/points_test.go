package datafile

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var pointFiles = []struct {
	text string
	dim  int
	want string // the rows, or a part of the error
}{
	{"0.5 1\n-2 3\n", 2, "[[0.5 1] [-2 3]]"},
	{"0.5,1,2\n", 0, "[[0.5 1 2]]"},
	{"x\n0.5\n-2\n", 1, "[[0.5] [-2]]"},
	{"0.5\n-2\n", 0, "[[0.5] [-2]]"},
	{"0,5\n-2,25\n", 1, "[[0.5] [-2.25]]"},
	{"a;b\n0,5;1\n-2;3\n", 0, "[[0.5 1] [-2 3]]"},
	{",a,b\n0,0.5,1\n1,-2,3\n", 0, "[[0.5 1] [-2 3]]"},
	{"\"V1\" \"V2\"\n\"1\" 0.5 1\n\"2\" -2 3\n", 2, "[[0.5 1] [-2 3]]"},
	{"x2,x1,value,stop\n1,0.5,9,variance\n3,-2,8,time\n", 2, "[[0.5 1] [-2 3]]"},
	{"0,1\n0.5,1.0\n-2.0,3.5\n", 2, "[[0.5 1] [-2 3.5]]"},
	{"x0,x1\n0.5,1\n-2,3\n", 2, "[[0.5 1] [-2 3]]"},
	{"0.5 1\n-2 3\n", 3, ":1: the rows have 2 numbers each, but the dimension is 3"},
	{"0.5 1\n-2 inf\n", 2, `:2: "inf" in column 2`},
}

func TestReadPoints(t *testing.T) {
	for _, c := range pointFiles {
		points, err := ReadPoints(filepath.Join(folderWith(t, "start.txt", c.text), "start.txt"), c.dim)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(points.Rows)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q in dimension %d: got %s, want %s", c.text, c.dim, got, c.want)
		}
	}
}

func FuzzParsePoints(f *testing.F) {
	for _, c := range pointFiles {
		f.Add(c.text, uint8(c.dim))
	}
	f.Fuzz(func(t *testing.T, text string, dim uint8) {
		rows, _, err := parsePoints(text, int(dim))
		if err == nil && len(rows) == 0 {
			t.Error("no points and no error")
		}
		for _, row := range rows {
			if len(row) == 0 || dim > 0 && len(row) != int(dim) || slices.ContainsFunc(row, math.IsNaN) {
				t.Errorf("row %v in dimension %d", row, dim)
			}
		}
	})
}
