package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
)

// Number is a value that may not exist. It is NaN in memory and null in JSON.
type Number float64

// None is the Number that does not exist.
var None = Number(math.NaN())

// Exists reports whether n is finite.
func (n Number) Exists() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Exists() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = None
	return json.Unmarshal(data, (*float64)(n))
}

// Ordered is a JSON object that keeps the order of its keys.
type Ordered[T any] []Entry[T]

// Entry is one key of an Ordered.
type Entry[T any] struct {
	Name  string
	Value T
}

// Add appends an entry.
func (o *Ordered[T]) Add(name string, value T) { *o = append(*o, Entry[T]{name, value}) }

// Get returns the value under a name, or nil.
func (o Ordered[T]) Get(name string) *T {
	for i := range o {
		if o[i].Name == name {
			return &o[i].Value
		}
	}
	return nil
}

// MarshalJSON implements json.Marshaler.
func (o Ordered[T]) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, entry := range o {
		name, _ := json.Marshal(entry.Name) // a string always encodes
		value, err := json.Marshal(entry.Value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, name...), ':'), value...)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (o *Ordered[T]) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return errors.New("expected an object")
	}
	for *o = nil; decoder.More(); {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		name, _ := token.(string) // the decoder allows no other key
		var value T
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		o.Add(name, value)
	}
	return nil
}

// Encode writes a value as indented JSON, with a final newline.
func Encode[T any](value T) ([]byte, error) {
	data, err := json.MarshalIndent(value, "", "  ")
	return append(data, '\n'), err
}
