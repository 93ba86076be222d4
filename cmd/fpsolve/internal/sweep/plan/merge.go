package plan

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/internal/check"
)

func (c Commands) prepareMerge(r *settings.Reader) (job.Job, error) {
	for _, spec := range r.Specs() {
		if spec.Role == option.Setting && r.Source(spec.Name) == option.FromFlag {
			return job.Job{}, &check.Error{Name: spec.Name, Want: "cannot be given together with --merge, which takes its settings from the shards"}
		}
	}
	var whole *plan
	var shards []sweep.Shard
	rows := sweep.Rows{}
	for _, dir := range r.Texts("merge") {
		part, err := c.storedPlan(dir)
		if err != nil {
			return job.Job{}, fmt.Errorf("--merge: %v", err)
		}
		shards = append(shards, part.shard)
		part.Set("deal", nil)
		part.Set("shard", nil)
		part.advice = nil
		whole = cmp.Or(whole, part)
		if difference := whole.difference(part); difference != "" {
			return job.Job{}, fmt.Errorf("--merge: %s holds another sweep than %s: %s", dir, r.Texts("merge")[0], difference)
		}
		if err := whole.loadRows(rows, dir); err != nil {
			return job.Job{}, err
		}
	}
	whole.points = sweep.Shard{Index: 1, Count: 1}.Points(whole.grid)
	if err := whole.missingShards(rows, shards); err != nil {
		return job.Job{}, err
	}
	for _, name := range option.Names(settings.OutputFlags()) {
		whole.Set(name, r.Get(name))
	}
	r.Values, r.Inputs = whole.Values, whole.Inputs
	return job.Job{Run: func(_ context.Context, env job.Env) (*report.Report, error) {
		env.Console.Warn(whole.advice...)
		return whole.report(rows, nil)
	}}, nil
}

// missingShards names the shards that have the missing points, in the finest division among those given.
func (p *plan) missingShards(rows sweep.Rows, given []sweep.Shard) error {
	points := p.missing(rows)
	if len(points) == 0 {
		return nil
	}
	finest := slices.MaxFunc(given, func(a, b sweep.Shard) int { return a.Count - b.Count })
	owner, missing := finest.Owners(p.grid), map[int]bool{}
	for _, point := range points {
		missing[owner(point)] = true
	}
	var names []string
	for _, index := range slices.Sorted(maps.Keys(missing))[:min(len(missing), 20)] {
		names = append(names, fmt.Sprintf("%d/%d", index, finest.Count))
	}
	advice := strings.Join(names, ", ")
	if finest.Deal == sweep.InTurn || slices.ContainsFunc(given, func(s sweep.Shard) bool { return s.Deal != finest.Deal }) {
		advice += ", with --deal " + string(finest.Deal)
	}
	return fmt.Errorf("--merge lacks %d of %d points: add or finish the shards %s", len(points), len(p.points), advice)
}
