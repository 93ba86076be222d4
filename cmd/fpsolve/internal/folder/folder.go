// Package folder writes result folders, so that each file appears whole or not at all and nothing of the user's is lost.
package folder

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path"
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
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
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

// Write stores a result in dir: the files, and a case file that lists them. Files of an older result go.
// Nothing is replaced until every new file is safely on the disk, and the last file given appears last.
func Write(dir string, caseFile []byte, files []File) error {
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	old := Listed(dir)
	header := manifestPrefix + strings.Join(names, " ") + "\n"
	if err := Put(dir, slices.Insert(files, 0, Bytes(Case, append([]byte(header), caseFile...)))...); err != nil {
		return err
	}
	stale := slices.DeleteFunc(old, func(name string) bool { return slices.Contains(names, name) })
	return Remove(dir, append(stale, leftovers(dir, append(names, Case))...))
}

// leftovers lists the temporary files that a killed run left behind for the given names.
func leftovers(dir string, names []string) []string {
	var found []string
	for _, name := range names {
		matches, _ := fs.Glob(os.DirFS(dir), path.Join(path.Dir(name), temporaryName(name, strings.Repeat("[0-9a-f]", 16)))) // a valid pattern
		found = append(found, matches...)
	}
	return found
}

func temporaryName(name, tag string) string { return "." + filepath.Base(name) + "." + tag + ".tmp" }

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

// Put writes the files under temporary names, and gives them their own once all are complete.
func Put(dir string, files ...File) error {
	var staged []string
	defer func() {
		for _, temporary := range staged {
			_ = os.Remove(temporary) // gone already, unless a write failed
		}
	}()
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return writeError(dir, err)
		}
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			return writeError(path, errors.New("it is a folder"))
		}
		temporary, err := stage(filepath.Dir(path), f, true)
		if err != nil {
			return writeError(path, err)
		}
		staged = append(staged, temporary)
	}
	for i, f := range files {
		if err := os.Rename(staged[i], filepath.Join(dir, f.Name)); err != nil {
			return writeError(filepath.Join(dir, f.Name), err)
		}
	}
	return nil
}

// stage writes a file under a hidden name. It avoids os.CreateTemp, whose files only their owner can read.
func stage(dir string, f File, durable bool) (string, error) {
	path := filepath.Join(dir, temporaryName(f.Name, fmt.Sprintf("%016x", rand.Uint64())))
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	err = f.Write(file)
	if err == nil && durable {
		err = file.Sync()
	}
	if err = cmp.Or(err, file.Close()); err != nil {
		_ = os.Remove(path) // the first error is the one to report
	}
	return path, err
}

// writeError names the user's path, not the temporary one.
func writeError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
