package compare

import "fpsolve/internal/nulljson"

// MarshalJSON writes null for a number that is not finite.
func (r Result) MarshalJSON() ([]byte, error) { return nulljson.Marshal(r) }

// MarshalJSON writes null for a number that is not finite.
func (c Check) MarshalJSON() ([]byte, error) { return nulljson.Marshal(c) }

// MarshalJSON writes null for a number that is not finite.
func (b Blowup) MarshalJSON() ([]byte, error) { return nulljson.Marshal(b) }

// MarshalJSON writes null for a number that is not finite.
func (s Study) MarshalJSON() ([]byte, error) { return nulljson.Marshal(s) }

// MarshalJSON writes null for a number that is not finite.
func (l Level) MarshalJSON() ([]byte, error) { return nulljson.Marshal(l) }

// MarshalJSON writes null for a number that is not finite.
func (b ParticleBlowup) MarshalJSON() ([]byte, error) { return nulljson.Marshal(b) }

// MarshalJSON writes null for a number that is not finite.
func (f Filling) MarshalJSON() ([]byte, error) { return nulljson.Marshal(f) }
