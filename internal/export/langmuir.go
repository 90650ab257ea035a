package export

import (
	"fmt"

	"github.com/thermofit/thermofit/internal/sheet"
)

// A table of Langmuir constants in the form of Parrish and Prausnitz, which most hydrate codes take.
func init() {
	formats["langmuir"] = format{
		tool: "the Langmuir table", file: "langmuir.csv", write: writeLangmuir,
		parts: []part{hydratePart}, structures: []string{"sI", "sII", "sH"},
	}
}

func writeLangmuir(w *writer) error {
	var table sheet.Writer
	table.Row("guest", "structure", "cage", "A [K/bar]", "B [K]", "Tmin [K]", "Tmax [K]", "worst error [%]")
	for _, c := range w.cages {
		table.Row(c.guest, c.structure, c.cage, number(c.A), number(c.B), sheet.Number(c.Tmin), sheet.Number(c.Tmax), fmt.Sprintf("%.3g", 100*c.Worst))
	}
	w.loadCSV(w.add("", table.Bytes()))
	w.note("C = (A/T) exp(B/T) is in 1/bar, and multiplies the guest's fugacity in bar; a guest does not enter a cage that is not listed")
	w.note("the same pressures follow only with the same lattice properties, fugacities and water activity, which --to json has")
	return nil
}
