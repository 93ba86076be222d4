// Package stored reads back what a result of any release holds: its summary and its tables. It goes by the names of
// keys and columns, and leaves out what it does not find.
package stored

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/internal/panics"
)

// Result is a stored result. A file that cannot be read is taken for empty, and reported by [Result.Err].
type Result struct {
	Summary  record.Object // without the series, which is a table
	Command  string
	Settings record.Object

	dir    string
	open   func(name string) (io.ReadCloser, error)
	tables map[string]*Table
	err    error
}

// Open reads the result in a folder.
func Open(dir string) (*Result, error) {
	if err := folder.Mend(dir); err != nil {
		return nil, err
	}
	r := &Result{dir: dir, open: func(name string) (io.ReadCloser, error) { return os.Open(filepath.Join(dir, name)) }}
	if !r.Has(folder.Summary) {
		return r, r.readUnfinishedSweep()
	}
	return r, r.readSummary()
}

// Of reads a result from the files that are about to be written.
func Of(files []folder.File) (*Result, error) {
	r := &Result{open: func(name string) (io.ReadCloser, error) {
		i := slices.IndexFunc(files, func(f folder.File) bool { return f.Name == name })
		if i < 0 {
			return nil, fs.ErrNotExist
		}
		out, in := io.Pipe()
		go func() { in.CloseWithError(panics.Catch(func() error { return files[i].Write(in) })) }()
		return out, nil
	}}
	return r, r.readSummary()
}

// Err returns the first failure to read a file.
func (r *Result) Err() error { return r.err }

// Has reports whether the result has a file.
func (r *Result) Has(name string) bool {
	file, err := r.open(name)
	if err == nil {
		file.Close()
	}
	return !errors.Is(err, fs.ErrNotExist)
}

// Read hands a file's text to a function, and notes the failure of either.
func (r *Result) Read(name string, read func(io.Reader) error) {
	file, err := r.open(name)
	if err == nil {
		defer file.Close()
		err = read(transform.NewReader(file, unicode.BOMOverride(transform.Nop))) // an editor may have saved it again
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		r.fail(name, err)
	}
}

func (r *Result) fail(name string, err error) {
	r.err = cmp.Or(r.err, fmt.Errorf("cannot read %s: %w", filepath.Join(r.dir, name), err))
}

func (r *Result) readSummary() error {
	r.Read(folder.Summary, func(text io.Reader) (err error) {
		if r.Summary, err = readObject(text, "series"); err != nil {
			return err
		}
		r.Command, r.Settings = Text(r.Summary, "command"), Object(r.Summary, "settings")
		switch schema := Number(r.Summary, "schema"); {
		case r.Command == "" || r.Settings == nil:
			return errors.New("it is not the summary of a result")
		case schema != option.Schema:
			return fmt.Errorf("its schema is %v, and this version of fpsolve reads schema %d", schema, option.Schema)
		}
		return nil
	})
	return r.err
}
