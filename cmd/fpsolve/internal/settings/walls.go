package settings

import (
	"slices"
	"strings"

	"fpsolve/cmd/fpsolve/internal/option"
	"fpsolve/fp"
	"fpsolve/internal/check"
)

var wallKinds = []string{string(fp.Reflect), string(fp.Absorb), string(fp.Periodic)}

// walls reads one kind for both walls, or one for each. A ball has only its outer wall.
func (r *Reader) walls() (walls [2]fp.Wall, err error) {
	if !r.Has("walls") {
		return walls, nil
	}
	kinds := strings.Split(strings.ToLower(strings.Trim(r.Text("walls"), "[] ")), ",")
	for i := range kinds {
		if kinds[i] = strings.TrimSpace(kinds[i]); i > 1 || !slices.Contains(wallKinds, kinds[i]) {
			want := "must be " + option.OneOf(wallKinds) + ", or one for each wall, as in reflect,absorb"
			return walls, &check.Error{Name: "walls", Value: option.Quote(r.Text("walls")), Want: want}
		}
	}
	r.Set("walls", strings.Join(kinds, ","))
	walls = [2]fp.Wall{fp.Wall(kinds[0]), fp.Wall(kinds[len(kinds)-1])}
	if len(kinds) == 1 && walls[0] == fp.Absorb && r.Has("radial") && slices.Index(r.Numbers("domain"), 0) == 0 {
		walls[0] = fp.Reflect
	}
	return walls, nil
}
