package cli

import (
	"io"
	"slices"
	"strings"
	"testing"
)

func TestDriven(t *testing.T) {
	input, caller := io.Pipe()
	go io.WriteString(caller, `{"command": "solve", "operands": ["-case"], "flags": [`+
		`{"name": "domain", "items": ["-pi", "pi"]}, {"name": "observe", "items": ["x", "max(x,0)"]}]}`+"\n")
	ctx, args, err := driven(t.Context(), input)
	if want := strings.Fields("solve --domain=-pi,pi --observe=x --observe=max(x,0) -- -case"); err != nil || !slices.Equal(args, want) || ctx.Err() != nil {
		t.Fatalf("%q, %v, %v", args, err, ctx.Err())
	}
	caller.Close()
	<-ctx.Done()

	if _, _, err := driven(t.Context(), strings.NewReader("solve")); err == nil {
		t.Error("a request that is not JSON was accepted")
	}
}
