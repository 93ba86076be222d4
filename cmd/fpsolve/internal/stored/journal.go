package stored

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pelletier/go-toml/v2"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/sweep"
)

// readUnfinishedSweep makes up for the summary that a sweep has not yet written, from its case file and its journal.
func (r *Result) readUnfinishedSweep() error {
	if !r.Has(sweep.JournalFile) {
		return fmt.Errorf("%s holds no result: it has no %s", r.dir, folder.Summary)
	}
	var keys map[string]any
	r.Read(folder.Case, func(text io.Reader) error { return toml.NewDecoder(text).Decode(&keys) })
	rows := sweep.Rows{}
	if _, err := rows.Load(r.dir); err != nil {
		return err
	}
	var list []record.Object
	for _, point := range slices.Sorted(maps.Keys(rows)) {
		list = append(list, sorted(rows[point]))
	}
	delete(keys, "schema")
	delete(keys, "command")
	summary := record.Object{}.With("settings", sorted(keys)).With("partial", true).With("rows", list)
	if r.err == nil {
		r.Summary, r.err = readObject(bytes.NewReader(record.AppendJSON(nil, summary))) // so that its types are a summary's
		r.Command, r.Settings = "sweep", Object(r.Summary, "settings")
	}
	return r.err
}

func sorted(values map[string]any) record.Object {
	object := record.Object{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		object = append(object, record.Field{Name: name, Value: values[name]})
	}
	return object
}
