// Package inputs reads the files that a run is given, and keeps copies of its data for the result folder.
package inputs

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"fpsolve/cmd/fpsolve/internal/datafile"
	"fpsolve/cmd/fpsolve/internal/folder"
)

// Store reads each data file once, and keeps a copy for the result folder, which then needs nothing outside itself.
// A copy is named after its content, so it never takes the place of another file, and changed data are a changed case.
type Store struct {
	mutex     sync.Mutex
	densities map[string]*datafile.Initial // by the path given
	names     map[string]string            // of the copies, by the path given
	contents  map[string][]byte            // by the name in the result folder
}

// NewStore returns a store that has read nothing.
func NewStore() *Store {
	return &Store{densities: map[string]*datafile.Initial{}, names: map[string]string{}, contents: map[string][]byte{}}
}

// Density reads a file or a result folder.
func (in *Store) Density(path string) (*datafile.Initial, error) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if initial := in.densities[path]; initial != nil {
		return initial, nil
	}
	if err := folder.Mend(path); err != nil {
		return nil, err
	}
	err := viaRegularFile(path, func(regular string) error {
		initial, err := datafile.ReadDensity(regular)
		if err != nil {
			return err
		}
		in.densities[path] = initial
		return in.keep(path, initial.Files...)
	})
	return in.densities[path], err
}

// Points reads a file of points.
func (in *Store) Points(path string, dim int) (points *datafile.Points, err error) {
	err = viaRegularFile(path, func(regular string) error {
		if points, err = datafile.ReadPoints(regular, dim); err != nil {
			return err
		}
		return in.keep(path, regular)
	})
	return points, err
}

// keep copies what was read for path: one file, or the density and the summary of a result.
func (in *Store) keep(path string, files ...string) error {
	hash := sha256.New()
	var contents [][]byte
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		hash.Write(content)
		contents = append(contents, content)
	}
	name := fmt.Sprintf("input-%.6x", hash.Sum(nil))
	if len(files) == 1 {
		name += ".txt"
		in.contents[name] = contents[0]
	} else {
		in.contents[name+"/"+folder.Density], in.contents[name+"/"+folder.Summary] = contents[0], contents[1]
	}
	in.names[path] = name
	return nil
}

// CopyName returns the name of a path's copy, and any other text as it is.
func (in *Store) CopyName(path string) string {
	if name, ok := in.names[path]; ok {
		return name
	}
	return path
}

// Copies returns the files for the result folder.
func (in *Store) Copies() []folder.File {
	var files []folder.File
	for _, name := range slices.Sorted(maps.Keys(in.contents)) {
		files = append(files, folder.Bytes(name, in.contents[name]))
	}
	return files
}

// viaRegularFile calls read with a path that can be read twice. A pipe, such as /dev/stdin, is saved first.
func viaRegularFile(path string, read func(regular string) error) error {
	if info, err := os.Stat(path); err != nil || info.IsDir() || info.Mode().IsRegular() {
		return read(path)
	}
	content, err := readAtMost(path, datafile.MaxBytes+1)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "fpsolve")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	regular := filepath.Join(dir, "input")
	if err = os.WriteFile(regular, content, 0o600); err == nil {
		err = read(regular)
	}
	if err != nil {
		return errors.New(strings.ReplaceAll(err.Error(), regular, path))
	}
	return nil
}
