// Package folder writes result folders, so that a crash leaves the old result or the new one, and nothing of
// the user's is lost.
package folder

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpsolve/internal/check"
)

// Files that every result has.
const (
	Summary = "summary.json"
	Case    = "case.toml"
)

// Density holds the cells of a result, from which another run can go on.
const Density = "density.csv"

// The first line of a result's case file lists its files. Only those are ever removed.
const manifestPrefix = "# Written by fpsolve with: "

// File is one file of a result.
type File struct {
	Name  string // relative to the folder, with forward slashes and no spaces
	Write func(io.Writer) error
}

// Bytes returns a File with the given content.
func Bytes(name string, content []byte) File {
	return File{name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// Vacant returns an input error if dir holds a result, or a file with one of the given names.
func Vacant(dir string, names ...string) error {
	for _, name := range append([]string{Summary, Case}, names...) {
		if exists(filepath.Join(dir, name)) {
			return &check.Error{Name: "out", Value: dir, Want: "already holds " + name + "; choose another folder, or replace the result with --force"}
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// listed returns the files that the result in dir says it wrote, its case file aside.
func listed(dir string) []string {
	text, _ := os.ReadFile(filepath.Join(dir, Case)) // without a case file there is no list
	line, _, _ := bytes.Cut(text, []byte("\n"))
	list, ok := strings.CutPrefix(string(line), manifestPrefix)
	if !ok {
		return nil
	}
	return localNames(list)
}

func localNames(list string) []string {
	return slices.DeleteFunc(strings.Fields(list), func(name string) bool { return !filepath.IsLocal(name) })
}

// remove deletes the named files of dir, and the subfolders that this leaves empty. No name can lead out of dir.
func remove(dir string, names []string) error {
	root, err := os.OpenRoot(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return writeError(dir, err)
	}
	defer root.Close()
	for _, name := range names {
		if info, err := root.Lstat(name); err != nil || info.IsDir() {
			continue
		}
		if err := root.Remove(name); err != nil {
			return writeError(filepath.Join(dir, name), err)
		}
		for parent := filepath.Dir(name); parent != filepath.Dir(parent); parent = filepath.Dir(parent) {
			_ = root.Remove(parent) // fails, as it should, while the subfolder holds anything
		}
	}
	return nil
}

// syncDir makes the changes to a folder's entries survive a power cut.
func syncDir(dir string) {
	if file, err := os.Open(dir); err == nil {
		_ = file.Sync() // Windows and some network file systems cannot, and order their entries themselves
		file.Close()
	}
}

// writeError names the user's path, not the temporary one.
func writeError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
