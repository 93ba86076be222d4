package report

import (
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/fp"
)

// printLump describes the lump of the equation or coordinate that subject names, if it has one.
func printLump(page *table.Page, subject string, lump *fp.Lump) {
	if lump == nil {
		return
	}
	page.Line("%s has no condensate at the final time, but a narrow lump behind the moving centre:", subject)
	page.Line("the mass %s lies within %s of the centre, at a root mean square distance of %s.",
		table.Measured(lump.Mass, lump.MassError), table.Short(lump.Radius), table.Measured(lump.Width, lump.WidthError))
}
