package command

import (
	"cmp"
	"context"
	"errors"

	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/cmd/fpsolve/internal/output"
	"fpsolve/cmd/fpsolve/internal/settings"
)

func plotCommand() *Command {
	flags := option.Only(settings.OutputFlags(), "json", "out", "plot")
	option.Amend(flags, "json", func(s *option.Spec) { s.Help = "list the files as one JSON object" })
	option.Amend(flags, "out", func(s *option.Spec) { s.Help = "put the figures in this folder, and not in the result's" })
	option.Amend(flags, "plot", func(s *option.Spec) { s.Default, s.Help = "png", "the format; html is one page with a time slider" })
	result := option.Spec{Name: "result", Kind: option.Text, Arg: "DIR", Path: true, Help: "the same as DIR"}
	return &Command{
		Name:    "plot",
		Summary: "Draw a stored result again, without solving",
		About: `It reads a folder that --out has written, in this or an earlier release, and changes none of its data.
A result that was computed without --plot has only its reported times; where those are few, they are drawn as dots.`,
		Example: "fpsolve plot run --plot pdf\nfpsolve plot run --plot html --out ~/share",
		Flags:   option.Group("Flags", append([]option.Spec{result}, flags...)...),
		Operand: "result",
		Direct:  plot,
	}
}

func plot(ctx context.Context, r *settings.Reader, c console.Console) error {
	if !r.Has("result") {
		return exit.AsBadInput(errors.New("plot needs a result folder, as in: fpsolve plot run"))
	}
	to := output.Destination{Console: c, JSON: r.Switch("json"), Dir: cmp.Or(r.Text("out"), r.Text("result")), Plot: r.Text("plot")}
	return to.Redraw(ctx, r.Text("result"))
}
