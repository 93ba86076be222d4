package trials

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/exit"
	"fpsolve/cmd/fpsolve/internal/trials/plain"
	"fpsolve/internal/panics"
)

const timeLimit = 10 * time.Second

// values are results by their names in the command's JSON.
type values = map[string]plain.Estimate

// result is the part of that JSON which is judged.
type result struct {
	Seconds  float64
	Series   []row
	Blowup   map[string]any
	Settings struct {
		Model, Objective string
		Alpha            float64
		Walls            any
	}
}

type row map[string]any

// errDefect marks what no problem excuses: a panic, or the refusal of valid input.
var errDefect = errors.New("defect")

// solve runs the command in this process, on one thread.
func solve(ctx context.Context, flags string) (*result, error) {
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	code := cli.Run(ctx, strings.Fields("solve --threads 1 --json "+flags), console.Console{Stdout: &stdout, Stderr: &stderr})
	_, message, _ := strings.Cut(strings.TrimSpace(stderr.String()), "fpsolve: error: ")
	switch {
	case code == exit.BadInput || strings.Contains(message, panics.ErrInternal.Error()):
		return nil, fmt.Errorf("%w: %s", errDefect, message)
	case code != exit.Done:
		return nil, errors.New(message)
	}
	r := new(result)
	if err := json.Unmarshal(stdout.Bytes(), r); err != nil {
		return nil, fmt.Errorf("%w: %v", errDefect, err)
	}
	return r, nil
}

// number is NaN for null, and the first item of a list.
func number(value any) float64 {
	if list, ok := value.([]any); ok && len(list) > 0 {
		value = list[0]
	}
	if x, ok := value.(float64); ok {
		return x
	}
	return math.NaN()
}

// estimate returns a result at the time t, which is NaN if it is missing. A run without blow-up by then puts T* at t.
func (r *result) estimate(name string, t float64) plain.Estimate {
	switch {
	case name == "blowup" && r.Blowup == nil:
		return plain.Estimate{Value: t}
	case name == "blowup":
		return plain.Estimate{Value: min(number(r.Blowup["time"]), t), Error: number(r.Blowup["error"])}
	}
	var found row
	for _, row := range r.Series {
		if row["t"] == t {
			found = row
		}
	}
	return plain.Estimate{Value: number(found[name]), Error: number(found[name+"_error"])}
}

// barsAreNarrow reports whether those at the final time are within twice the default tolerance, so that none holds by its width.
func (r *result) barsAreNarrow(final float64) bool {
	const allowed = 2e-4
	s, v := r.Settings, r.estimate("V", final)
	scale := v.Value
	if strings.Contains(fmt.Sprint(s.Walls), "absorb") {
		scale = max(scale, 1e-6*r.estimate("V", 0).Value)
	}
	mayBeALump := s.Objective != "" && s.Model != "kq" && s.Alpha <= 1
	return v.Error <= allowed*scale && (mayBeALump || r.estimate("condensate", final).Error <= allowed*r.estimate("mass", 0).Value)
}
