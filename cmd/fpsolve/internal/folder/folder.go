// Package folder writes result folders, so that each file appears whole or not at all and nothing of the user's is lost.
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

// Probe finds out whether a file can be written in dir, and leaves no trace.
func Probe(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return &check.Error{Name: "out", Value: dir, Want: "must be a folder, not a file"}
	}
	// The probe goes into the nearest folder that exists: creating and removing dir would race with parallel runs.
	existing := filepath.Clean(dir)
	for {
		if _, err := os.Lstat(existing); !errors.Is(err, fs.ErrNotExist) || existing == filepath.Dir(existing) {
			break
		}
		existing = filepath.Dir(existing)
	}
	temporary, err := stage(existing, Bytes("probe", make([]byte, 8192)), false)
	if err != nil {
		return writeError(dir, err)
	}
	return os.Remove(temporary)
}

// Write stores a result in dir: the files, and a case file that lists them. Files of an older result go. Any other
// file that is in the way is renamed, and its new path returned.
// Nothing is replaced until every new file is safely on the disk, and the last file given appears last.
func Write(dir string, caseFile []byte, files []File) (moved []string, err error) {
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	header := manifestPrefix + strings.Join(names, " ") + "\n"
	names = slices.Insert(names, 0, Case)
	staged, err := stageAll(dir, slices.Insert(files, 0, Bytes(Case, append([]byte(header), caseFile...))))
	defer discard(staged)
	if err != nil {
		return nil, err
	}
	old := Listed(dir)
	for i, name := range names {
		target := filepath.Join(dir, name)
		if ours := slices.Contains(old, name) || name == Case && old != nil; !ours && exists(target) {
			backup, err := setAside(target)
			if err != nil {
				return moved, writeError(target, err)
			}
			moved = append(moved, backup)
		}
		if err := os.Rename(staged[i], target); err != nil {
			return moved, writeError(target, err)
		}
	}
	stale := slices.DeleteFunc(old, func(name string) bool { return slices.Contains(names, name) })
	return moved, Remove(dir, append(stale, leftovers(dir, names)...))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func setAside(path string) (backup string, err error) {
	backup = path + ".bak"
	for i := 2; exists(backup); i++ {
		backup = fmt.Sprintf("%s.bak%d", path, i)
	}
	return backup, os.Rename(path, backup)
}

// Listed returns the files that the result in dir says it wrote, its case file aside.
func Listed(dir string) []string {
	text, _ := os.ReadFile(filepath.Join(dir, Case)) // without a case file there is no list
	line, _, _ := bytes.Cut(text, []byte("\n"))
	list, ok := strings.CutPrefix(string(line), manifestPrefix)
	if !ok {
		return nil
	}
	return strings.Fields(list)
}

// Remove deletes the named files of dir, and the subfolders that this leaves empty. No name can lead out of dir.
func Remove(dir string, names []string) error {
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

// writeError names the user's path, not the temporary one.
func writeError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
