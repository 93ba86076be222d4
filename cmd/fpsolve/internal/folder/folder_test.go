package folder

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// contents returns the files below dir, without the first line of the case file.
func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		if files[name] = string(text); name == Case {
			_, files[name], _ = strings.Cut(files[name], "\n")
		}
		return err
	})
	must(t, err)
	return files
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func file(name, text string) File { return Bytes(name, []byte(text)) }

func write(dir string, caseFile []byte, files []File) error {
	_, err := Write(dir, caseFile, files)
	return err
}

// put writes files as a user would.
func put(dir string, files ...File) error {
	staged, err := stageAll(dir, files)
	for i, temporary := range staged {
		err = errors.Join(err, os.Rename(temporary, filepath.Join(dir, files[i].Name)))
	}
	return err
}

func TestWriteSetsOtherFilesAside(t *testing.T) {
	dir := t.TempDir()
	must(t, put(dir, file(Case, "mine"), file("V.png", "mine"), file("V.png.bak", "older")))
	moved, err := Write(dir, []byte("new"), []File{file("V.png", "new")})
	must(t, err)
	want := map[string]string{Case: "new", "V.png": "new", Case + ".bak": "mine", "V.png.bak": "older", "V.png.bak2": "mine"}
	if got := contents(t, dir); !maps.Equal(got, want) || len(moved) != 2 {
		t.Errorf("moved %v, and the folder holds %v", moved, got)
	}
}

func TestWriteReplacesOnlyItsOwnFiles(t *testing.T) {
	dir := t.TempDir()
	must(t, write(dir, []byte("old"), []File{file("V.png", "old"), file("input/a", "old"), file(Summary, "old")}))
	must(t, put(dir, file("density.png", "mine"), file(temporaryName(Summary, "0123456789abcdef"), "torn")))
	must(t, write(dir, []byte("new"), []File{file(Summary, "new")}))
	if got := contents(t, dir); !maps.Equal(got, map[string]string{Case: "new", Summary: "new", "density.png": "mine"}) {
		t.Errorf("the folder holds %v", got)
	}
}

func TestFullDiskKeepsTheOldResult(t *testing.T) {
	dir := t.TempDir()
	must(t, write(dir, []byte("old"), []File{file("series.csv", "old"), file(Summary, "old")}))
	before := contents(t, dir)
	full := File{Summary, func(w io.Writer) error {
		io.WriteString(w, "half")
		return syscall.ENOSPC
	}}
	err := write(dir, []byte("new"), []File{file("series.csv", "new"), full})
	if err == nil || !strings.Contains(err.Error(), Summary) {
		t.Errorf("got the error %v", err)
	}
	if got := contents(t, dir); !maps.Equal(got, before) {
		t.Errorf("the folder holds %v", got)
	}
}

func TestAnEditedListCannotReachOutside(t *testing.T) {
	parent := t.TempDir()
	must(t, put(parent, file("notes.txt", "mine"), file("run/"+Case, manifestPrefix+"../notes.txt\n")))
	must(t, write(filepath.Join(parent, "run"), nil, nil))
	if contents(t, parent)["notes.txt"] != "mine" {
		t.Error("a file outside the folder was removed")
	}
}

func TestProbeLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	must(t, Probe(filepath.Join(dir, "a", "b")))
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("the folder holds %v", entries)
	}
	must(t, put(dir, file("plain", "")))
	if Probe(filepath.Join(dir, "plain", "run")) == nil {
		t.Error("a folder inside a file passed")
	}
}
