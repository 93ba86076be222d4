package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"fpsolve/cmd/fpsolve/internal/command"
	"fpsolve/cmd/fpsolve/internal/option"
)

// drivenFlag, as the only argument, is how the Python package starts a run. The request comes as a line on standard
// input, which has room for long lists. Any further input interrupts the run, and so does its end, so the run cannot
// outlive its caller.
const drivenFlag = "--driven"

// request is a command line whose lists are not yet spelled.
type request struct {
	Command string
	Flags   []struct {
		Name  string
		Items []string
	}
	Operands []string
}

// driven reads a request, and returns its command line and a context that ends with the input.
func driven(ctx context.Context, input io.Reader) (context.Context, []string, error) {
	lines := bufio.NewReader(input)
	line, _ := lines.ReadBytes('\n') // what is cut short is no JSON
	var r request
	if err := json.Unmarshal(line, &r); err != nil {
		return ctx, nil, fmt.Errorf("%s needs a request in JSON on standard input: %w", drivenFlag, err)
	}
	ctx, interrupt := context.WithCancel(ctx)
	go func() {
		_, _ = lines.ReadByte() // whatever comes
		interrupt()
	}()
	return ctx, r.arguments(), nil
}

// arguments repeats a flag that holds several texts, and joins the items of any other with commas.
func (r request) arguments() []string {
	var specs []option.Spec
	if cmd := command.Find(r.Command); cmd != nil {
		specs = cmd.Flags
	}
	args := []string{r.Command}
	for _, flag := range r.Flags {
		if spec, _ := option.Find(specs, flag.Name); spec.Kind != option.Texts {
			flag.Items = []string{strings.Join(flag.Items, ",")}
		}
		for _, item := range flag.Items {
			args = append(args, "--"+flag.Name+"="+item)
		}
	}
	return append(append(args, "--"), r.Operands...)
}
