package optimize

import "fpsolve/internal/nulljson"

// MarshalJSON writes null for a number that is not finite.
func (r Result) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (r Run) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (s Sample) MarshalJSON() ([]byte, error) { return nulljson.Marshal(s) }

// MarshalJSON writes null for a number that is not finite.
func (p Progress) MarshalJSON() ([]byte, error) { return nulljson.Marshal(p) }
