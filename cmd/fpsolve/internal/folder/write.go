package folder

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A new result is written into the subfolder staging. Renaming that to committed is the one step that decides between
// the old result and the new; if the files do not then reach their places, the next run puts them there.
const (
	staging   = ".fpsolve-staging"
	committed = ".fpsolve-committed"
)

// Write stores a result in dir, which the caller has claimed: the files, and a case file that lists them. Files of an
// older result go. Any other file that is in the way is renamed, and its new path returned.
// Nothing is replaced until every new file is safely on the disk, and the last file given appears last.
func Write(dir string, caseFile []byte, files []File) (moved []string, err error) {
	if moved, err = install(dir); err != nil {
		return moved, err
	}
	if err := commit(dir, caseFile, files); err != nil {
		return moved, err
	}
	more, err := install(dir)
	return append(moved, more...), err
}

func commit(dir string, caseFile []byte, files []File) error {
	stage := filepath.Join(dir, staging)
	if err := os.RemoveAll(stage); err != nil { // a killed run's
		return writeError(dir, err)
	}
	defer os.RemoveAll(stage)
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	header := manifestPrefix + strings.Join(names, " ") + "\n"
	for _, f := range append([]File{Bytes(Case, append([]byte(header), caseFile...))}, files...) {
		if err := stageFile(dir, f); err != nil {
			return err
		}
	}
	syncDirs(stage, names)
	if err := os.Rename(stage, filepath.Join(dir, committed)); err != nil {
		return writeError(dir, err)
	}
	syncDir(dir)
	return nil
}

func stageFile(dir string, f File) error {
	target := filepath.Join(dir, f.Name)
	if info, err := os.Lstat(target); err == nil && info.IsDir() {
		return writeError(target, errors.New("it is a folder"))
	}
	if err := writeDurably(filepath.Join(dir, staging, f.Name), f); err != nil {
		return writeError(target, err)
	}
	return nil
}

func writeDurably(path string, f File) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = f.Write(file); err == nil {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}

// syncDirs syncs dir, and the subfolders that hold the named files.
func syncDirs(dir string, names []string) {
	parents := map[string]bool{".": true}
	for _, name := range names {
		parents[filepath.Dir(name)] = true
	}
	for parent := range parents {
		syncDir(filepath.Join(dir, parent))
	}
}

// install moves a committed result, if there is one, into its place. It can be cut off anywhere and run again.
func install(dir string) (moved []string, err error) {
	from := filepath.Join(dir, committed)
	if info, err := os.Lstat(from); err != nil || !info.IsDir() {
		return nil, nil
	}
	if exists(filepath.Join(from, Case)) { // so the one in dir still lists the old files
		if moved, err = clearWay(dir, listed(from)); err != nil {
			return moved, err
		}
		if err := move(from, dir, Case); err != nil {
			return moved, err
		}
		syncDir(dir)
	}
	names := listed(dir)
	for _, name := range names {
		if err := move(from, dir, name); err != nil {
			return moved, err
		}
	}
	syncDirs(dir, names)
	if err := os.RemoveAll(from); err != nil {
		return moved, writeError(dir, err)
	}
	return moved, nil
}

// clearWay removes the old result but for its case file, summary first, and renames other files with the given names.
func clearWay(dir string, names []string) (moved []string, err error) {
	old := owned(dir)
	slices.Reverse(old)
	if err := remove(dir, old); err != nil {
		return nil, err
	}
	if listed(dir) == nil {
		names = append([]string{Case}, names...)
	}
	return setAside(dir, names)
}

// setAside renames those of the named files that exist, and returns their new paths.
func setAside(dir string, names []string) (moved []string, err error) {
	for _, name := range names {
		path := filepath.Join(dir, name)
		if !exists(path) {
			continue
		}
		backup := path + ".bak"
		for i := 2; exists(backup); i++ {
			backup = fmt.Sprintf("%s.bak%d", path, i)
		}
		if err := os.Rename(path, backup); err != nil {
			return moved, writeError(path, err)
		}
		moved = append(moved, backup)
	}
	syncDir(dir)
	return moved, nil
}

// move does nothing for a file that has been moved already.
func move(from, to, name string) error {
	source, target := filepath.Join(from, name), filepath.Join(to, name)
	if !exists(source) {
		return nil
	}
	if err := cmp.Or(os.MkdirAll(filepath.Dir(target), 0o777), os.Rename(source, target)); err != nil {
		return writeError(target, err)
	}
	return nil
}
