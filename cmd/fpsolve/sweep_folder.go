package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/internal/check"
)

// storedPlan reads the sweep that a folder holds.
func storedPlan(cmd *command, dir string, c console) (*plan, error) {
	file, err := readCase(filepath.Join(dir, folder.Case))
	if err != nil {
		return nil, err
	}
	if file.Command != cmd.name {
		return nil, fmt.Errorf("%s does not hold a sweep", dir)
	}
	r := newRequest(cmd, c)
	r.Override("out", dir)
	if err := r.Load(file); err != nil {
		return nil, err
	}
	return newPlan(r)
}

// difference says how another sweep differs from this one, or returns "".
func (p *plan) difference(other *plan) string {
	for _, spec := range p.Specs() {
		ours, theirs := p.Get(spec.Name), other.Get(spec.Name)
		if spec.Role == option.Setting && option.Format(ours) != option.Format(theirs) {
			return strings.ReplaceAll(fmt.Sprintf("%s is %.80s there, and %.80s here", spec.Name, option.Format(theirs), option.Format(ours)), "<nil>", "not given")
		}
	}
	return ""
}

// resume loads the finished points from --out, unless that holds something else.
func (p *plan) resume(rows sweep.Rows) error {
	dir := p.Text("out")
	occupied := folder.Vacant(dir, sweepFile, sweep.JournalFile)
	if occupied == nil {
		return nil
	}
	stored, err := storedPlan(p.command, dir, p.console)
	if err != nil {
		return occupied
	}
	if difference := p.difference(stored); difference != "" {
		return &check.Error{Name: "out", Value: dir,
			Want: "holds a different sweep (" + difference + "); choose another folder, or start anew with --force"}
	}
	if err := p.loadRows(rows, dir); err != nil {
		return err
	}
	fmt.Fprintf(p.stderr, "fpsolve: resuming: %d of %d points are done\n", len(rows), len(p.points))
	return nil
}

func (p *plan) loadRows(rows sweep.Rows, dir string) error {
	writer, err := rows.Load(dir)
	if writer != "" && writer != version {
		p.warn(fmt.Sprintf("the points in %s were computed by fpsolve %s", dir, writer))
	}
	return err
}

// openFolder leaves in --out the case file and a journal of the points so far. Writing the result removes the journal.
func (p *plan) openFolder(rows sweep.Rows) (*sweep.Journal, error) {
	dir := p.Text("out")
	if dir == "" {
		return nil, nil
	}
	if p.Switch("force") { // first, so that no kill leaves the old rows beside the new case file
		if err := folder.Remove(dir, folder.Listed(dir)); err != nil {
			return nil, err
		}
	}
	journal := folder.File{Name: sweep.JournalFile, Write: rows.WriteJournal}
	if err := p.store(append(p.inputs.copies(), journal)); err != nil {
		return nil, err
	}
	return sweep.OpenJournal(dir)
}

// stillOwnsFolder catches sweeps that were started at the same moment with one --out, as shards can be by mistake.
func (p *plan) stillOwnsFolder() error {
	if !p.Has("out") {
		return nil
	}
	text, err := os.ReadFile(filepath.Join(p.Text("out"), folder.Case))
	if err == nil && !bytes.HasSuffix(text, p.caseFile()) {
		return fmt.Errorf("another run has taken over %s; give each shard its own --out", p.Text("out"))
	}
	return nil
}

func prepareMerge(r *request) (job, error) {
	for _, spec := range r.Specs() {
		if spec.Role == option.Setting && r.Source(spec.Name) == option.FromFlag {
			return nil, &check.Error{Name: spec.Name, Want: "cannot be given together with --merge, which takes its settings from the shards"}
		}
	}
	var whole *plan
	rows, shards := sweep.Rows{}, 1
	for _, dir := range r.Texts("merge") {
		part, err := storedPlan(r.command, dir, r.console)
		if err != nil {
			return nil, fmt.Errorf("--merge: %v", err)
		}
		shard, _ := sweep.ParseShard(part.Text("shard")) // storedPlan has checked it
		shards = max(shards, shard.Count)
		part.Set("shard", nil)
		whole = cmp.Or(whole, part)
		if difference := whole.difference(part); difference != "" {
			return nil, fmt.Errorf("--merge: %s holds another sweep than %s: %s", dir, r.Texts("merge")[0], difference)
		}
		if err := part.loadRows(rows, dir); err != nil {
			return nil, err
		}
	}
	whole.points = sweep.Shard{Index: 1, Count: 1}.Points(whole.grid)
	if err := missingShards(whole.points, rows, shards); err != nil {
		return nil, err
	}
	for _, name := range option.Names(outputFlags()) {
		whole.Set(name, r.Get(name))
	}
	r.Values, r.inputs = whole.Values, whole.inputs
	return func(context.Context) (*report, error) { return whole.report(rows, nil) }, nil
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
