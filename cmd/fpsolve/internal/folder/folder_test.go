package folder

import (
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

func TestWriteReplacesOnlyItsOwnFiles(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(dir, []byte("old"), []File{file("V.png", "old"), file("input/a", "old"), file(Summary, "old")}))
	must(t, Put(dir, file("density.png", "mine"), file(temporaryName(Summary, "0123456789abcdef"), "torn")))
	must(t, Write(dir, []byte("new"), []File{file(Summary, "new")}))
	if got := contents(t, dir); !maps.Equal(got, map[string]string{Case: "new", Summary: "new", "density.png": "mine"}) {
		t.Errorf("the folder holds %v", got)
	}
}

func TestFullDiskKeepsTheOldResult(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(dir, []byte("old"), []File{file("series.csv", "old"), file(Summary, "old")}))
	before := contents(t, dir)
	full := File{Summary, func(w io.Writer) error {
		io.WriteString(w, "half")
		return syscall.ENOSPC
	}}
	err := Write(dir, []byte("new"), []File{file("series.csv", "new"), full})
	if err == nil || !strings.Contains(err.Error(), Summary) {
		t.Errorf("got the error %v", err)
	}
	if got := contents(t, dir); !maps.Equal(got, before) {
		t.Errorf("the folder holds %v", got)
	}
}

func TestAnEditedListCannotReachOutside(t *testing.T) {
	parent := t.TempDir()
	must(t, Put(parent, file("notes.txt", "mine"), file("run/"+Case, manifestPrefix+"../notes.txt\n")))
	must(t, Write(filepath.Join(parent, "run"), nil, nil))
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
	must(t, Put(dir, file("plain", "")))
	if Probe(filepath.Join(dir, "plain", "run")) == nil {
		t.Error("a folder inside a file passed")
	}
}
