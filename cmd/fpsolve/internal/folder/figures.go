package folder

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// addedList names the figures that were drawn after the result was written. They belong to it as those in its case
// file do, which thus need not change.
const addedList = ".fpsolve-figures"

func added(dir string) []string {
	text, _ := os.ReadFile(filepath.Join(dir, addedList)) // most folders have none
	return localNames(string(text))
}

// owned returns all files of the result in dir but its case file, in the order of their writing.
func owned(dir string) []string { return slices.Concat([]string{addedList}, added(dir), listed(dir)) }

// AddFigures puts figures in dir, which the caller has claimed, in place of older ones of the same names. Any other
// file that is in the way is renamed, and its new path returned.
func AddFigures(dir string, figures []File) (moved []string, err error) {
	stage := filepath.Join(dir, staging)
	defer os.RemoveAll(stage)
	ours, list := owned(dir), added(dir)
	var names, foreign []string
	for _, f := range figures {
		if err := stageFile(dir, f); err != nil {
			return nil, err
		}
		if names = append(names, f.Name); !slices.Contains(ours, f.Name) {
			foreign = append(foreign, f.Name)
		}
	}
	if err := stageFile(dir, Bytes(addedList, []byte(strings.Join(append(list, foreign...), "\n")+"\n"))); err != nil {
		return nil, err
	}
	if moved, err = setAside(dir, foreign); err != nil {
		return moved, err
	}
	for _, name := range append([]string{addedList}, names...) {
		if err := move(stage, dir, name); err != nil {
			return moved, err
		}
	}
	syncDirs(dir, names)
	return moved, nil
}
