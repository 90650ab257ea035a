package hydrate

import (
	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

// pathTable holds a model's built-in numbers, one to a row of path, value and source.
// It may be made of several tables, of which the first that has a path counts.
type pathTable []constants.Table

func newPathTable(texts ...string) (t pathTable) {
	for _, text := range texts {
		t = append(t, constants.New(text, 1))
	}
	return t
}

// value returns the number at path, or no default.
func (t pathTable) value(path string) params.Default {
	for _, table := range t {
		if row := table.Find(path); row.Exists() {
			return row.Default("value")
		}
	}
	return params.Default{}
}

// near reads a number that is plausible within reach of its built-in value.
func (t pathTable) near(store *params.Store, path, unit string, reach float64) *params.Param {
	builtIn := t.value(path)
	return store.Number(params.Spec{
		Path: path, Unit: unit, Default: builtIn,
		Plausible: params.Range{Min: builtIn.Value - reach, Max: builtIn.Value + reach},
	})
}

// kihara is a kiharaTable.
func (t pathTable) kihara(guest, cage, key string) params.Default {
	if cage == "" {
		return t.value(params.Path("kihara", guest, key))
	}
	return t.value(params.Path("kihara", guest, cage, key))
}
