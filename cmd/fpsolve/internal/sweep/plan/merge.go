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
	rows, shards := sweep.Rows{}, 1
	for _, dir := range r.Texts("merge") {
		part, err := c.storedPlan(dir)
		if err != nil {
			return job.Job{}, fmt.Errorf("--merge: %v", err)
		}
		shard, _ := sweep.ParseShard(part.Text("shard")) // storedPlan has checked it
		shards = max(shards, shard.Count)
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
	if err := missingShards(whole.points, rows, shards); err != nil {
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

func missingShards(points []int, rows sweep.Rows, shards int) error {
	missing, count := map[int]bool{}, 0
	for _, point := range points {
		if rows[point] == nil {
			missing[point%shards+1] = true
			count++
		}
	}
	if count == 0 {
		return nil
	}
	var names []string
	for _, index := range slices.Sorted(maps.Keys(missing))[:min(len(missing), 20)] {
		names = append(names, fmt.Sprintf("%d/%d", index, shards))
	}
	return fmt.Errorf("--merge lacks %d of %d points: add or finish the shards %s", count, len(points), strings.Join(names, ", "))
}
