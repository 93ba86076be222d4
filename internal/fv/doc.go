// Package fv is the finite-volume stepper behind package fp: one run of one or more coupled equations on one mesh.
//
// A [Plan] lays out a family of nested meshes for a [Model]. [Run] integrates on one of them and returns a [Trace] of
// raw measurements; extrapolation and error estimates are the caller's. docs/method.md derives the formulas.
package fv
