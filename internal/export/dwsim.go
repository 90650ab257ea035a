package export

import "github.com/thermofit/thermofit/internal/result"

// The JSON that DWSIM's property package editor imports. It ignores a name that it does not know.
func init() {
	formats["dwsim"] = format{
		tool: "DWSIM", file: "dwsim.json", write: writeDWSIM, name: byName,
		parts: []part{nrtlPart, fluidPart}, fluids: cubics, onePart: true, pairsOnly: true,
		nrtl: nrtlForm{tau: terms{inverse, constant, linear}}, kij: constantKij,
	}
}

// dwsimNRTL is τ_12 = (A12 + B12 T + C12 T²)/(R T), in cal/mol.
type dwsimNRTL struct {
	ID1, ID2                     string
	A12, A21, B12, B21, C12, C21 float64
	Alpha                        float64 `json:"alpha12"`
	Comment                      string  `json:"comment"`
}

type dwsimKij struct {
	Name1, Name2 string
	Kij          float64 `json:"kij"`
}

func writeDWSIM(w *writer) error {
	model, encode := w.cubic(), w.dwsimKij
	if w.nrtl != nil {
		model, encode = "NRTL", w.dwsimNRTL
	}
	content, err := encode()
	w.listCritical()
	w.load("In DWSIM's classic interface, configure the %s property package, and import its interaction parameters from %s", model, w.add("", content))
	return err
}

func (w *writer) dwsimNRTL() ([]byte, error) {
	var rows []dwsimNRTL
	for _, p := range w.nrtl {
		at := func(d int, t term) float64 { return calorieR * p.tau[d][t] }
		rows = append(rows, dwsimNRTL{
			ID1: w.names[p.pair[0]], ID2: w.names[p.pair[1]], Alpha: p.alpha[0], Comment: w.origin(),
			A12: at(0, inverse), A21: at(1, inverse), B12: at(0, constant), B21: at(1, constant), C12: at(0, linear), C21: at(1, linear),
		})
	}
	return result.Encode(rows)
}

func (w *writer) dwsimKij() ([]byte, error) {
	var rows []dwsimKij
	for _, k := range w.kij {
		rows = append(rows, dwsimKij{w.names[k.pair[0]], w.names[k.pair[1]], k.k[constant]})
	}
	return result.Encode(rows)
}
