package table

import (
	"math"
	"strconv"
	"strings"

	"fpsolve/internal/check"
)

// None stands for a number that is infinite or undefined.
const None = "-"

const mostDigits = 14

// Digits writes x with the given number of significant digits.
func Digits(x float64, digits int) string {
	switch {
	case !check.IsFinite(x):
		return None
	case x == 0:
		return "0"
	}
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	_, power, _ := strings.Cut(text, "e")
	if exponent, _ := strconv.Atoi(power); exponent >= -4 && exponent < digits {
		return strconv.FormatFloat(x, 'f', digits-1-exponent, 64)
	}
	return text
}

// Exact writes a number that has no error, such as an input, without trailing zeros.
func Exact(x float64) string {
	if !check.IsFinite(x) {
		return None
	}
	return strconv.FormatFloat(x+0, 'g', 12, 64)
}

// Short writes a number that only names something, such as a place, with at most six digits.
func Short(x float64) string { return strconv.FormatFloat(x+0, 'g', 6, 64) }

// Bound writes an error with one digit, rounded up.
func Bound(err float64) string {
	bound, _ := roundUp(err)
	return Digits(bound, 1)
}

// roundUp rounds err up to one digit, and returns that digit's power of ten.
func roundUp(err float64) (bound float64, place int) {
	if !(err > 0) || math.IsInf(err, 0) {
		return err, 0
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(err, 'e', 9, 64), "e")
	place, _ = strconv.Atoi(power)
	leading, _ := strconv.ParseFloat(mantissa, 64)
	if leading = math.Ceil(leading); leading == 10 {
		leading, place = 1, place+1
	}
	return leading * math.Pow(10, float64(place)), place
}

// Measured writes "x ± err", with x ending at the digit of the error. Without an estimate, x gets five digits.
func Measured(x, err float64) string {
	switch {
	case !check.IsFinite(x) || !check.IsFinite(err):
		return Digits(x, 5)
	case err == 0:
		return Exact(x)
	}
	return Supported(x, err, mostDigits) + " ± " + Bound(err)
}

// Supported writes x up to the digit of its error, with at most the given number of digits.
func Supported(x, err float64, most int) string {
	if x == 0 || !check.IsFinite(x) || !check.IsFinite(err) || err == 0 {
		return Digits(x, most)
	}
	_, place := roundUp(err)
	if digits := int(math.Floor(math.Log10(math.Abs(x)))) - place + 1; digits >= 1 {
		return Digits(x, min(digits, most))
	}
	if math.Abs(x) < math.Pow10(place)/2 {
		return "0"
	}
	return Digits(math.Copysign(math.Pow10(place), x), 1)
}
