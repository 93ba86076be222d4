package volumes

import (
	"math"

	"fpsolve/internal/root"
	"fpsolve/internal/solver/slab"
)

// findSink sets how far the zero of the drift is from the centre, which should follow it. If none is near, the centre is lost.
func (c *Center) findSink(shift float64) error {
	l, center := c.line, c.line.Origin+shift
	length := l.Right - l.Left
	l.astray = 0
	pull := func(y float64) float64 { return l.At(center, y, l.time).Pull - l.Push(y) }
	here, astray := pull(0), 0.0
	c.lost = here != 0
	for reach := 1e-9 * length; c.lost && reach < 0.05*length; reach *= 8 {
		if y := l.OffWalls(center-math.Copysign(reach, here)) - center; pull(y)*here <= 0 {
			found, err := root.Find(pull, 0, y, 1e-16*length)
			astray, c.lost = found, err != nil
		}
	}
	if l.Kernel != nil {
		near := 1e-6 * length
		c.levers = slab.Fit(c.levers, l.Cells.Cells())
		l.field.WeightsAt(c.levers, astray, 2*near/(pull(astray+near)-pull(astray-near)))
	}
	if l.astray = astray; astray != c.placedAstray {
		c.placedAstray, l.placed = astray, math.NaN()
	}
	if l.Kernel == nil {
		return nil
	}
	return l.field.SetColumns(l.coefficients.faces[1:l.Cells.Cells()], astray)
}

// Lost reports whether the sink that the centre follows was not found the last time.
func (c *Center) Lost() bool { return c.lost }
