package settings

import (
	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/objective"
)

// A flag is declared once. That stands behind the command line, the help, case files and the settings in a result.

func problemFlags() []option.Spec {
	p := fp.DefaultProblem()
	const varyingNoise = "noise that depends on x, t or --param goes in --H"
	return option.Group("Problem", []option.Spec{
		{Name: "model", Kind: option.Text, Default: "kq", Choices: []string{"kq", "cbo", "custom"}, Help: "the coefficients H and K"},
		{Name: "lambda", Default: p.Lambda, Help: "strength λ of the drift −λy"},
		{Name: "sigma2", Default: p.Sigma2, Synonyms: []string{"diffusion", "d"}, Excludes: []string{"sigma"}, Advice: varyingNoise,
			Help: "strength σ² of the noise"},
		{Name: "sigma", Advice: varyingNoise, Help: "σ, in place of --sigma2"},
		{Name: "alpha", Default: p.Alpha, Help: "exponent α of the density in the drift"},
		{Name: "beta", Default: p.Beta, Help: "weight β of that term; below 0 for fermions"},
		{Name: "eta", Default: p.Eta, Help: "exponent η of kq, 0 ≤ η < ½"},
		{Name: "H", Kind: option.Text, Arg: "FORMULA", Help: "H in x, y and t; makes the model custom"},
		{Name: "K", Kind: option.Text, Arg: "FORMULA", Help: "K in x, y and t; makes the model custom"},
		{Name: "drift", Kind: option.Text, Arg: "FORMULA", Synonyms: []string{"velocity", "force", "potential", "b"}, Excludes: []string{"lambda"},
			Help: "the velocity in x, y and t, in place of −λy; β is then 0 unless --alpha or --beta is given"},
		{Name: "interaction", Kind: option.Text, Arg: "FORMULA", Synonyms: []string{"kernel"},
			Help: "k in x and z; adds ∫ k f(z) dz to --drift, or to −λy if --lambda is given; β as for --drift"},
		{Name: "param", Kind: option.Texts, Repeats: true, Extends: true, Arg: "NAME=X", Synonyms: []string{"params", "const", "define"},
			Help: "a constant for the formulas, which sweep can vary; may be repeated"},
		{Name: "breaks", Kind: option.Numbers, Repeats: true, Arg: "X,X,...", Help: "positions of jumps, kinks or narrow features; formulas need none"},
		{Name: "stops", Kind: option.Numbers, Repeats: true, Arg: "T,T,...", Help: "times of those; formulas need none"},
		{Name: "noise", Kind: option.Text, Default: string(fp.Ito), Derived: true, Choices: []string{"ito", "stratonovich", "fick"},
			Help: "the sense of the noise, where H varies"},
		{Name: "walls", Kind: option.Text, Default: string(fp.Reflect), Derived: true, Arg: "KIND|LEFT,RIGHT", Words: wallKinds, Listed: true,
			Synonyms: []string{"boundary", "bc"}, Help: "reflect, absorb or periodic"},
		{Name: "radial", Kind: option.Integer, Positive: true, Arg: "D", Synonyms: []string{"dim", "dimension", "dimensions"},
			Help: "radial solutions in D ≥ 2 dimensions; x is the radius, and --domain 0,3 unless given"},
		{Name: "mass", Default: p.Mass, Arg: "X|own", Words: []string{OwnMass}, Synonyms: []string{"rho", "ρ", "m"},
			Help: "total mass ρ; own keeps that of --initial, as a data file does unless this is given"},
		{Name: "domain", Kind: option.Numbers, Default: p.Domain[:], Arg: "A,B", Deferred: true, Synonyms: []string{"bounds", "interval", "range"}, Help: "the walls"},
		{Name: "initial", Kind: option.Text, Default: "uniform", Arg: "DATA", Path: true, Literal: IsInitialExpression, Synonyms: []string{"f0", "ic", "u0"},
			Help: "uniform(a,b), normal(mean,sd), delta(x), a formula in x, a sum of these, a file or a result folder"},
		{Name: "center", Default: p.Center, Synonyms: []string{"c"}, Excludes: []string{"objective"}, Help: "the fixed centre c"},
		{Name: "objective", Kind: option.Text, Arg: "FORMULA", Words: objective.Names(),
			Help: "F in x, or a built-in name; makes c the consensus point"},
		{Name: "shift", Help: "moves a built-in objective's minimiser by X"},
		{Name: "gamma", Default: p.Gamma, Arg: "X|FORMULA", Deferred: true, Help: "γ in the weight e^(−γF) of the consensus point; it may depend on t"},
		{Name: "minimizer", Help: "x* in V and U; found on the domain unless given"},
	}...)
}

// onlyANumber is --mass for a command without initial data.
func onlyANumber(help string) func(*option.Spec) {
	return func(s *option.Spec) { s.Arg, s.Words, s.Help = "", nil, help }
}

// hide keeps a flag that a command cannot honour, so that it is refused with the reason, also in another's case file.
func hide(s *option.Spec) { s.Hidden = true }

func timeFlags() []option.Spec {
	return option.Group("Times", []option.Spec{
		{Name: "time", Default: fp.DefaultProblem().Time, Arg: "T", Synonyms: []string{"t", "tmax", "tend", "tfinal"}, Help: "the final time"},
		{Name: "at", Kind: option.Numbers, Repeats: true, Arg: "A:B:N|T,T,...", Help: "times of rows, and of densities in density.csv"},
		{Name: "every", Arg: "T", Positive: true, Help: "time between rows; 100 intervals without this and --at"},
		{Name: "snapshots", Kind: option.Integer, Positive: true, Help: "write densities at N equal intervals too"},
	}...)
}

func requestFlags() []option.Spec {
	return option.Group("Values on request", []option.Spec{
		{Name: "x", Kind: option.Numbers, Repeats: true, Arg: "A:B:N|X,X,...", Help: "give the density at these points, at the times of density.csv"},
		{Name: "observe", Kind: option.Texts, Repeats: true, Arg: "FORMULA", Help: "give ∫ φ f in each row, for φ in x, y and t; may be repeated"},
	}...)
}

func solverFlags() []option.Spec {
	return option.Group("Accuracy", []option.Spec{
		{Name: "tol", Default: 1e-4, Positive: true, Excludes: []string{"cells", "mesh", "dt"}, Help: "relative error to reach"},
		{Name: "cells", Kind: option.Integer, Positive: true, Help: "one run on N cells, without error estimates"},
		{Name: "mesh", Kind: option.Text, Choices: []string{"graded", "uniform"}, Help: "one run on this kind of mesh"},
		{Name: "dt", Positive: true, Help: "one run with this fixed time step"},
	}...)
}

// OutputFlags returns the flags on running and output, which every command has.
func OutputFlags() []option.Spec {
	return option.Group("Running and output", []option.Spec{
		{Name: "threads", Kind: option.Integer, Role: option.Resource, Default: 0, Help: "cores to use, 0 for all; results do not depend on it"},
		{Name: "json", Kind: option.Switch, Role: option.Output, Help: "print one JSON object in place of tables"},
		{Name: "full", Kind: option.Switch, Role: option.Output, Help: "print every row and column of the tables"},
		{Name: "out", Kind: option.Text, Role: option.Output, Arg: "DIR", Path: true, Help: "write the result to this folder"},
		{Name: "plot", Kind: option.Text, Role: option.Output, Choices: []string{"png", "svg", "pdf", "html"}, Help: "draw figures in --out too; html is one page with a time slider"},
		{Name: "force", Kind: option.Switch, Role: option.Output, Help: "replace a result that is in --out"},
	}...)
}
