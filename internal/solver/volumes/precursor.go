package volumes

// An implicit step sends a precursor of any tail through all cells, and through wide ones it hardly decays. At a large γ
// even 1e-200 of the mass in a better well would take the consensus point there, long before the noise does.

// visit notes a place of the centre.
func (c *Center) visit(x float64) { c.visited = [2]float64{min(c.visited[0], x), max(c.visited[1], x)} }

// reached returns the range of cells outside which the given masses are only such a precursor, at the time that was set last.
func (c *Center) reached(masses []float64, shift float64) (from, to int) {
	l, low, high := c.line, c.visited[0], c.visited[1]
	if from, to = 0, len(masses); c.Scales == nil || c.Instant || low > high {
		return from, to
	}
	// The noise is greatest with the centre at the far end of its path.
	least, center := 1e-6*(l.Right-l.Left), l.Origin+shift
	left := high - l.Reach(high-min(c.support[0], low)+least, l.time) - center
	right := low + l.Reach(max(c.support[1], high)-low+least, l.time) - center
	frame, edges, faint := l.frame(shift), l.Cells.Edges, 1e-20*l.Mass
	for frame.Y(edges[from+1]) < left && masses[from] < faint {
		from++
	}
	for frame.Y(edges[to-1]) > right && masses[to-1] < faint {
		to--
	}
	return from, to
}

// Genuine returns the range of a new mesh's cells outside which the masses had better be dropped, before the noise's reach
// takes them in. It ends only where they fall steeply already, since a new cliff would cost cells and steps.
func (c *Center) Genuine(masses []float64) (from, to int) {
	const cliff = 1e-3
	from, to = c.reached(masses, 0)
	for from > 0 && masses[from-1] > cliff*masses[from] {
		from--
	}
	for to < len(masses) && masses[to] > cliff*masses[to-1] {
		to++
	}
	return from, to
}
