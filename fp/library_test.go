package fp_test

import (
	"encoding/json"
	"fmt"
	"sync/atomic"
	"testing"

	"fpsolve/fp"
)

func TestDiscardSnapshotsChangesNothingElse(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 0.3 })
	for _, s := range []fp.Settings{{Tol: 1e-3}, {Cells: 100}} {
		s.Snapshots, s.Points, s.Radii, s.Observables = []float64{0.1}, []float64{0, 1}, []float64{0.1}, []fp.Observable{indicator(0.2, 1)}
		kept := solve(t, p, s)
		s.DiscardSnapshots = true
		discarded := solve(t, p, s)
		if len(kept.Snapshots) != 3 || len(discarded.Snapshots) != 0 {
			t.Fatalf("%d snapshots if kept, and %d if not", len(kept.Snapshots), len(discarded.Snapshots))
		}
		text := func(r fp.Result) string { // in which NaN equals NaN
			blowup := *r.Blowup
			r.Blowup, r.Snapshots = nil, nil
			return fmt.Sprintf("%+v %+v", r, blowup)
		}
		if got, want := text(*discarded), text(*kept); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestUndefinedNumbersMarshalAsNull(t *testing.T) {
	p := problem(func(p *fp.Problem) { p.Mass, p.Time = 12, 0.3 })
	result := solve(t, p, fp.Settings{Cells: 100, Times: ends, Points: []float64{0, 1}, Radii: []float64{1}, Observables: []fp.Observable{indicator(0, 1)}})
	text, err := json.Marshal(map[string]any{
		"result": result, "copy": *result, "profile": result.Profiles[1], "ball": result.Balls[0], "observed": result.Observed[0],
	})
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		Result, Copy struct {
			Series []map[string]any
			Blowup map[string]any
		}
		Profile        struct{ F []any }
		Ball, Observed struct{ Error []any }
	}
	if err := json.Unmarshal(text, &got); err != nil {
		t.Fatal(err)
	}
	row := got.Result.Series[1]
	values := fmt.Sprint(row["V"], row["V_error"], row["max"], got.Copy.Blowup["time"], got.Copy.Blowup["exact"], got.Profile.F, got.Ball.Error, got.Observed.Error)
	want := fmt.Sprint(last(result).V, nil, nil, result.Blowup.Time, nil, []any{nil, result.Profiles[1].F[1]}, []any{nil, nil}, []any{nil, nil})
	if values != want {
		t.Errorf("got %s, want %s, in %s", values, want, text)
	}
}

func TestPanicInACallbackReachesTheCaller(t *testing.T) {
	for name, plant := range map[string]func(p *fp.Problem, s *fp.Settings, call func()){
		"H": func(p *fp.Problem, _ *fp.Settings, call func()) {
			p.H = fp.CoefficientOf(func(_, _ float64) float64 { call(); return 1 })
		},
		"objective": func(p *fp.Problem, _ *fp.Settings, call func()) {
			p.Objective = fp.FunctionOf(func(x float64) float64 { call(); return wells(x) })
		},
		"observable": func(_ *fp.Problem, s *fp.Settings, call func()) {
			s.Observables = append(s.Observables, observable(func(x, _, _ float64) float64 { call(); return x }))
		},
	} {
		for _, threads := range []int{1, 2} {
			t.Run(fmt.Sprint(name, " on ", threads), func(t *testing.T) {
				p, s := smoothCases["moving, kq"], fp.Settings{Threads: threads}
				// The panic waits for the first step, so that it comes from the runs and not from the checks of the input.
				var running atomic.Bool
				s.Observables = []fp.Observable{func(dst, _, _ []float64, t float64) {
					if clear(dst); t > 0 {
						running.Store(true)
					}
				}}
				plant(&p, &s, func() {
					if running.Load() {
						panic(name)
					}
				})
				defer func() {
					if got := recover(); got != name {
						t.Errorf("recovered %v", got)
					}
				}()
				_, err := fp.Solve(t.Context(), p, s)
				t.Errorf("Solve returned %v", err)
			})
		}
	}
}
