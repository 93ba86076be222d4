package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// stageAll writes the files under temporary names, and returns those that it has written.
func stageAll(dir string, files []File) (staged []string, err error) {
	for _, f := range files {
		target := filepath.Join(dir, f.Name)
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return staged, writeError(dir, err)
		}
		if info, err := os.Lstat(target); err == nil && info.IsDir() {
			return staged, writeError(target, errors.New("it is a folder"))
		}
		temporary, err := stage(filepath.Dir(target), f, true)
		if err != nil {
			return staged, writeError(target, err)
		}
		staged = append(staged, temporary)
	}
	return staged, nil
}

func discard(staged []string) {
	for _, temporary := range staged {
		_ = os.Remove(temporary) // gone already, unless a write failed
	}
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
