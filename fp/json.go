package fp

import "fpsolve/internal/nulljson"

// MarshalJSON writes null for NaN.
func (r Result) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for NaN.
func (r Row) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for NaN.
func (b Blowup) MarshalJSON() ([]byte, error) { return nulljson.Marshal(b) }

// MarshalJSON writes null for NaN.
func (l Lump) MarshalJSON() ([]byte, error) { return nulljson.Marshal(l) }

// MarshalJSON writes null for NaN.
func (p Profile) MarshalJSON() ([]byte, error) { return nulljson.Marshal(p) }

// MarshalJSON writes null for NaN.
func (o Observed) MarshalJSON() ([]byte, error) { return nulljson.Marshal(o) }

// MarshalJSON writes null for NaN.
func (b Ball) MarshalJSON() ([]byte, error) { return nulljson.Marshal(b) }
