package particle

import "fpsolve/internal/nulljson"

// MarshalJSON writes null for a number that is not finite.
func (r Result) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (r Row) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (o Observed) MarshalJSON() ([]byte, error) { return nulljson.Marshal(o) }
