// Package marginal solves the mean-field limit of marginal-based superlinear CBO in d dimensions: one copy of the
// equation of package fp for each coordinate, coupled through the consensus point of the product of their densities.
//
// Coordinate j sees the effective weight ∫ e^(−γF) ∏ f_k dx_k, over all k but j. For a sum of one-coordinate terms the
// equations decouple exactly. Otherwise the integral is a tensor quadrature up to d = 3, and quasi-Monte Carlo above;
// the errors in a [Result] include theirs.
package marginal
