package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this program on the PATH as fpsolve.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fpsolve": main}) }

// TestScripts runs the commands as a user types them.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptExits, "refuses": scriptRefuses, "json": scriptJSON, "same": scriptSame,
		},
	})
}

func exitCodeOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// exits CODE COMMAND... runs a command that must end with that exit code.
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	if code := exitCodeOf(ts.Exec(args[1], args[2:]...)); strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d", code)
	}
}

// refuses PATTERN ARGUMENT... runs fpsolve, which must exit with 2 and print nothing but one line that matches.
func scriptRefuses(ts *testscript.TestScript, _ bool, args []string) {
	scriptExits(ts, false, append([]string{"2", "fpsolve"}, args[1:]...))
	message := ts.ReadFile("stderr")
	if ts.ReadFile("stdout") != "" || strings.Count(message, "\n") != 1 || !regexp.MustCompile(args[0]).MatchString(strings.TrimSpace(message)) {
		ts.Fatalf("want only one line on stderr that matches %s", args[0])
	}
}

// json FILE PATH VALUE [RTOL] checks one value in a JSON file.
func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	var document, want any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &document))
	got, err := follow(document, args[1])
	ts.Check(err)
	if json.Unmarshal([]byte(args[2]), &want) != nil {
		want = args[2]
	}
	matches := reflect.DeepEqual(got, want)
	if x, isNumber := got.(float64); isNumber && len(args) > 3 {
		rtol, err := strconv.ParseFloat(args[3], 64)
		ts.Check(err)
		matches = math.Abs(x/want.(float64)-1) <= rtol
	}
	if matches == negated {
		ts.Fatalf("%s is %v", args[1], got)
	}
}

// same FILE FILE checks that two JSON results have the same numbers.
func scriptSame(ts *testscript.TestScript, negated bool, args []string) {
	if equal := numbersOf(ts.ReadFile(args[0])) == numbersOf(ts.ReadFile(args[1])); equal == negated {
		ts.Fatalf("%s and %s have the same numbers: %v", args[0], args[1], equal)
	}
}

var notNumbers = regexp.MustCompile(`(?m)^  "(settings|warnings)": .*|"seconds": [^,}]*`)

// numbersOf strips a JSON result of timings, and of what may name files.
func numbersOf(result string) string { return notNumbers.ReplaceAllString(result, "") }

// follow walks a path such as blowup.time or runs.0.x. The step length counts a list, and @0.5 is the row whose t is 0.5.
func follow(node any, path string) (any, error) {
	for _, step := range regexp.MustCompile(`@[-+.e\d]*\d|[^.]+`).FindAllString(path, -1) {
		next, ok := child(node, step)
		if !ok {
			return nil, fmt.Errorf("%s: there is no %s", path, step)
		}
		node = next
	}
	return node, nil
}

func child(node any, step string) (any, bool) {
	if object, ok := node.(map[string]any); ok {
		value, ok := object[step]
		return value, ok
	}
	list, ok := node.([]any)
	if step == "length" {
		return float64(len(list)), ok
	}
	t, notTime := strconv.ParseFloat(strings.TrimPrefix(step, "@"), 64)
	for i, item := range list {
		if row, _ := item.(map[string]any); step == strconv.Itoa(i) || step[0] == '@' && notTime == nil && row["t"] == t {
			return item, true
		}
	}
	return nil, false
}

// mustRun runs a command in this process, and returns what it printed.
func mustRun(t testing.TB, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := cli.Run(t.Context(), args, console.Console{Stdout: &stdout, Stderr: &stderr}); code != exit.Done {
		t.Fatalf("fpsolve %s: exit %d: %s", strings.Join(args, " "), code, &stderr)
	}
	return stdout.String()
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// parsed is a JSON result in which a missing value fails the test.
type parsed struct {
	*testing.T
	document any
}

func parse(t *testing.T, text string) parsed {
	t.Helper()
	p := parsed{T: t}
	if err := json.Unmarshal([]byte(text), &p.document); err != nil {
		t.Fatalf("%v in %.200q", err, text)
	}
	return p
}

func (p parsed) value(path string) any {
	p.Helper()
	value, err := follow(p.document, path)
	if err != nil {
		p.Fatal(err)
	}
	return value
}

func (p parsed) number(path string) float64 {
	p.Helper()
	x, ok := p.value(path).(float64)
	if !ok {
		p.Fatalf("%s is %v, not a number", path, p.value(path))
	}
	return x
}
