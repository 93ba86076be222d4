package figure

import (
	"cmp"
	"image/color"
)

// okabeIto is the palette of Okabe and Ito for colour-blind readers, without its yellow, which is faint on white.
var okabeIto = [...]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0xcc, 0x79, 0xa7, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

// viridis samples the colour map of that name, which is ordered by lightness, at equal steps.
var viridis = [...]color.NRGBA{
	{68, 1, 84, 255}, {71, 45, 123, 255}, {59, 82, 139, 255}, {44, 114, 142, 255}, {33, 145, 140, 255},
	{40, 174, 128, 255}, {94, 201, 98, 255}, {173, 220, 48, 255}, {253, 231, 37, 255},
}

var (
	gridGrey    = color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}
	missingGrey = color.NRGBA{0xd0, 0xd0, 0xd0, 0xff}
)

// Grey is the colour of what only serves as a reference.
var Grey = color.NRGBA{0x70, 0x70, 0x70, 0xff}

// Distinct returns the colour of the ith of a few unrelated curves.
func Distinct(i int) color.NRGBA { return okabeIto[max(i, 0)%len(okabeIto)] }

// Ordered returns the colour of the ith of n curves that have an order, from dark to light.
func Ordered(i, n int) color.NRGBA { return shade(0.85 * float64(i) / float64(max(1, n-1))) }

// shade maps [0, 1] to viridis.
func shade(share float64) color.NRGBA {
	place := 0.0
	if share > 0 {
		place = min(share, 1) * float64(len(viridis)-1)
	}
	i := min(int(place), len(viridis)-2)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (place-float64(i))*(float64(b)-float64(a)) + 0.5) }
	from, to := viridis[i], viridis[i+1]
	return color.NRGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

func orBlack(c color.NRGBA) color.NRGBA { return cmp.Or(c, color.NRGBA{A: 0xff}) }

// faint returns a colour for a band, through which other curves show.
func faint(c color.NRGBA) color.NRGBA {
	tint := orBlack(c)
	tint.A = 0x48
	return tint
}
