package gallery

import (
	"math"
	"slices"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/stored"
)

func (g *Gallery) addSteady(r *stored.Result) {
	profiles := ofEquation.read(r, 0).snapshots
	for i := range profiles {
		p := &profiles[i]
		if p.Label, p.Colour = "steady state", figure.Distinct(0); p.Condensate > 0 {
			p.Label += ", without its condensate of mass " + figure.Number(p.Condensate, 5)
		}
	}
	g.addDensity(r, profiles)
}

func (g *Gallery) addDensity(r *stored.Result, profiles []figure.Profile) {
	panels := []figure.Panel{figure.DensityPanel(profiles), logPanel(profiles, peaksAtCenter(r, profiles))}
	caption := "The density, on linear and on logarithmic axes."
	if dimensionOf(r) > 0 {
		panels, caption = append(panels, figure.ShellsPanel(profiles)), caption+" The mass lies further out, since shells grow with the radius."
	}
	g.add("density", caption, panels...)
}

// peaksAtCenter reports whether the density gathers at one centre, about which it may follow a power law.
func peaksAtCenter(r *stored.Result, profiles []figure.Profile) bool {
	if radial := dimensionOf(r) > 0; radial && stored.Number(r.Settings, "beta") <= 0 || !radial && hasOwnDrift(r) {
		return false
	}
	view := figure.PositionAxis(profiles)
	return slices.ContainsFunc(profiles, func(p figure.Profile) bool {
		if len(profiles) > 1 && p.T == 0 && p.Style != figure.Dashed { // the initial data, which may be a point mass
			return false
		}
		peak := slices.Index(p.F, slices.Max(p.F))
		if p.Points != nil {
			return len(p.Points) == 1 && math.Abs(p.Points[0].X-p.Center) < 1e-3*(view.Max-view.Min)
		}
		return peak >= 0 && math.Abs(p.Edges[peak]-p.Center) < 0.03*(view.Max-view.Min) && p.HasNarrowPeak(view)
	})
}

func logPanel(profiles []figure.Profile, peaked bool) figure.Panel {
	if peaked {
		return figure.LogLogPanel(profiles)
	}
	return figure.TailsPanel(profiles)
}
