package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/internal/panics"
)

var specs = []option.Spec{
	{Name: "alpha"}, {Name: "mass"}, {Name: "bins", Kind: option.Integer},
	{Name: "initial", Kind: option.Text}, {Name: "domain", Kind: option.Numbers},
}

func TestAxes(t *testing.T) {
	for text, want := range map[string]string{
		"alpha=0.1:0.5:5":               "[0.1 0.2 0.3 0.4 0.5]",
		"alpha=-0.3:0.1:5":              "[-0.3 -0.2 -0.1 0 0.1]",
		"alpha=3:2:3":                   "[3 2.5 2]",
		"alpha=2:2:1":                   "[2]",
		"mass=1e-6:100:5:log":           "[1e-06 0.0001 0.01 1 100]",
		"mass = 1, 2.5":                 "[1 2.5]",
		"bins=100:1e3:3:log":            "[100 316 1000]",
		"initial=normal(0,1),x>0 ? 1:0": "[normal(0,1) x>0 ? 1:0]",
		"domain=[-1,1],[-2,2]":          "[[-1 1] [-2 2]]",
	} {
		g, err := ParseGrid([]string{text}, specs)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := fmt.Sprint(g[0].Values); got != want {
			t.Errorf("%s gave %s, want %s", text, got, want)
		}
	}
}

func TestBadAxes(t *testing.T) {
	for text, want := range map[string]string{
		"alpha":                        "NAME=a:b:n",
		"alpah=1":                      "the nearest is alpha",
		"alpha=":                       "valid values",
		"domain=-1,1":                  "pairs in brackets",
		"alpha=1:2":                    "a:b:n, for n values",
		"alpha=1:2:0.5":                "whole number",
		"alpha=1:2:1":                  "not a step",
		"alpha=0:1:3:log":              "above 0",
		"alpha=1 alpha=2":              "second time",
		"alpha=1:2:1e18":               "1e6 points",
		"alpha=1:2:1001 mass=1:2:1000": "1e6 points",
	} {
		if _, err := ParseGrid(strings.Fields(text), specs); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestShardsCoverEachPointOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, n := rapid.IntRange(2, 9).Draw(t, "m"), rapid.IntRange(2, 9).Draw(t, "n")
		g, err := ParseGrid([]string{fmt.Sprintf("alpha=1:%d:%[1]d", m), fmt.Sprintf("mass=1:%d:%[1]d", n)}, specs)
		if err != nil {
			t.Fatal(err)
		}
		var points []int
		deal := rapid.SampledFrom([]Deal{Balanced, InTurn}).Draw(t, "deal")
		for i, count := 1, rapid.IntRange(1, 100).Draw(t, "shards"); i <= count; i++ {
			points = append(points, Shard{i, count, deal}.Points(g)...)
		}
		if slices.Sort(points); len(points) != m*n {
			t.Fatalf("the shards have the points %v", points)
		}
		for i, point := range points {
			if want := []any{float64(i/n + 1), float64(i%n + 1)}; !slices.Equal(g.At(point), want) {
				t.Fatalf("point %d is %v, want %v", point, g.At(point), want)
			}
		}
	})
}

// Whichever value of whichever axis is the slow one, no shard may get much more than its share of it.
func TestShardsShareEveryValue(t *testing.T) {
	for _, lengths := range [][]int{{8, 4}, {4, 8}, {16, 2}, {12, 6}, {8, 4, 4}, {8, 2, 2}, {8, 4, 3}, {16, 16}} {
		var g Grid
		for _, n := range lengths {
			axis := Axis{}
			for i := range n {
				axis.Values = append(axis.Values, i)
			}
			g = append(g, axis)
		}
		for _, count := range []int{2, 3, 4, 8} {
			for index := 1; index <= count; index++ {
				taken := map[[2]any]int{}
				for _, point := range (Shard{index, count, Balanced}).Points(g) {
					for axis, value := range g.At(point) {
						key := [2]any{axis, value}
						if taken[key]++; taken[key] > (g.Size()/lengths[axis]+count-1)/count+1 {
							t.Fatalf("of %v, shard %d/%d has %d points with value %v of axis %d", lengths, index, count, taken[key], value, axis)
						}
					}
				}
			}
		}
	}
}

func TestJournalSurvivesATornLine(t *testing.T) {
	dir := t.TempDir()
	first, last := Row{"point": 0.0, "V": 0.1, "seed": 1<<62 + 1}, Row{"point": 2.0, "V": nil, "message": "a\nb"}
	if err := os.WriteFile(filepath.Join(dir, JournalFile), append(first.line(), "\n{\"point\": 1, \"V\": 0."...), 0o666); err != nil {
		t.Fatal(err)
	}
	journal, err := OpenJournal(dir)
	if err != nil {
		t.Fatal(err)
	}
	rows := Rows{}
	err = errors.Join(journal.Add(last), journal.Close())
	if _, errLoad := rows.Load(dir); err != nil || errLoad != nil || !reflect.DeepEqual(rows, Rows{0: first, 2: last}) {
		t.Errorf("got %v, %v, %v", rows, err, errLoad)
	}
}

func TestRunStopsWhenRowsCannotBeKept(t *testing.T) {
	full, calls := errors.New("disk full"), 0
	err := Run(t.Context(), make([]int, 1000), 2, func(context.Context, int) Row { return Row{} }, func(int, Row) error {
		calls++
		return full
	})
	if err != full || calls > 2 {
		t.Errorf("got %v after %d rows", err, calls)
	}
}

func TestAPanicStopsASweepAndKeepsItsRows(t *testing.T) {
	var kept []int
	compute := func(_ context.Context, point int) Row { return Row{"inverse": 1 / point} }
	err := Run(t.Context(), []int{2, 1, 0, 3}, 1, compute, func(point int, _ Row) error {
		kept = append(kept, point)
		return nil
	})
	if !errors.Is(err, panics.ErrInternal) || !slices.Equal(kept, []int{2, 1}) {
		t.Errorf("kept %v, with %v", kept, err)
	}
}
