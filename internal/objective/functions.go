package objective

import (
	"math"

	"fpsolve/internal/arith"
	"fpsolve/internal/vec"
)

const blockSize = 512

// The registers of a block.
const (
	valueRegister = iota
	sumRegister
	coordinateRegister
	scratchRegister
	registerCount
)

// block is a run of points short enough to stay in the first-level cache, with room to work on them.
type block struct {
	registers   [registerCount][blockSize]float64
	columns     [][]float64
	shift       float64
	start, size int
}

func (b *block) register(r int) []float64 { return b.registers[r][:b.size] }

func (b *block) zeros(r int) []float64 {
	clear(b.register(r))
	return b.register(r)
}

func (b *block) ones(r int) []float64 {
	v := b.zeros(r)
	arith.Affine(v, v, 1, 1)
	return v
}

// coordinate loads coordinate j, less the shift, into a register.
func (b *block) coordinate(r, j int) []float64 {
	y := b.register(r)
	arith.Affine(y, b.columns[j][b.start:][:b.size], 1, -b.shift)
	return y
}

// addRipple adds weight·sin²(πy), which is weight·(1 − cos 2πy)/2 without its cancellation at the minimiser.
// It overwrites y.
func addRipple(sum, y []float64, weight float64) {
	arith.Affine(y, y, math.Pi, 0)
	vec.Sin(y, y)
	arith.AddSquares(sum, y, weight)
}

// Each function below is given dst full of zeros.

// sphere is Σ y².
func sphere(b *block, dst []float64) {
	for j := range b.columns {
		arith.AddSquares(dst, b.coordinate(coordinateRegister, j), 1)
	}
}

// rastrigin is 10d + Σ y² − 10 cos 2πy.
func rastrigin(b *block, dst []float64) {
	for j := range b.columns {
		y := b.coordinate(coordinateRegister, j)
		arith.AddSquares(dst, y, 1)
		addRipple(dst, y, 20)
	}
}

// ackley is 20 + e − 20 exp(−0.2 √(mean y²)) − exp(mean cos 2πy).
func ackley(b *block, dst []float64) {
	ripple, share := b.zeros(sumRegister), 1/float64(len(b.columns))
	for j := range b.columns {
		y := b.coordinate(coordinateRegister, j)
		arith.AddSquares(dst, y, share)
		addRipple(ripple, y, -2*share)
	}
	vec.Sqrt(dst, dst)
	arith.Affine(dst, dst, -0.2, 0)
	vec.Expm1(dst, dst)
	vec.Expm1(ripple, ripple)
	arith.Affine(dst, dst, -20, 0)
	arith.Affine(ripple, ripple, -math.E, 0)
	arith.Add(dst, dst, ripple)
}

// rosenbrock is Σ 100 (y[j+1] − y[j]²)² + (1 − y[j])².
func rosenbrock(b *block, dst []float64) {
	square := b.register(scratchRegister)
	y := b.coordinate(coordinateRegister, 0)
	for j := 1; j < len(b.columns); j++ {
		arith.Mul(square, y, y)
		arith.Affine(y, y, -1, 1)
		arith.AddSquares(dst, y, 1)
		y = b.coordinate(coordinateRegister, j)
		arith.Sub(square, y, square)
		arith.AddSquares(dst, square, 100)
	}
}

// griewank is 1 + Σ y²/4000 − Π cos(y[j]/√j), j from 1.
func griewank(b *block, dst []float64) {
	product := b.ones(sumRegister)
	for j := range b.columns {
		y := b.coordinate(coordinateRegister, j)
		arith.AddSquares(dst, y, 1.0/4000)
		arith.Affine(y, y, 1/math.Sqrt(float64(j+1)), 0)
		vec.Cos(y, y)
		arith.Mul(product, product, y)
	}
	arith.Affine(product, product, -1, 1)
	arith.Add(dst, dst, product)
}

// salomon is 1 − cos 2π|y| + 0.1 |y|.
func salomon(b *block, dst []float64) {
	radius := b.zeros(sumRegister)
	sphere(b, radius)
	vec.Sqrt(radius, radius)
	arith.Affine(dst, radius, 0.1, 0)
	addRipple(dst, radius, 2)
}

// schwefel222 is Σ |y| + Π |y|.
func schwefel222(b *block, dst []float64) {
	product := b.ones(sumRegister)
	for j := range b.columns {
		y := b.coordinate(coordinateRegister, j)
		arith.Abs(y, y)
		arith.Add(dst, dst, y)
		arith.Mul(product, product, y)
	}
	arith.Add(dst, dst, product)
}
