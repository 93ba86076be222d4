package folder

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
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
func put(dir string, files ...File) (err error) {
	for _, f := range files {
		err = errors.Join(err, writeDurably(filepath.Join(dir, f.Name), f))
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
	must(t, put(dir, file("density.png", "mine"), file(staging+"/torn", "torn")))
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

func TestClaimLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	claim, err := Take(filepath.Join(dir, "a", "b"))
	must(t, err)
	claim.Release()
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("the folder holds %v", entries)
	}
	must(t, put(dir, file("plain", "")))
	if _, err := Take(filepath.Join(dir, "plain", "run")); err == nil {
		t.Error("a folder inside a file passed")
	}
}

func TestOnlyOneClaimStands(t *testing.T) {
	parent := filepath.Join(t.TempDir(), "parts")
	var holders [2]atomic.Int32
	var group sync.WaitGroup
	for worker := range 6 {
		group.Go(func() {
			for range 30 {
				claim, err := Take(filepath.Join(parent, strconv.Itoa(worker%2)))
				if err != nil {
					if !strings.Contains(err.Error(), "in use by another run") {
						t.Error(err)
					}
					continue
				}
				if holders[worker%2].Add(1) > 1 {
					t.Error("two runs hold one folder")
				}
				runtime.Gosched()
				holders[worker%2].Add(-1)
				claim.Release()
			}
		})
	}
	group.Wait()
}

func TestCrashAfterTheCommitLeavesTheNewResult(t *testing.T) {
	names := []string{"input/a", "series.csv", Summary}
	for done := range len(names) + 3 {
		dir := t.TempDir()
		must(t, write(dir, []byte("old"), []File{file("V.png", "old"), file("series.csv", "old"), file(Summary, "old")}))
		must(t, commit(dir, []byte("new"), []File{file(names[0], "new"), file(names[1], "new"), file(names[2], "new")}))
		if done > 0 {
			_, err := clearWay(dir, names)
			must(t, err)
			for _, name := range append([]string{Case}, names...)[:done-1] {
				must(t, move(filepath.Join(dir, committed), dir, name))
			}
		}
		must(t, Mend(dir))
		if got := contents(t, dir); !maps.Equal(got, map[string]string{Case: "new", names[0]: "new", names[1]: "new", names[2]: "new"}) {
			t.Errorf("after %d steps the folder holds %v", done, got)
		}
	}
}

func TestUnfinishedResultGoesBesideAFinishedOne(t *testing.T) {
	dir := t.TempDir()
	interrupted, finished := file(Summary, `{"settings": {}, "partial": true}`), file(Summary, `{"settings": {}, "partial": false}`)
	for _, summary := range []File{interrupted, finished} {
		if got := ForUnfinished(dir); got != dir {
			t.Fatalf("with nothing to lose it goes to %s", got)
		}
		must(t, write(dir, nil, []File{summary}))
	}
	before := contents(t, dir)
	must(t, write(ForUnfinished(dir), nil, []File{interrupted}))
	if got := contents(t, dir); got[Summary] != before[Summary] || got[partialDir+"/"+Summary] == "" {
		t.Errorf("the folder holds %v", got)
	}
	must(t, DropUnfinished(dir))
	if got := contents(t, dir); !maps.Equal(got, before) {
		t.Errorf("the folder holds %v", got)
	}
}
