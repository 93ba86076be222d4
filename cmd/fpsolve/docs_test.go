package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/command"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	// A block in another language whose first line is a comment with a file's name is that file.
	fileComment = regexp.MustCompile(`^(?:#!.*\n)?# (\w[-\w]*\.\w+)\n`)
	// These need the repository, the network or a cluster.
	elsewhere    = regexp.MustCompile(`(?m)^(?:\w+=\S+ )*(?:go|git|cd|sbatch|source|\.ci/\S+|python3 testdata/\S+)(?: (?:.*\\\n)*.*)?$`)
	expectedExit = regexp.MustCompile(`(?m)^(.*?)\s+# exits? (\d+).*$`)
)

// TestDocs runs the sh blocks of each page, in order, in an empty folder. A command that must fail is followed by
// "# exit N". Blocks marked "sh slow" run only with FPSOLVE_SLOW=1.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the examples need bash")
	}
	pages, _ := filepath.Glob("../../docs/*.md")
	readme, _ := filepath.Glob("../../README.md")
	if len(pages) == 0 {
		t.Fatal("no pages")
	}
	for _, page := range append(readme, pages...) {
		if name := filepath.Base(page); name == "recipes.md" || name == "bose-einstein.md" || name == "cbo.md" {
			continue // checkPage runs them
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			for _, block := range codeBlock.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1) {
				runBlock(t, dir, block[1], block[2])
			}
		})
	}
}

func runBlock(t *testing.T, dir, kind, code string) {
	if name := fileComment.FindStringSubmatch(code); name != nil {
		if err := os.WriteFile(filepath.Join(dir, name[1]), []byte(code), 0o777); err != nil {
			t.Fatal(err)
		}
		return
	}
	if kind != "sh" && (kind != "sh slow" || os.Getenv("FPSOLVE_SLOW") == "") {
		return
	}
	for _, tool := range []string{"parallel", "python3", "awk"} {
		if _, err := exec.LookPath(tool); err != nil && strings.Contains(code, tool+" ") {
			t.Skipf("the rest of the page needs %s", tool)
		}
	}
	code = elsewhere.ReplaceAllString(strings.ReplaceAll(code, "go run ./cmd/fpsolve", "fpsolve"), "")
	code = expectedExit.ReplaceAllString(code, `$1 && exit 99 || test $$? = $2`)
	shell := exec.CommandContext(t.Context(), "bash", "-e", "-c", code)
	shell.Dir = dir
	var stderr strings.Builder
	shell.Stderr = &stderr
	if err := shell.Run(); err != nil {
		t.Errorf("%v in\n%s%s", err, code, &stderr)
	}
}

// Every flag must be in the manual.
func TestFlagsAreDocumented(t *testing.T) {
	var manual []byte
	for _, page := range []string{"commands", "sweeps"} {
		text, err := os.ReadFile("../../docs/" + page + ".md")
		if err != nil {
			t.Fatal(err)
		}
		manual = append(manual, text...)
	}
	for _, cmd := range command.All() {
		for _, spec := range cmd.Flags {
			if !regexp.MustCompile("`--" + spec.Name + "[` ]").Match(manual) {
				t.Errorf("--%s of %s is not in the manual", spec.Name, cmd.Name)
			}
		}
	}
}
