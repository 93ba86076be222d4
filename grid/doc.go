// Package grid describes densities on a line, lays out graded meshes, and moves mass onto and between meshes.
//
// A [Density] is a shape, such as [Normal], [Points], [Samples] or a [Mixture].
// [Density.On] restricts it to an interval and scales it to mass 1.
// [Density.Radial] takes it for a density in several dimensions that depends on the radius alone.
// A [Grading] places cells at a wanted density, and [Remap] moves cell masses from one mesh to another.
package grid
