// Package gallery chooses the figures of a stored result. A run and the plot command both come here, so a figure
// can show nothing that the folder does not hold.
package gallery

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/reproduce"
	"fpsolve/cmd/fpsolve/internal/stored"
)

// Gallery is all that can be shown of a result.
type Gallery struct {
	Figures  []figure.Figure
	Film     []Track // the densities that can be shown time by time, on the same axes
	Warnings []string
}

// Track is a density at increasing times.
type Track struct {
	Label  string
	Colour color.NRGBA // the zero value is black
	Frames []figure.Profile
}

// Of describes the figures of a result.
func Of(r *stored.Result) (*Gallery, error) {
	describe, known := map[string]func(*Gallery, *stored.Result){
		"solve": (*Gallery).addSolution, "steady": (*Gallery).addSteady, "particles": (*Gallery).addSwarm,
		"compare": (*Gallery).addComparison, "optimize": (*Gallery).addSearch, "marginals": (*Gallery).addMarginals,
		"sweep": (*Gallery).addSweep, "reproduce": (*Gallery).addExperiments,
	}[r.Command]
	if !known {
		return nil, fmt.Errorf("this version of fpsolve has no figures for the command %q", r.Command)
	}
	g := &Gallery{}
	describe(g, r)
	return g, r.Err()
}

// add leaves out a figure without panels.
func (g *Gallery) add(name, caption string, panels ...figure.Panel) {
	if len(panels) > 0 {
		g.Figures = append(g.Figures, figure.Figure{Name: name, Caption: caption, Panels: panels})
	}
}

func (g *Gallery) addExperiments(r *stored.Result) {
	for _, experiment := range stored.List[record.Object](r.Summary, "experiments") {
		name := stored.Text(experiment, "name")
		file := name + "/" + reproduce.FiguresFile
		if !slices.Contains(reproduce.Names(), name) || !r.Has(file) {
			g.Warnings = append(g.Warnings, fmt.Sprintf("the result does not hold the curves of %s; run that experiment again to draw them", name))
			continue
		}
		r.Read(file, func(text io.Reader) error {
			figures, err := figure.Decode(text)
			for _, f := range figures {
				f.Name, f.Caption = name+"/"+filepath.Base(f.Name), stored.Text(experiment, "title")+"."
				g.Figures = append(g.Figures, f)
			}
			return err
		})
	}
}
