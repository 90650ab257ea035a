package result

import (
	"encoding/json"
	"strconv"
	"strings"
)

// Data is how well one table is reproduced.
type Data struct {
	Kind string `json:"kind"`
	Scores
	Sources       Ordered[Scores] `json:"sources,omitempty"`        // by the table's source column
	UnsolvedLines []int           `json:"unsolved_lines,omitempty"` // in the table's file
}

// Scores keeps the fitted rows apart from the held-out ones. Each is nil when there are no such rows.
type Scores struct {
	Train *Score `json:"train,omitempty"`
	Test  *Score `json:"test,omitempty"`
}

// Score is the deviations of some rows. In JSON the quantities stand beside n and unsolved.
type Score struct {
	N, Unsolved int
	Quantities  Ordered[Deviation]
}

// Deviation is calculated minus measured, over the solved rows. Percentages leave out measured zeros.
type Deviation struct {
	N           int    `json:"n"`
	AADPercent  Number `json:"aad_percent"`
	BiasPercent Number `json:"bias_percent"`
	MaxPercent  Number `json:"max_percent"`
	MAE         Number `json:"mae"` // this and the rest are SI
	RMSE        Number `json:"rmse"`
	Bias        Number `json:"bias"`
	Max         Number `json:"max"`
}

// clashes reports whether a formula's column is named like a count; it then takes one more underscore.
func clashes(quantity string) bool {
	quantity = strings.TrimRight(quantity, "_")
	return quantity == "n" || quantity == "unsolved"
}

// MarshalJSON implements json.Marshaler.
func (s Score) MarshalJSON() ([]byte, error) {
	var fields Ordered[json.RawMessage]
	fields.Add("n", json.RawMessage(strconv.Itoa(s.N)))
	fields.Add("unsolved", json.RawMessage(strconv.Itoa(s.Unsolved)))
	for _, q := range s.Quantities {
		value, err := json.Marshal(q.Value)
		if err != nil {
			return nil, err
		}
		if clashes(q.Name) {
			q.Name += "_"
		}
		fields.Add(q.Name, value)
	}
	return json.Marshal(fields)
}

// UnmarshalJSON implements json.Unmarshaler.
func (s *Score) UnmarshalJSON(data []byte) error {
	var fields Ordered[json.RawMessage]
	err := json.Unmarshal(data, &fields)
	for i := 0; err == nil && i < len(fields); i++ {
		switch name, value := fields[i].Name, fields[i].Value; name {
		case "n":
			err = json.Unmarshal(value, &s.N)
		case "unsolved":
			err = json.Unmarshal(value, &s.Unsolved)
		default:
			var deviation Deviation
			if err = json.Unmarshal(value, &deviation); clashes(name) {
				name = strings.TrimSuffix(name, "_")
			}
			s.Quantities.Add(name, deviation)
		}
	}
	return err
}
