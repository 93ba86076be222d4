package plan

import (
	"fmt"
	"path/filepath"
	"strings"

	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/inputs"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/output"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/internal/check"
)

// Name is the command that a sweep's case file names.
const Name = "sweep"

// storedPlan reads the sweep that a folder holds.
func (c Commands) storedPlan(dir string) (*plan, error) {
	file, err := inputs.ReadCase(filepath.Join(dir, folder.Case))
	if err != nil {
		return nil, err
	}
	if file.Command != Name {
		return nil, fmt.Errorf("%s does not hold a sweep", dir)
	}
	r := settings.NewReader(c.Flags())
	r.Override("out", dir)
	if err := r.Load(file); err != nil {
		return nil, err
	}
	return c.newPlan(r)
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

// resume loads the finished points from --out, unless that holds something else. With --force it loads only those
// of an earlier attempt to replace the result there with this same sweep.
func (p *plan) resume(c console.Console, rows sweep.Rows) error {
	dir := p.Text("out")
	if !p.Switch("force") {
		return p.resumeFrom(c, rows, dir)
	}
	if attempt := folder.ForUnfinished(dir); attempt != dir && p.resumeFrom(c, rows, attempt) != nil {
		clear(rows)
	}
	return nil
}

func (p *plan) resumeFrom(c console.Console, rows sweep.Rows, dir string) error {
	occupied := folder.Vacant(dir, report.SweepFile, sweep.JournalFile)
	if occupied == nil {
		return nil
	}
	stored, err := p.sweepable.storedPlan(dir)
	if err != nil {
		return occupied
	}
	if p.Has("shard") && !p.dealGiven { // a shard keeps the points that it began with
		p.Set("deal", stored.Get("deal"))
		p.choosePoints()
	}
	if difference := p.difference(stored); difference != "" {
		return &check.Error{Name: "out", Value: dir,
			Want: "holds a different sweep (" + difference + "); choose another folder, or start anew with --force"}
	}
	if err := p.loadRows(rows, dir); err != nil {
		return err
	}
	fmt.Fprintf(c.Stderr, "fpsolve: resuming: %d of %d points are done\n", len(rows), len(p.points))
	return nil
}

func (p *plan) loadRows(rows sweep.Rows, dir string) error {
	writer, err := rows.Load(dir)
	if writer != "" && writer != report.Version {
		p.advice = append(p.advice, fmt.Sprintf("the points in %s were computed by fpsolve %s", dir, writer))
	}
	return err
}

// openFolder writes the case file and a journal of the points so far, beside any finished result in --out.
// Writing the result removes the journal.
func (p *plan) openFolder(c console.Console, rows sweep.Rows) (*sweep.Journal, error) {
	if !p.Has("out") || len(rows) > 0 && len(p.missing(rows)) == 0 {
		return nil, nil
	}
	dir := folder.ForUnfinished(p.Text("out"))
	journal := folder.File{Name: sweep.JournalFile, Write: rows.WriteJournal}
	if err := output.Store(c, dir, p.CaseFile(Name), append(p.Inputs.Copies(), journal)); err != nil {
		return nil, err
	}
	return sweep.OpenJournal(dir)
}
