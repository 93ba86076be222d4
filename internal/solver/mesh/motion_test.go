package mesh

import (
	"math"
	"testing"
)

func TestVelocityIsTheDerivativeOfTheMap(t *testing.T) {
	const shift, elapsed, speed, step = 0.3, 0.2, 0.7, 1e-6
	m := Uniform(-2, 3, 5)
	for name, c := range map[string]struct {
		motion       Motion
		shift, speed float64
	}{"at rest": {m.AtRest(), shift, speed}, "following": {m.Following(), shift, speed}, "contracting": {m.Contracting(1.5), 0, 0}} {
		position := func(at, dt float64) float64 {
			placed := c.motion.Map(c.shift+c.speed*dt, elapsed+dt)
			return c.shift + c.speed*dt + placed.Y(at)
		}
		placed := c.motion.Map(c.shift, elapsed)
		for _, at := range m.Edges {
			follows, own := c.motion.Velocity(placed.Y(at), [2]float64{placed.Y(-2), placed.Y(3)})
			if want := (position(at, step) - position(at, -step)) / (2 * step); !(math.Abs(follows*c.speed+own-want) < 1e-8) {
				t.Errorf("%s: the face at %v has the velocity %v, want %v", name, at, follows*c.speed+own, want)
			}
		}
	}
}
