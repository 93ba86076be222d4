package output

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/gallery"
	"fpsolve/cmd/fpsolve/internal/interrupt"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/cmd/fpsolve/internal/webpage"
	"fpsolve/internal/check"
	"fpsolve/internal/panics"
)

// drawing is the files of a result's figures.
type drawing struct {
	files    []folder.File
	warnings []string
}

// draw takes a result that cannot be read for bad input.
func draw(ctx context.Context, open func() (*stored.Result, error), format string) (drawing, error) {
	return interrupt.Abandon(ctx, func() (d drawing, err error) {
		result, err := open()
		if err != nil {
			return d, exit.AsBadInput(err)
		}
		g, err := gallery.Of(result)
		if err != nil {
			return d, exit.AsBadInput(err)
		}
		if d.warnings = g.Warnings; format == "html" {
			page, err := webpage.Of(result, g)
			d.files = []folder.File{folder.Bytes(webpage.File, page)}
			return d, err
		}
		for _, f := range g.Figures {
			content, err := f.Draw(format)
			if err != nil {
				return d, err
			}
			d.files = append(d.files, folder.Bytes(f.Name+"."+format, content))
		}
		return d, nil
	})
}

// illustrate returns the figures of a run, with the curves and frames that they were drawn from.
func (d Destination) illustrate(ctx context.Context, result *report.Report, summary folder.File) (files []folder.File, err error) {
	if result.Trace != nil {
		err = panics.Catch(func() (err error) {
			files, err = result.Trace(ctx)
			return err
		})
		switch {
		case ctx.Err() != nil:
			return nil, interrupt.Reword(ctx.Err())
		case errors.Is(err, panics.ErrInternal):
			return nil, err
		case err != nil:
			d.Console.Warn("the run for the figures' curves ended early: " + err.Error())
		}
	}
	all := slices.Concat(result.Files, files, []folder.File{summary})
	drawn, err := draw(ctx, func() (*stored.Result, error) { return stored.Of(all) }, d.Plot)
	if failure, ok := errors.AsType[*exit.Error](err); ok {
		return files, failure.Cause // the run's own files are no input of the user's
	} else if err != nil {
		return files, err
	}
	d.Console.Warn(drawn.warnings...)
	return append(files, drawn.files...), nil
}

// Redraw draws the result in a folder, and lists the files.
func (d Destination) Redraw(ctx context.Context, from string) error {
	if info, err := os.Stat(from); err != nil || !info.IsDir() {
		return exit.AsBadInput(fmt.Errorf("%q is not a folder; give one that --out has written", from))
	}
	if !isSameFolder(from, d.Dir) && folder.Vacant(d.Dir) != nil {
		return &check.Error{Name: "out", Value: d.Dir, Want: "holds another result, which these figures do not show; choose another folder"}
	}
	claim, err := folder.Take(d.Dir)
	if _, busy := errors.AsType[*check.Error](err); busy && from == d.Dir {
		return exit.AsBadInput(fmt.Errorf("%s is in use by another run; wait for that, or draw into another folder with --out", from))
	} else if err != nil {
		return err
	}
	defer claim.Release()
	drawn, err := draw(ctx, func() (*stored.Result, error) { return stored.Open(from) }, d.Plot)
	if err != nil {
		return err
	}
	if len(drawn.files) == 0 {
		return fmt.Errorf("nothing to draw in %s: %s", from, append(drawn.warnings, "the run ended too early")[0])
	}
	d.Console.Warn(drawn.warnings...)
	moved, err := folder.AddFigures(d.Dir, drawn.files)
	if warnOfMoved(d.Console, moved); err != nil {
		return err
	}
	var paths []string
	for _, f := range drawn.files {
		paths = append(paths, filepath.Join(d.Dir, f.Name))
	}
	if d.JSON {
		return record.WriteJSON(d.Console.Stdout, heading("plot").With("warnings", drawn.warnings).With("files", paths))
	}
	_, err = fmt.Fprintln(d.Console.Stdout, strings.Join(paths, "\n"))
	return err
}

func isSameFolder(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
