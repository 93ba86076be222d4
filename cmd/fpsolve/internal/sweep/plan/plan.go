// Package plan checks a sweep, runs its points, and resumes and merges its folders.
package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/job"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/settings"
	"fpsolve/cmd/fpsolve/internal/sweep"
	"fpsolve/internal/check"
)

// plan is a checked sweep. Its reader holds the settings that all points share, as they are recorded.
type plan struct {
	*settings.Reader
	sweepable Commands
	of        Swept
	given     *option.Values // the shared settings as the user gave them; points start from these
	grid      sweep.Grid
	constants []option.Spec // those of the formulas that the grid varies; each hides a flag of its name
	points    []int         // of this shard
	shard     sweep.Shard
	dealGiven bool
	threads   int
	advice    []string // warnings for now, which a resumed or merged sweep need not repeat
}

func (c Commands) newPlan(r *settings.Reader) (*plan, error) {
	p := &plan{Reader: r, sweepable: c, of: c.find(r.Text("of")), threads: r.Integer("threads")}
	specs := slices.Concat(c.ownFlags(), option.Without(p.of.Flags, "threads"))
	for _, foreign := range option.Without(r.Specs(), append(option.Names(specs), "threads")...) {
		if r.Given(foreign.Name) {
			return nil, &check.Error{Name: foreign.Name, Want: "is not a flag of " + p.of.Name + ", the command in --of"}
		}
	}
	var errShard error
	p.shard, errShard = sweep.ParseShard(r.Text("shard"))
	if err := cmp.Or(p.readGrid(), errShard); err != nil {
		return nil, err
	}
	p.settleDeal()
	p.choosePoints()
	p.given = r.For(p.of.Flags)
	sample, err := p.validPoint()
	if err != nil {
		return nil, err
	}
	p.advice = sample.Warnings
	if !p.grid.Varies("initial") {
		p.Reading = sample.Reading
	}
	if r.Has("at") || r.Has("every") {
		p.advice = append(p.advice, "a sweep reports only the final time; for other times use --vary time=a,b,c")
	}
	r.Values = r.For(specs)
	p.recordShared(sample)
	return p, nil
}

// settleDeal records how a shard gets its points. A case file with a shard and no deal was written for dealing in turn.
func (p *plan) settleDeal() {
	p.dealGiven = p.Given("deal")
	switch {
	case !p.Has("shard"):
		p.Set("deal", nil)
	case p.Source("shard") == option.FromCase:
		p.Fill("deal", string(sweep.InTurn))
	}
}

func (p *plan) choosePoints() {
	p.shard.Deal = sweep.Deal(p.Text("deal"))
	p.points = p.shard.Points(p.grid)
}

func (p *plan) readGrid() error {
	if len(p.Texts("vary")) == 0 {
		return &check.Error{Name: "vary", Want: "is needed, as in --vary mass=1:12:12"}
	}
	variable := option.Without(p.of.Flags, append(option.Names(settings.OutputFlags()), "at", "every", "snapshots", "x", "observe", "param")...)
	var err error
	if p.constants, err = p.variedConstants(); err != nil {
		return err
	}
	if p.grid, err = sweep.ParseGrid(p.Texts("vary"), slices.Concat(p.constants, variable)); err != nil {
		return err
	}
	for _, axis := range p.grid {
		if p.Source(axis.Spec.Name) == option.FromFlag && !p.isConstant(axis.Spec.Name) {
			return &check.Error{Name: axis.Spec.Name, Want: "is also in --vary; leave one out"}
		}
		for i := 0; axis.Spec.Path && i < len(axis.Values); i++ {
			axis.Values[i] = p.Resolve("vary", axis.Spec, axis.Values[i].(string))
		}
	}
	return nil
}

// prepareAt prepares the swept command at one point.
func (p *plan) prepareAt(point, threads int) (*settings.Reader, job.Job, error) {
	r := &settings.Reader{Values: p.given.For(p.of.Flags), Inputs: p.Inputs}
	r.Override("threads", threads)
	r.Set("out", nil) // a point writes no files, so it need keep no densities
	for i, value := range p.grid.At(point) {
		if name := p.grid[i].Spec.Name; p.isConstant(name) {
			r.SetConstant(name, value.(float64))
		} else {
			r.Override(name, value)
		}
	}
	if p.grid.Varies("initial") && r.Given("mass") { // it was meant for these data, wherever it stands
		r.Override("mass", r.Get("mass"))
	}
	if err := r.Settle(); err != nil {
		return r, job.Job{}, err
	}
	work, err := p.of.Prepare(r)
	return r, work, exit.AsBadInput(cmp.Or(err, work.Memory.Check()))
}

// validPoint looks for a point with valid settings. Without one the whole sweep is bad input.
func (p *plan) validPoint() (*settings.Reader, error) {
	const (
		tries  = 1000
		stride = 1_000_003 // a prime above any size, so that no point comes twice
	)
	var first error
	for i, size := 0, p.grid.Size(); i < min(size, tries); i++ {
		r, _, err := p.prepareAt(i*stride%size, 1)
		if err == nil {
			return r, nil
		}
		first = cmp.Or(first, fmt.Errorf("%s", r.Explain(err)))
	}
	return nil, first
}

// recordShared takes from one point's settings those that hold for all, and points to the copies of data files.
func (p *plan) recordShared(sample *settings.Reader) {
	for _, spec := range p.of.Flags {
		differs := p.Get(spec.Name) == settings.OwnMass || spec.Deferred && sample.Formula(spec.Name) != "" // from point to point
		if spec.Role == option.Setting && !differs {
			p.Set(spec.Name, sample.Get(spec.Name))
		}
	}
	vary := slices.Clone(p.Texts("vary"))
	for i, axis := range p.grid {
		if p.isConstant(axis.Spec.Name) {
			p.DropConstant(axis.Spec.Name)
			continue
		}
		p.Set(axis.Spec.Name, nil)
		if axis.Spec.Name == "sigma" {
			p.Set("sigma2", nil)
		}
		if axis.Spec.Name == "radial" && sample.Reading != "" {
			p.Fill("mass", nil) // a data file has another in each dimension
		}
		if axis.Spec.Name == "initial" {
			p.Fill("mass", nil) // each data file has its own
			p.Fill("domain", nil)
			vary[i] = "initial=" + strings.Join(p.copiesOf(axis.Values), ",")
		}
	}
	if p.Has("out") {
		p.Set("vary", vary)
		if p.Has("initial") {
			p.Set("initial", p.Inputs.CopyName(p.Text("initial")))
		}
	}
}

// copiesOf reads the data files among some initial data, and names them as in the result folder.
func (p *plan) copiesOf(values []any) []string {
	names := make([]string, len(values))
	for i, value := range values {
		text := value.(string)
		if !settings.IsInitialExpression(text) {
			_, _ = p.Inputs.Density(text) // the points that use a broken file report it
		}
		names[i] = p.Inputs.CopyName(text)
	}
	return names
}
